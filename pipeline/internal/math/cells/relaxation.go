package cells

import (
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A relaxation covers simpler sets that contain S, and so bound dim S from above.
//
// They keep only some conditions, since two or three often make S empty and the others only add to the projections.
// If such a set has a cell, each later set keeps a condition that fails at its point, so no set comes twice.
// If none fails, the cell is one of S too.
//
// At first the conditions are also widened to open ones. An open set needs no sections, which are most of the work.
type relaxation struct {
	*effort
	S          semialgebraic.Set
	margins    []int64 // those still to come; the conditions are widened by 1/margins[0]
	conditions []semialgebraic.Clause
	failures   [][]int // for each point so far
	kept       []int
	race       *race // of the kept conditions; nil once they are S's own
}

func newRelaxation(e *effort, S semialgebraic.Set) *relaxation {
	r := &relaxation{effort: e, S: S}
	for _, relation := range S.Atoms() {
		if relation.Holds(0) {
			r.margins = []int64{1 << 4, 1 << 16}
		}
	}
	r.begin()
	return r
}

// begin lists the conditions for the first margin.
func (r *relaxation) begin() {
	C := r.S.Clause
	if r.conditions, r.failures = nil, nil; len(r.margins) > 0 {
		C = widened(C, big.NewInt(r.margins[0]))
	}
	for _, f := range C.Equations {
		r.conditions = append(r.conditions, semialgebraic.Condition(f, system.Zero))
	}
	for _, c := range C.Inequalities {
		r.conditions = append(r.conditions, semialgebraic.Condition(c.G, c.Relation))
	}
	for _, choice := range C.Choices {
		r.conditions = append(r.conditions, semialgebraic.Clause{Choices: []semialgebraic.Choice{choice}})
	}
	r.choose()
}

// widened has g > −1/m for each g ≥ 0 of C, and the same on both sides of an equation.
func widened(C semialgebraic.Clause, m *big.Int) (D semialgebraic.Clause) {
	widen := func(g *flint.Poly) {
		D.Inequalities = append(D.Inequalities, semialgebraic.Inequality{G: g.Scale(m).Add(flint.Int(g.N(), 1)), Relation: system.Positive})
	}
	for _, f := range C.Equations {
		widen(f)
		widen(f.Neg())
	}
	for _, c := range C.Inequalities {
		if c.Strict() {
			D.Inequalities = append(D.Inequalities, c)
		} else {
			widen(c.G)
		}
	}
	for _, choice := range C.Choices {
		wider := make(semialgebraic.Choice, len(choice))
		for k, alternative := range choice {
			wider[k] = widened(alternative, m)
		}
		D.Choices = append(D.Choices, wider)
	}
	return D
}

func (r *relaxation) lost() bool { return r.race == nil || r.race.lost() }

// step gives the kept conditions one turn.
func (r *relaxation) step(g *goal) error {
	var P *Point
	var d int
	if _, err := r.race.step(func(c *entrant) { P, d = g.descend(c) }); P == nil {
		return err
	}
	return r.run(math.MaxInt, func() {
		switch failed := r.failedAt(P); {
		case failed != nil:
			r.failures = append(r.failures, failed)
			r.spend(len(r.failures) * len(r.conditions) * (1 + len(r.kept)) / 20)
			r.choose()
		case len(r.margins) > 0:
			r.margins = r.margins[1:]
			r.begin()
		default:
			g.Lower, g.Point = d, P
		}
	})
}

// failedAt lists the conditions that are not kept, and do not visibly hold all around P.
func (r *relaxation) failedAt(P *Point) (failed []int) {
	s := P.copy(r.effort)
	for i, C := range r.conditions {
		if !slices.Contains(r.kept, i) && !C.Satisfied(func(f *flint.Poly, relation system.Relation) bool {
			if relation == system.Zero {
				return false
			}
			sign := P.sign(s, f)
			return sign != 0 && relation.Holds(sign)
		}) {
			failed = append(failed, i)
		}
	}
	return failed
}

// choose keeps light conditions, greedily, until each point so far fails one.
func (r *relaxation) choose() {
	r.kept, r.race = nil, nil
	var C semialgebraic.Clause
	for left := slices.Clone(r.failures); len(left) > 0; {
		worth := make([]float64, len(r.conditions))
		for _, failed := range left {
			for _, i := range failed {
				worth[i] += 1 / float64(len(failed))
			}
		}
		for i := range worth {
			if worth[i] > 0 {
				worth[i] /= weight(r.conditions[i])
			}
		}
		best := slices.Index(worth, slices.Max(worth))
		r.kept, C = append(r.kept, best), C.And(r.conditions[best])
		left = slices.DeleteFunc(left, func(failed []int) bool { return slices.Contains(failed, best) })
	}
	if len(r.kept) < len(r.conditions) || len(r.margins) > 0 {
		r.race = newRace(r.effort, C, r.S.N())
	}
}

// weight guesses what a condition adds to a covering.
func weight(C semialgebraic.Clause) float64 {
	w := 1
	for f := range C.Atoms() {
		w += f.Degree() * f.Degree() * len(f.Support())
	}
	return float64(w)
}
