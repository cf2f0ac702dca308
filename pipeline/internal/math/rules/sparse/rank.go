package sparse

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Independence: if each multiplier λ_i lies in the ideal of the equations f_j and of the entries of λᵀJ, then the
// Jacobian J has rank s at every complex zero, and the dimension is at most n − s. The identities are sought in the
// lowest degrees, by linear algebra over Q on just the monomials that are linked to the λ_i.
var Independence = &rule.Rule{
	Name:      "independence",
	Statement: "at most n − s, if identities of low degree show that the s gradients are independent at every zero",
	Cost:      budget.Quick, Scope: rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool {
		return len(S.Equations) > 1 && len(S.Equations) < S.N() && S.N() >= budget.ManyVariables && S.Degree() <= budget.GraphDegree
	},
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		n, s := p.S.N(), len(p.S.Equations)
		if n-s >= p.Ceiling() {
			return nil, nil
		}
		generators, lowest := dependence(newIncidence(p.S).equations, n)
		for degree := lowest; degree <= lowest+1; degree++ {
			m := &macaulay{n: n, generators: generators, degree: degree}
			found, err := m.spansMultipliers(ctx, s)
			if errors.Is(err, linear.ErrTooLarge) {
				break
			} else if err != nil {
				return nil, err
			} else if found {
				return rule.Upper(n-s).By(independent{}).
					Say(0, "identities of degree %d show that the %d gradients are independent at every solution, so at most %d", degree, s, n-s), nil
			}
		}
		return nil, nil
	},
}

// independent is the evidence that the gradients of all the equations are.
type independent struct{}

func (independent) Write(D *draft.Draft, g rule.Goal) bool { return D.Rank(g.S.Equations) }

// dependence returns the equations and the entries of λᵀJ, each with its terms by falling degree, and the largest degree.
func dependence(equations []*equation, n int) (generators [][]term, degree int) {
	entries := make([][]term, n)
	for i, e := range equations {
		var f []term
		for _, t := range e.Terms() {
			var m monomial
			for k, exponent := range t.Exponents {
				m = append(m, slices.Repeat(monomial{int32(e.variables[k])}, int(exponent))...)
			}
			f = append(f, term{m, t.Coefficient})
			for k, exponent := range t.Exponents {
				if v := e.variables[k]; exponent > 0 {
					lower, _ := m.over(monomial{int32(v)})
					entries[v] = append(entries[v], term{append(lower, int32(n+i)), new(big.Int).Mul(t.Coefficient, big.NewInt(int64(exponent)))})
				}
			}
		}
		generators, degree = append(generators, f), max(degree, e.Degree())
	}
	for _, entry := range entries {
		if slices.SortStableFunc(entry, func(a, b term) int { return len(b.monomial) - len(a.monomial) }); entry != nil {
			generators = append(generators, entry)
		}
	}
	return generators, degree
}
