package sweep

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// properness returns the proof, if it finds one, that the fibers stay bounded while t does. Points that escape have a
// limit direction, which satisfies the weak form of each equation's and inequality's terms of top degree in x, the
// variables other than t. The same then holds for a set that is thickened by constants.
func (w sweeper) properness(ctx context.Context) (progress.Proof, error) {
	n := w.S.N()
	if n == 1 {
		return nil, nil
	}
	var C semialgebraic.Clause
	for g, relation := range w.S.Where(semialgebraic.Clause{Equations: w.S.Equations, Inequalities: w.S.Inequalities}).Atoms() {
		if relation == system.Positive {
			relation = system.NonNegative
		}
		if top := w.topForm(g); top != nil && relation != system.NonZero {
			C = C.And(semialgebraic.Condition(top, relation))
		}
	}
	// Without t the directions are a cone times the t-axis, and the cone is to be a point.
	directions, most := w.S.Where(C), 1
	if slices.Contains(C.Support(), w.t) {
		t := flint.Var(n, w.t)
		directions, most = directions.Adjoin(flint.SquaredDistance(flint.Zeros(n)).Sub(t.Mul(t)).Sub(flint.Int(n, 1))), -1
	}
	result, err := search.Dimension(ctx, w.Solver, directions, nil)
	if result.Dimension > most || err != nil {
		return nil, err
	}
	return progress.Say(result.Proof.Chance(), "the terms of top degree leave no direction in which a fiber could escape"), nil
}

// topForm returns the terms of g of the highest degree in x, or nil if that is 0.
func (w sweeper) topForm(g *flint.Poly) *flint.Poly {
	terms, top := g.Terms(), 0
	degree := func(t flint.Term) int { return t.Degree() - int(t.Exponents[w.t]) }
	for _, t := range terms {
		top = max(top, degree(t))
	}
	if top == 0 {
		return nil
	}
	return flint.NewPoly(g.N(), slices.DeleteFunc(terms, func(t flint.Term) bool { return degree(t) < top }))
}
