package sparse

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/random"
	"realdim/pipeline/internal/math/semialgebraic"
)

// Smooth: if the s gradients are independent at every complex zero, the dimension is at most n − s. If they are
// dependent at some zero, Σ λ_i·∇f_i = 0 has a solution there on which a generic linear form in λ is 1. When there is
// none, a Gröbner basis often reaches 1 in a low degree, long before one of the equations alone would be complete.
var Smooth = &rule.Rule{
	Name:      "smooth",
	Statement: "at most n − s if the s gradients are independent at every complex zero",
	Cost:      budget.Quick, Scope: rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool {
		return len(S.Equations) > 1 && len(S.Equations) < S.N() && S.N() >= budget.SmoothVariables && S.N() <= budget.MultiplierVariables
	},
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		F, n := p.S.Equations, p.S.N()
		s := len(F)
		if n-s >= p.Ceiling() {
			return nil, nil
		}
		dependence := make([]*flint.Poly, n)
		for i, f := range F {
			λ, lifted := flint.Var(s+n, i), f.Embed(s, 0)
			for _, j := range f.Support() {
				if term := λ.Mul(lifted.Derivative(s + j)); dependence[j] == nil {
					dependence[j] = term
				} else {
					dependence[j] = dependence[j].Add(term)
				}
			}
		}
		dependence = slices.DeleteFunc(dependence, func(g *flint.Poly) bool { return g == nil })
		form := flint.Linear(p.Random("multipliers", F).Vector(s, random.ModularBits)).Embed(0, n)
		if d, _, err := p.Measure(ctx, p.Ideal().Eliminate(s, append(dependence, form.Sub(flint.Int(s+n, 1)))...)); d >= 0 || err != nil {
			return nil, err
		}
		return rule.Upper(n-s).Say(rule.Lucky, "the %d gradients are independent at every complex solution, so at most %d", s, n-s), nil
	},
}
