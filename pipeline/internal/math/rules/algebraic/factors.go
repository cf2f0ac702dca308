package algebraic

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// Factors: V(g·h, …) = V(g, …) ∪ V(h, …), and the dimension of a union is the larger one.
var Factors = &rule.Rule{
	Name:      "factors",
	Statement: "an equation, or an element of a Gröbner basis, that factors splits the set into a union",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if p.Effort == rule.Thorough {
			return fromBasis(ctx, p)
		}
		for i, f := range p.S.Equations {
			if err := budget.Spend(ctx, 10*f.Len()); err != nil {
				return nil, err
			}
			if f.Degree() < 2 {
				continue
			}
			if factors := f.Factors(); len(factors) > 1 {
				return split(p, slices.Delete(slices.Clone(p.S.Equations), i, i+1), f, factors).Using(f), nil
			}
		}
		return nil, nil
	},
}

// split writes S, whose equations are as good as the others and f, as a union over the factors of f, the cheapest first.
func split(p *rule.Pass, others []*flint.Poly, f *flint.Poly, factors []flint.Factor) *rule.Step {
	slices.SortStableFunc(factors, func(a, b flint.Factor) int { return a.Base.Degree() - b.Base.Degree() })
	var pieces []rule.Piece
	for _, factor := range factors {
		g := factor.Base
		rest := slices.DeleteFunc(slices.Clone(others), func(h *flint.Poly) bool {
			_, divisible := h.Quo(g)
			return divisible
		})
		pieces = append(pieces, rule.Piece{Set: p.S.WithEquations(append(rest, g)), Name: "the part where " + p.Show(g) + " = 0"})
	}
	return rule.Split(pieces...).By(factored{f, factors}).Say(0, "%s has %s, and each solution makes one of them 0", p.Show(f), rule.Count(len(factors), "factor"))
}

// factored is a polynomial in the ideal of the equations, with its factors in the order of the pieces.
type factored struct {
	f       *flint.Poly
	factors []flint.Factor
}

func (e factored) Write(D *draft.Draft, g rule.Goal) bool {
	if !D.Derive(draft.Plain(g.S.Clause), g.S.Zeros(e.f).Clause) {
		return false
	}
	for k, factor := range e.factors {
		if !D.Split(factor.Base, draft.Zero, func(part *draft.Draft) bool { return g.Piece(part, k) }) {
			return false
		}
	}
	D.Factorization(e.f, e.factors)
	return D.Empty
}
