// Package sat decides propositional clauses, by conflict-driven learning. It is incremental, and counts its work so that
// it can take turns; the solvers for Go can only be stopped by a clock.
package sat

import (
	"cmp"
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
)

// A Literal is twice a variable, plus 1 if it is negated.
type Literal int32

// Not is the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// A clause watches its first two literals. If it is the reason for one, that is the first.
type clause struct {
	literals []Literal
	// glue is the number of levels in a clause that was learnt, and 0 in one that was given.
	glue int
}

// A Solver holds clauses. The zero value has none.
type Solver struct {
	holds   []bool      // by literal
	watches [][]*clause // by literal: the clauses to visit when it fails
	// By variable.
	level  []int
	reason []*clause
	seen   []bool
	order  order

	trail  []Literal
	starts []int // of each level in the trail
	done   int   // how much of the trail has been propagated
	learnt []*clause
	model  []bool
	absurd bool
	work   int
}

// Variable returns the literal of a new variable, which is first tried as false.
func (s *Solver) Variable() Literal {
	s.holds, s.watches = append(s.holds, false, false), append(s.watches, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	return s.order.add()
}

// Add requires one of the literals to hold.
func (s *Solver) Add(literals ...Literal) {
	s.backtrack(0)
	literals = slices.Compact(slices.Sorted(slices.Values(literals)))
	for i, l := range literals {
		if s.holds[l] || i > 0 && literals[i-1] == l.Not() {
			return
		}
	}
	if literals = slices.DeleteFunc(literals, s.fails); len(literals) == 0 {
		s.absurd = true
	} else if c := s.attach(literals, 0); c == nil {
		s.assign(literals[0], nil)
	}
}

// Holds reports whether l holds in the latest model.
func (s *Solver) Holds(l Literal) bool { return s.model[l] }

// Solve looks for a model in which the assumptions hold. If there is none, core has some that cannot hold together.
func (s *Solver) Solve(ctx context.Context, assumptions ...Literal) (found bool, core []Literal, _ error) {
	const firstRestart, visitsInAUnit = 100, 40
	s.backtrack(0)
	for conflicts, restart := 0, firstRestart; !s.absurd; {
		conflict := s.propagate()
		if s.work > 50*visitsInAUnit {
			if err := budget.Spend(ctx, s.work/visitsInAUnit); err != nil {
				return false, nil, err
			}
			s.work = 0
		}
		switch level := len(s.starts); {
		case conflict != nil && level == 0:
			s.absurd = true
		case conflict != nil:
			s.learn(conflict)
			conflicts++
		case conflicts >= restart:
			conflicts, restart = 0, restart+restart/8
			s.backtrack(0)
			s.forget()
		case level < len(assumptions) && s.fails(assumptions[level]):
			return false, s.blame(assumptions[level]), nil
		case level < len(assumptions):
			s.decide(assumptions[level])
		default:
			l, open := s.order.next(func(l Literal) bool { return s.holds[l] || s.fails(l) })
			if !open {
				s.model = slices.Clone(s.holds)
				return true, nil, nil
			}
			s.decide(l)
		}
	}
	return false, nil, nil
}

func (s *Solver) fails(l Literal) bool { return s.holds[l.Not()] }

// attach returns nil for a single literal.
func (s *Solver) attach(literals []Literal, glue int) *clause {
	if len(literals) == 1 {
		return nil
	}
	c := &clause{literals, glue}
	for _, l := range literals[:2] {
		s.watches[l] = append(s.watches[l], c)
	}
	return c
}

func (s *Solver) assign(l Literal, reason *clause) {
	s.holds[l], s.level[l/2], s.reason[l/2], s.trail = true, len(s.starts), reason, append(s.trail, l)
}

func (s *Solver) decide(l Literal) {
	if s.starts = append(s.starts, len(s.trail)); !s.holds[l] {
		s.assign(l, nil)
	}
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.starts) {
		return
	}
	for _, l := range s.trail[s.starts[level]:] {
		s.holds[l] = false
		s.order.release(l)
	}
	s.trail, s.starts = s.trail[:s.starts[level]], s.starts[:level]
	s.done = len(s.trail)
}

