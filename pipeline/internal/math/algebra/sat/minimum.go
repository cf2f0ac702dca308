package sat

import (
	"context"
	"slices"
)

// A Minimum finds models in which as few as possible of some literals hold, by the cores of the assumption that none
// does (the OLL algorithm). Clauses may be added between calls.
type Minimum struct {
	solver *Solver
	// Least is a number of the literals that hold in every model.
	Least int
	// In any model, Least plus the number of assumptions that fail is at most the number of literals that hold, with
	// equality if none fails. beyond has, for an assumption that bounds a sum, the weaker bounds on it.
	assumptions []Literal
	beyond      map[Literal][]Literal
}

// Minimize starts to count the literals, which are distinct.
func (s *Solver) Minimize(literals []Literal) *Minimum {
	m := &Minimum{solver: s, beyond: map[Literal][]Literal{}}
	for _, l := range literals {
		m.assumptions = append(m.assumptions, l.Not())
	}
	return m
}

// Solve finds a model in which just Least of the literals hold. It gives up once Least reaches the limit.
func (m *Minimum) Solve(ctx context.Context, limit int) (found bool, _ error) {
	// The sums wait until the assumptions that are left have a model, which keeps the cores disjoint and short.
	var waiting []Literal
	defer func() { m.assumptions = append(m.assumptions, waiting...) }()
	for m.Least < limit {
		found, core, err := m.solver.Solve(ctx, m.assumptions...)
		switch {
		case err != nil || found && waiting == nil:
			return found, err
		case found:
			m.assumptions, waiting = append(m.assumptions, waiting...), nil
			continue
		case len(core) == 0:
			m.Least = limit
			continue
		}
		m.Least++
		m.assumptions = slices.DeleteFunc(m.assumptions, func(l Literal) bool { return slices.Contains(core, l) })
		var failures []Literal
		for _, l := range core {
			failures, waiting = append(failures, l.Not()), m.bound(waiting, m.beyond[l])
		}
		m.solver.Add(failures...)
		waiting = m.bound(waiting, m.solver.sum(failures)[1:])
	}
	return false, nil
}

// bound adds the assumption that a sum stays below the first of some thresholds, if there is one.
func (m *Minimum) bound(assumptions, thresholds []Literal) []Literal {
	if len(thresholds) == 0 {
		return assumptions
	}
	m.beyond[thresholds[0].Not()] = thresholds[1:]
	return append(assumptions, thresholds[0].Not())
}

// sum returns literals of which number k, from 0, holds if more than k of the given ones do.
func (s *Solver) sum(literals []Literal) []Literal {
	if len(literals) == 1 {
		return literals
	}
	A, B, sum := s.sum(literals[:len(literals)/2]), s.sum(literals[len(literals)/2:]), make([]Literal, len(literals))
	for k := range sum {
		sum[k] = s.Variable()
	}
	for j, b := range B {
		s.Add(b.Not(), sum[j])
	}
	for i, a := range A {
		s.Add(a.Not(), sum[i])
		for j, b := range B {
			s.Add(a.Not(), b.Not(), sum[i+j+1])
		}
	}
	s.work += 20 * len(A) * len(B)
	return sum
}
