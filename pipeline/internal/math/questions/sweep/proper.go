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
// limit direction, which satisfies the weak form of each equation's and inequality's terms of top degree in the
// variables that are not known to be bounded. The same then holds for a set that is thickened by constants.
func (w sweeper) properness(ctx context.Context) (progress.Proof, error) {
	n, tame := w.S.N(), append(bounded(w.S), w.t)
	if len(tame) == n {
		return progress.Say(0, "spheres and balls keep the fibers bounded, one after another"), nil
	}
	var C semialgebraic.Clause
	for g, relation := range w.S.Where(semialgebraic.Clause{Equations: w.S.Equations, Inequalities: w.S.Inequalities}).Atoms() {
		if relation == system.Positive {
			relation = system.NonNegative
		}
		if top := topForm(g, tame); top != nil && relation != system.NonZero {
			C = C.And(semialgebraic.Condition(top, relation))
		}
	}
	// Without the bounded variables the directions are a cone times their axes, and the cone is to be a point.
	directions, most := w.S.Where(C), len(tame)
	if slices.ContainsFunc(C.Support(), func(i int) bool { return slices.Contains(tame, i) }) {
		sphere := flint.Int(n, -1)
		for i, x := range flint.Vars(n) {
			if !slices.Contains(tame, i) {
				sphere = sphere.Add(x.Mul(x))
			}
		}
		directions, most = directions.Adjoin(sphere), -1
	}
	result, err := search.Dimension(ctx, w.Solver, directions, nil)
	if result.Dimension > most || err != nil {
		return nil, err
	}
	return progress.Say(result.Proof.Chance(), "the terms of top degree leave no direction in which a fiber could escape"), nil
}

// bounded lists variables that stay bounded on S while the last one does. A constraint bounds its other variables if its
// terms of top degree in those are a definite quadratic form, or in an equation a power of the only one.
func bounded(S semialgebraic.Set) []int {
	tame := []int{S.N() - 1}
	for known := 0; known < len(tame); {
		known = len(tame)
		for g, relation := range S.Where(semialgebraic.Clause{Equations: S.Equations, Inequalities: S.Inequalities}).Atoms() {
			wild := slices.DeleteFunc(g.Support(), func(i int) bool { return slices.Contains(tame, i) })
			top := topForm(g, tame)
			if top == nil || relation == system.NonZero || !slices.Equal(top.Support(), wild) {
				continue
			}
			positive, negative := 0, 0
			if top.Degree() == 2 {
				positive, negative = top.Select(wild).Gram().Signature()
			}
			if negative == len(wild) || relation == system.Zero && (positive == len(wild) || len(wild) == 1) {
				tame = append(tame, wild...)
			}
		}
	}
	return tame[1:]
}

// topForm returns the terms of g of the highest degree in the variables that are not listed, or nil if that is 0.
func topForm(g *flint.Poly, tame []int) *flint.Poly {
	terms, top := g.SparseTerms(), 0
	degree := func(t flint.SparseTerm) (d int) {
		for _, p := range t.Monomial {
			if !slices.Contains(tame, p.Variable) {
				d += p.Exponent
			}
		}
		return d
	}
	for _, t := range terms {
		top = max(top, degree(t))
	}
	if top == 0 {
		return nil
	}
	return flint.NewSparse(g.N(), slices.DeleteFunc(terms, func(t flint.SparseTerm) bool { return degree(t) < top }))
}
