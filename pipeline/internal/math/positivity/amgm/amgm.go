// Package amgm refutes or tightens inequalities by that of the arithmetic and geometric means, in any degree.
//
// Suppose that all terms t_i of a condition g ≥ 0 are at most 0 but one, t_0, which is not 0. The ratios r_i = −t_i/t_0
// then add up to 1 at most. So for weights ν_i ≥ 0 with sum λ, Π r_i^ν_i ≤ Π (ν_i/λ)^ν_i, with equality only where each
// r_i = ν_i/λ. Take such weights for several conditions, so that the monomials cancel in the product of the left sides.
// What remains compares two rationals. This is the duality of geometric programming (Duffin, Peterson and Zener, 1967).
package amgm

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/numerics/boxes"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Mean is a condition Large + Σ Small ≥ 0, or > 0, with a weight for each small term.
// On the set, no small term is positive, and the large one is not 0.
type Mean struct {
	Large   flint.Term
	Small   []flint.Term
	Strict  bool
	Weights []*big.Int
}

// A Comparison is a list of means whose monomials cancel, and whose left side is not below its right side.
type Comparison struct {
	Means []Mean
	// Empty means that it is above, or that a condition is strict. Otherwise the Equations r_i = ν_i/λ hold on the set.
	Empty     bool
	Equations []*flint.Poly
}

// Compare looks for a comparison on a set that lies in a box, and returns nil if it finds none.
func Compare(ctx context.Context, C semialgebraic.Clause, B boxes.Box) (*Comparison, error) {
	n, means := len(B), candidates(C, B)
	var ratios []ratio
	var conditions []linear.Condition
	for j, m := range means {
		for i, t := range m.Small {
			r := ratio{mean: j, term: i, logarithm: logarithm(t.Coefficient) - logarithm(m.Large.Coefficient)}
			for k, e := range t.Exponents {
				if e -= m.Large.Exponents[k]; e != 0 {
					r.exponents = append(r.exponents, linear.Entry{Index: k, Value: big.NewInt(int64(e))})
				}
			}
			ratios, conditions = append(ratios, r), append(conditions, linear.Condition{Form: r.exponents, Relation: system.NonNegative})
		}
	}
	if len(ratios) > budget.MostMeanTerms {
		return nil, nil
	}
	A, err := linear.Decide(ctx, n, conditions)
	if len(A.Multipliers) == 0 {
		return nil, err
	}
	var usable []ratio
	for _, e := range A.Multipliers {
		usable = append(usable, ratios[e.Index])
	}
	proposals, err := weights(ctx, n, len(means), usable)
	if errors.Is(err, linear.ErrTooLarge) {
		return nil, nil
	}
	for _, ν := range proposals {
		for j := range means {
			means[j].Weights = flint.Zeros(len(means[j].Small))
		}
		for _, e := range ν {
			means[usable[e.Index].mean].Weights[usable[e.Index].term] = e.Value
		}
		if c := compare(n, means); c != nil {
			return c, nil
		}
	}
	return nil, err
}

// candidates lists the conditions with one large term.
func candidates(C semialgebraic.Clause, B boxes.Box) (means []Mean) {
	var pending []Mean
	consider := func(g *flint.Poly, strict bool) {
		if g.Len() > budget.MostMeanTerms {
			return
		}
		m, large := Mean{Strict: strict}, 0
		sparse := g.SparseTerms()
		for k, t := range g.Terms() {
			if _, _, positive := B.TermRange(sparse[k]).Signs(); positive {
				m.Large, large = t, large+1
			} else {
				m.Small = append(m.Small, t)
			}
		}
		if large == 1 {
			pending = append(pending, m)
		}
	}
	for _, f := range C.Equations {
		consider(f, false)
		consider(f.Neg(), false)
	}
	for _, c := range C.Inequalities {
		if c.Relation != system.NonZero {
			consider(c.G, c.Strict())
		}
	}
	// A large term is not 0 if a small one is not, and then neither are its variables.
	nonzero := make([]bool, len(B))
	for i := range B {
		nonzero[i] = B[i].Sign() != 0
	}
	isNonzero := func(t flint.Term) bool {
		for i, e := range t.Exponents {
			if e > 0 && !nonzero[i] {
				return false
			}
		}
		return true
	}
	for count := -1; count < len(means); {
		count = len(means)
		pending = slices.DeleteFunc(pending, func(m Mean) bool {
			if !m.Strict && !isNonzero(m.Large) && !slices.ContainsFunc(m.Small, isNonzero) {
				return false
			}
			for i, e := range m.Large.Exponents {
				nonzero[i] = nonzero[i] || e > 0
			}
			means = append(means, m)
			return true
		})
	}
	return means
}

// compare decides the comparison of weighted means whose monomials cancel, exactly.
func compare(n int, means []Mean) *Comparison {
	c, left, right := &Comparison{}, big.NewInt(1), big.NewInt(1)
	for _, m := range means {
		λ := new(big.Int)
		for _, ν := range m.Weights {
			λ.Add(λ, ν)
		}
		if λ.Sign() == 0 {
			continue
		}
		m.Weights = slices.Clone(m.Weights)
		c.Means, c.Empty = append(c.Means, m), c.Empty || m.Strict
		for i, ν := range m.Weights {
			small := flint.Term{Coefficient: new(big.Int).Mul(λ, m.Small[i].Coefficient), Exponents: m.Small[i].Exponents}
			large := flint.Term{Coefficient: new(big.Int).Mul(ν, m.Large.Coefficient), Exponents: m.Large.Exponents}
			bits := int64(max(small.Coefficient.BitLen(), large.Coefficient.BitLen()))
			if ν.Cmp(big.NewInt((budget.MostMeanBits-int64(max(left.BitLen(), right.BitLen())))/bits)) > 0 {
				return nil
			}
			left.Mul(left, new(big.Int).Exp(small.Coefficient, ν, nil))
			right.Mul(right, new(big.Int).Exp(large.Coefficient, ν, nil))
			c.Equations = append(c.Equations, flint.NewPoly(n, []flint.Term{small, large}).Normal())
		}
	}
	sign := left.CmpAbs(right)
	if sign < 0 || len(c.Means) == 0 {
		return nil
	}
	if c.Empty = c.Empty || sign > 0; c.Empty {
		c.Equations = nil
	}
	return c
}
