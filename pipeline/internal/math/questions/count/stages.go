package count

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// inStages returns an order in which the equations fix many variables a few at a time, or nil.
func inStages(S semialgebraic.Set) (order []int) {
	supports := make([][]int, len(S.Equations))
	for i, f := range S.Equations {
		supports[i] = f.Support()
	}
	for _, stage := range approximate.Stages(S.N(), supports) {
		if len(stage.Variables) > budget.FewVariables {
			return nil
		}
		order = append(order, stage.Variables...)
	}
	if len(order) <= budget.FewVariables {
		return nil
	}
	return order
}

// triangular returns S with at most one equation that ends in each variable of an order, or ok = false if those grow too
// long. A covering then need not prove that a second equation vanishes, which is slow above many algebraic coordinates.
//
// Let f and g end in x, and let r = a·f − b·x^k·g have a lower degree, where a leads g. Then f = g = 0 says that g = r = 0,
// and that a ≠ 0 or f = 0. Balls nearly always show that a ≠ 0.
func triangular(ctx context.Context, S semialgebraic.Set, order []int) (_ semialgebraic.Set, ok bool, _ error) {
	const mostTerms = 5000
	T, rest := S.WithEquations(nil), slices.Clone(S.Equations)
	for _, x := range slices.Backward(order) {
		for {
			slices.SortStableFunc(rest, func(f, g *flint.Poly) int { return g.DegreeIn(x) - f.DegreeIn(x) })
			having := len(slices.DeleteFunc(slices.Clone(rest), func(f *flint.Poly) bool { return f.DegreeIn(x) < 1 }))
			if having < 2 {
				T, rest = T.Adjoin(rest[:having]...), rest[having:]
				break
			}
			f, g := rest[0], rest[having-1]
			r, e, a := f, g.DegreeIn(x), g.Coefficient(x, g.DegreeIn(x))
			for d := r.DegreeIn(x); d >= e; d = r.DegreeIn(x) {
				if err := budget.Spend(ctx, 5+r.Len()*g.Len()/5); err != nil || r.Len() > mostTerms {
					return S, false, err
				}
				r = a.Mul(r).Sub(r.Coefficient(x, d).Mul(flint.Var(S.N(), x).ToThe(d - e)).Mul(g)).Primitive()
			}
			if rest[0] = r; a.Degree() > 0 {
				T = T.And(semialgebraic.Clause{Choices: []semialgebraic.Choice{{semialgebraic.Condition(a, system.NonZero), semialgebraic.Condition(f, system.Zero)}}})
			}
		}
	}
	return T.Adjoin(rest...), true, nil
}
