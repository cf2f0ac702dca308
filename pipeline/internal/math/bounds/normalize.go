package bounds

import (
	"context"
	"slices"

	"realdim/flint"
)

// normalize: repeated factors and linear combinations do not change the zeros. No equation leaves all of R^n, and a
// nonzero constant leaves nothing.
func (V *node) normalize(context.Context) error {
	V.F = normalized(V.F)
	switch {
	case len(V.F) == 0:
		V.say(0, "no equation is left, so the dimension is %d", V.n)
		V.atLeast(V.n, Exactly(origin(V.n)))
	case V.F[0].Degree() == 0:
		V.say(0, "a nonzero constant must vanish, so the set is empty")
		V.atMost(-1)
	default:
		V.atMost(V.n - 1)
	}
	return nil
}

// normalized returns squarefree equations with the same zeros, by increasing degree. Those of one degree have
// independent leading forms: a relation among these gives an equation of lower degree.
func normalized(F []*flint.Poly) []*flint.Poly {
	var done, todo []*flint.Poly
	add := func(f *flint.Poly) {
		if !f.IsZero() {
			todo = append(todo, f.Squarefree())
		}
	}
	for _, f := range F {
		add(f)
	}
	for len(todo) > 0 {
		slices.SortStableFunc(todo, func(f, g *flint.Poly) int {
			if f.Degree() != g.Degree() {
				return f.Degree() - g.Degree()
			}
			return f.Len() - g.Len()
		})
		d := todo[len(todo)-1].Degree()
		start := slices.IndexFunc(todo, func(f *flint.Poly) bool { return f.Degree() == d })
		top := slices.Clone(todo[start:])
		if todo = todo[:start]; len(top) > 1 {
			forms := make([]*flint.Poly, len(top))
			for i, f := range top {
				forms[i] = f.Part(d)
			}
			rows, independent := flint.CoefficientMatrix(forms).Echelon()
			for _, relation := range rows.Kernel(len(top)) {
				add(flint.Combine(relation, top))
			}
			top = pick(top, independent)
		}
		done = append(top, done...)
	}
	return done
}
