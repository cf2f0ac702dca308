package algebraic

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// fromBasis: the elements of a Gröbner basis vanish on S, and may be linear or factor where the equations do not.
// A proper factor of an element of a reduced basis is not in the ideal, so each part has a larger one.
func fromBasis(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	// While the complex dimension is unknown, no basis is quick enough.
	if _, err := rule.ComplexDimension.Of(ctx, p); err != nil {
		return nil, err
	}
	S := p.S
	basis, err := solve.Try(ctx, budget.Basis, func(ctx context.Context) ([]*flint.Poly, error) {
		return p.Basis(ctx, p.Ideal(), degree(S))
	})
	if err != nil {
		return nil, err
	}
	if found := linear(basis); len(found) > len(linear(S.Equations)) {
		return rule.Same(S.Adjoin(found...)).By(rule.Ideal{}).
			Say(progress.RandomPrimes, "a Gröbner basis shows that the equations imply %s", rule.Count(len(found), "linear equation")), nil
	}
	for _, g := range basis {
		if g.Degree() < 2 {
			continue
		}
		if factors := g.Factors(); len(factors) > 1 || factors[0].Exponent > 1 {
			step := split(p, S.Equations, g, factors)
			step.Proof = progress.Say(progress.RandomPrimes, "a Gröbner basis shows that the equations imply %s = 0", p.Show(g)).Then(step.Proof)
			return step, nil
		}
	}
	return nil, nil
}

func linear(F []*flint.Poly) []*flint.Poly {
	return slices.DeleteFunc(slices.Clone(F), func(f *flint.Poly) bool { return f.Degree() > 1 })
}

// degree is the largest degree of an equation.
func degree(S semialgebraic.Set) int { return S.Zeros(S.Equations...).Degree() }
