// Package rewrite holds the rules that give a set a simpler description, at little cost.
package rewrite

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// Normalize is the first rule. The others may assume that the equations are squarefree, not constant, and sorted by degree.
var Normalize = &rule.Rule{
	Name:      "normalize",
	Statement: "drop zero equations, repeated factors and linear dependences",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: normalize,
}

// Trivial gives the bounds that need no computation.
var Trivial = &rule.Rule{
	Name:      "trivial",
	Statement: "with no constraint the dimension is n; with an equation it is less",
	Scope:     rule.Whole | rule.Germs,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		switch n := p.S.N(); {
		case p.S.IsEverything():
			return rule.Settle(n, witness.Exactly(witness.Origin(n))).Say(0, "no equation is left, so the dimension is %d", n), nil
		case slices.ContainsFunc(p.S.Equations, func(f *flint.Poly) bool { return !f.IsZero() }):
			return rule.Upper(n-1).By(rule.Ideal{}).Say(0, "an equation does not hold everywhere, so at most %d", n-1), nil
		}
		return nil, nil
	},
}

func normalize(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	switch F := normalized(p.S.Equations); {
	case len(F) > 0 && F[0].Degree() == 0:
		return rule.Empty().Using(p.S.Equations...).By(rule.Ideal{}).Say(0, "the equations contradict each other, as they reduce to 1 = 0, so the set is empty"), nil
	case slices.EqualFunc(F, p.S.Equations, (*flint.Poly).Equal):
		return nil, nil
	default:
		return rule.Same(p.S.WithEquations(F)).Using(p.S.Equations...).By(rule.Rewritten{}), nil
	}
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
			suspects := entangled(forms)
			rows, independent := flint.Relations(rule.Pick(forms, suspects)).Echelon()
			for _, relation := range rows.Kernel(len(suspects)) {
				add(flint.Combine(relation, rule.Pick(top, suspects)))
			}
			for k, i := range slices.Backward(suspects) {
				if !slices.Contains(independent, k) {
					top = slices.Delete(top, i, i+1)
				}
			}
		}
		done = append(top, done...)
	}
	return done
}

// entangled lists the forms that may take part in a linear relation. One with a monomial of its own does not.
func entangled(forms []*flint.Poly) (suspects []int) {
	monomials, owners := make([][]string, len(forms)), map[string][]int{}
	for i, f := range forms {
		for _, m := range f.Monomials() {
			key := m.Key()
			monomials[i] = append(monomials[i], key)
			owners[key] = append(owners[key], i)
		}
		suspects = append(suspects, i)
	}
	cleared := make([]bool, len(forms))
	for todo := slices.Clone(suspects); len(todo) > 0; todo = todo[1:] {
		i := todo[0]
		if cleared[i] || !slices.ContainsFunc(monomials[i], func(key string) bool { return len(owners[key]) == 1 }) {
			continue
		}
		cleared[i] = true
		for _, key := range monomials[i] {
			if owners[key] = slices.DeleteFunc(owners[key], func(j int) bool { return j == i }); len(owners[key]) == 1 {
				todo = append(todo, owners[key][0])
			}
		}
	}
	return slices.DeleteFunc(suspects, func(i int) bool { return cleared[i] })
}
