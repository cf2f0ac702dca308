package sparse

import (
	"context"
	"errors"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// Rank: where r of the equations have independent gradients, S lies in a manifold of dimension n − r. The rank is shown
// on a box that holds S, or at every complex zero, or outside the zeros of some derivatives, which are then a piece.
var Rank = &rule.Rule{
	Name:      "jacobian_rank",
	Statement: "at most n − r where the Jacobian has rank r: on a box, by identities of low degree, or where a shared derivative is not 0",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		for _, way := range []func(context.Context, *rule.Pass) (*rule.Step, error){points.BoxRank, everywhere, pivots} {
			step, err := way(ctx, p)
			if step != nil && err == nil {
				err = p.Report(ctx, step)
			}
			if err != nil {
				return nil, err
			}
		}
		return nil, nil
	},
}

// everywhere: if each multiplier λ_i lies in the ideal of the s equations and of the entries of λᵀJ, then the Jacobian J
// has rank s at every complex zero. The identities are sought in the lowest degrees, by linear algebra over Q on just
// the monomials that are linked to the λ_i.
func everywhere(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	F, n, s := p.S.Equations, p.S.N(), len(p.S.Equations)
	if s < 2 || s >= n || n < budget.ManyVariables || p.S.Degree() > budget.GraphDegree || n-s >= p.Ceiling() {
		return nil, nil
	}
	generators, lowest := dependence(F, n), p.S.Zeros(F...).Degree()
	for degree := lowest; degree <= lowest+1; degree++ {
		m := &macaulay{n: n, generators: generators, degree: degree}
		if found, err := m.spansMultipliers(ctx, s); errors.Is(err, linear.ErrTooLarge) {
			break
		} else if err != nil {
			return nil, err
		} else if found {
			return rule.Upper(n-s).Using(F...).By(independent(F)).
				Say(0, "the Jacobian of the %d equations has full rank at every solution, by identities of degree %d, so at most %d", s, degree, n-s), nil
		}
	}
	return nil, nil
}

// independent is the evidence that the gradients of these equations are.
type independent []*flint.Poly

func (F independent) Write(D *draft.Draft, _ rule.Goal) bool { return D.Rank(F) }
