package piecewise

import (
	"context"
	"fmt"
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// So many branches are tried, each after so many steps of a random descent.
const mostBranches, descent = 8, 48

// branches reports subsets in which the definitions have lost their choices. Floats only say which.
func branches(ctx context.Context, p *rule.Pass, definitions []*definition) error {
	e := newEvaluator(p.S, definitions)
	r, tried := p.Random("branches"), map[string]bool{}
	for k := range mostBranches {
		var best sample
		for step := 0; step < descent && (step == 0 || best.violation > 0); step++ {
			x := approximate.Gaussian(r, p.S.N(), math.Pow(10, float64((k+step+3)%6-3)))
			if step >= 6 {
				for i := range x {
					x[i] += best.x[i]
				}
			}
			if err := budget.Spend(ctx, e.work); err != nil {
				return err
			} else if s := e.at(x); step == 0 || s.violation < best.violation {
				best = s
			}
		}
		if key := fmt.Sprint(best.taken); !tried[key] && p.Floor() < p.Ceiling() {
			tried[key] = true
			piece := rule.Piece{Set: p.S.Where(e.rest.And(best.branch)), Name: "the part where they hold"}
			step := &rule.Step{Claim: rule.Subsets, Map: rule.OneToOne, Pieces: []rule.Piece{piece}}
			if err := p.Report(ctx, step.Say(0, "take the alternatives that hold at a sample point")); err != nil {
				return err
			}
		}
	}
	return nil
}

// An evaluator gives the defined variables their values.
type evaluator struct {
	definitions []*definition        // in the order of evaluation
	rest        semialgebraic.Clause // the set without the choices among them
	// after has, for each variable, the inequalities in which it is the last to get its value.
	after  [][]semialgebraic.Inequality
	floats map[*flint.Poly]approximate.Poly
	work   int
}

func newEvaluator(S semialgebraic.Set, definitions []*definition) *evaluator {
	e := &evaluator{definitions: slices.Clone(definitions), after: make([][]semialgebraic.Inequality, S.N()), floats: map[*flint.Poly]approximate.Poly{}}
	slices.Reverse(e.definitions)
	turn, defining := make([]int, S.N()), map[int]bool{}
	for k, d := range e.definitions {
		for _, y := range d.variables {
			turn[y] = k + 1
		}
		defining[d.place] = true
	}
	e.rest = semialgebraic.Clause{Equations: S.Equations, Inequalities: S.Inequalities}
	for k, choice := range S.Choices {
		if !defining[len(S.Equations)+k] {
			e.rest.Choices = append(e.rest.Choices, choice)
		}
	}
	for _, c := range S.Inequalities {
		if support := c.G.Support(); len(support) > 0 {
			y := slices.MaxFunc(support, func(i, j int) int { return turn[i] - turn[j] })
			e.after[y] = append(e.after[y], c)
		}
	}
	for f := range S.Atoms() {
		e.floats[f], e.work = approximate.NewPoly(f), e.work+1+f.Len()/8
	}
	return e
}

// A sample is a point, with the alternatives that are nearest to holding there and how far the set is from holding.
type sample struct {
	x         []float64
	branch    semialgebraic.Clause
	taken     []int
	violation float64
}

func (e *evaluator) at(x []float64) sample {
	s := sample{x: x}
	for _, d := range e.definitions {
		if len(d.Choices) > 0 {
			e.follow(d, d.Clause, &s, true)
		} else {
			e.follow(d, d.Clause, &sample{x: x}, true)
		}
	}
	all := sample{x: x}
	s.violation = e.follow(&definition{}, e.rest.And(s.branch), &all, false)
	return s
}

// follow solves the equations of C that d has chosen, takes the best alternatives, and returns how far C is from holding.
// Unless it is to keep them, it puts back the values that it changed.
func (e *evaluator) follow(d *definition, C semialgebraic.Clause, s *sample, keep bool) (violation float64) {
	for _, f := range C.Equations {
		if y, solved := d.solved[f]; solved {
			if old := s.x[y]; !keep {
				defer func() { s.x[y] = old }()
			}
			s.x[y] = e.root(f, y, s.x)
			for _, c := range e.after[y] {
				violation += e.violation(c.G, c.Relation, s.x)
			}
		}
	}
	for f, r := range (semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}).Atoms() {
		violation += e.violation(f, r, s.x)
	}
	if keep {
		s.branch.Equations, s.branch.Inequalities = append(s.branch.Equations, C.Equations...), append(s.branch.Inequalities, C.Inequalities...)
	}
	for _, choice := range C.Choices {
		best, least := -1, math.Inf(1)
		for k := 0; k < len(choice) && least > 0; k++ {
			if v := e.follow(d, choice[k], s, false); best < 0 || v < least {
				best, least = k, v
			}
		}
		if violation += least; keep && best >= 0 {
			s.taken = append(s.taken, best)
			e.follow(d, choice[best], s, true)
		} else if keep {
			s.branch.Choices = append(s.branch.Choices, choice)
		}
	}
	return violation
}

// root solves f for y as if it were a·y^k + b, and takes an even root to be positive.
func (e *evaluator) root(f *flint.Poly, y int, x []float64) float64 {
	g := e.floats[f]
	slopes := make([]float64, len(g.Support))
	x[y] = 0
	b, size := g.At(x, slopes)
	x[y] = 1 + size
	shifted, _ := g.At(x, slopes)
	k := float64(f.DegreeIn(y))
	power := -b / (shifted - b)
	if math.Mod(k, 2) == 0 {
		power = math.Abs(power)
	}
	return x[y] * math.Copysign(math.Pow(math.Abs(power), 1/k), power)
}

func (e *evaluator) violation(f *flint.Poly, r system.Relation, x []float64) float64 {
	const noise = 1e-9
	switch v := e.floats[f].Relative(x); {
	case math.IsNaN(v):
		return 1
	case r == system.NonZero || math.Abs(v) < noise || r != system.Zero && v > 0:
		return 0
	default:
		return math.Abs(v)
	}
}