// propagate assigns what the clauses force, and returns one that fails, or nil.
func (s *Solver) propagate() (conflict *clause) {
	for ; s.done < len(s.trail) && conflict == nil; s.done++ {
		failed := s.trail[s.done].Not()
		s.work += 4 + len(s.watches[failed])
		s.watches[failed] = slices.DeleteFunc(s.watches[failed], func(c *clause) (leaves bool) {
			L := c.literals
			if L == nil || conflict != nil {
				return L == nil
			}
			if L[0] == failed {
				L[0], L[1] = L[1], failed
			}
			if s.holds[L[0]] {
				return false
			}
			for k := 2; k < len(L); k++ {
				if !s.fails(L[k]) {
					L[1], L[k] = L[k], failed
					s.watches[L[1]] = append(s.watches[L[1]], c)
					return true
				}
			}
			if s.fails(L[0]) {
				conflict = c
			} else {
				s.assign(L[0], c)
			}
			return false
		})
	}
	return conflict
}

// learn resolves a conflict down to one literal of the latest level, and goes back to where the result forces that.
func (s *Solver) learn(conflict *clause) {
	L, open, next := []Literal{0}, 0, len(s.trail)
	for causes := conflict.literals; ; causes = s.reason[L[0]/2].literals[1:] {
		s.work += 4 * len(causes)
		for _, l := range causes {
			if v := l / 2; !s.seen[v] && s.level[v] > 0 {
				s.seen[v] = true
				if s.order.bump(l); s.level[v] == len(s.starts) {
					open++
				} else {
					L = append(L, l)
				}
			}
		}
		for next--; !s.seen[s.trail[next]/2]; {
			next--
		}
		L[0], s.seen[s.trail[next]/2] = s.trail[next].Not(), false
		if open--; open == 0 {
			break
		}
	}
	// A literal is idle if the others force it.
	short, levels := L[:1:1], map[int]bool{}
	for _, l := range L[1:] {
		if c := s.reason[l/2]; c == nil || slices.ContainsFunc(c.literals[1:], func(k Literal) bool { return !s.seen[k/2] && s.level[k/2] > 0 }) {
			short, levels[s.level[l/2]] = append(short, l), true
		}
	}
	for _, l := range L {
		s.seen[l/2] = false
	}
	slices.SortFunc(short[1:], func(k, l Literal) int { return cmp.Or(s.level[l/2]-s.level[k/2], int(k-l)) })
	level := 0
	if len(short) > 1 {
		level = s.level[short[1]/2]
	}
	s.backtrack(level)
	c := s.attach(short, 1+len(levels))
	if s.assign(short[0], c); c != nil {
		s.learnt = append(s.learnt, c)
	}
	s.order.decay()
}

// forget drops the less useful half of the learnt clauses, once they are many. No reason is read at level 0.
func (s *Solver) forget() {
	const many, precious = 4000, 3
	if len(s.learnt) < many {
		return
	}
	slices.SortStableFunc(s.learnt, func(c, d *clause) int { return c.glue - d.glue })
	for _, c := range s.learnt[many/2:] {
		if c.glue > precious {
			c.literals = nil
		}
	}
	s.learnt = slices.DeleteFunc(s.learnt[:many/2], func(c *clause) bool { return c.glue <= precious })
}

// blame returns an assumption that fails, with the earlier ones that make it so.
func (s *Solver) blame(failed Literal) []Literal {
	core := []Literal{failed}
	if s.seen[failed/2] = s.level[failed/2] > 0; !s.seen[failed/2] {
		return core
	}
	for _, l := range slices.Backward(s.trail[s.starts[0]:]) {
		if !s.seen[l/2] {
			continue
		}
		if s.seen[l/2] = false; s.reason[l/2] == nil {
			core = append(core, l)
			continue
		}
		for _, k := range s.reason[l/2].literals[1:] {
			s.seen[k/2] = s.level[k/2] > 0
		}
	}
	return core
}
