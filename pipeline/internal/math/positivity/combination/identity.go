// Package combination finds identities which show that a set is empty, or that more polynomials vanish on it: a sum of
// terms that cannot be negative on the set, and yet lies in the ideal of its equations.
package combination

import (
	"context"
	"errors"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// An Identity says that Σ Terms + Σ Cofactors_i·f_i = 0, for the equations f_i and inequalities g_j of a clause.
// Every term is then zero on the set.
type Identity struct {
	Terms     []Term
	Cofactors []*flint.Poly // one for each equation
}

// A Term is Weight·Square²·Π g_j, over the j in Factors. The weight is positive, and no g_j is compared by ≠.
type Term struct {
	Weight  *big.Rat
	Square  *flint.Poly
	Factors []int
}

var errFalse = errors.New("combination: a false identity")

// Check expands the identity, and returns an error unless it holds.
func (I Identity) Check(ctx context.Context, C semialgebraic.Clause) error {
	// The coordinate 0 is the denominator of the sum. The last squares to be completed come first, which keeps it small.
	sum, indices := linear.Unit(0), map[string]int{}
	add := func(c *big.Rat, f *flint.Poly) error {
		var entries []linear.Entry
		for _, t := range f.Terms() {
			key := flint.MonomialKey(t.Exponents)
			if indices[key] == 0 {
				indices[key] = len(indices) + 1
			}
			entries = append(entries, linear.Entry{Index: indices[key], Value: t.Coefficient})
		}
		sum = linear.Combine(c.Denom(), sum, new(big.Int).Mul(c.Num(), sum.At(0)), linear.Sum(entries)).Primitive()
		return budget.Spend(ctx, 5+sum.Work()+size(f))
	}
	for k := range I.Terms {
		t := I.Terms[len(I.Terms)-1-k]
		f := t.Square.Mul(t.Square)
		for _, j := range t.Factors {
			if f = f.Mul(C.Inequalities[j].G); C.Inequalities[j].Relation == system.NonZero {
				return errFalse
			}
		}
		if t.Weight.Sign() <= 0 {
			return errFalse
		}
		if err := add(t.Weight, f); err != nil {
			return err
		}
	}
	for i, h := range I.Cofactors {
		if h.IsZero() {
			continue
		}
		if err := add(big.NewRat(1, 1), h.Mul(C.Equations[i])); err != nil {
			return err
		}
	}
	if len(sum) > 1 {
		return errFalse
	}
	return nil
}

// size estimates the work of reading the terms of f.
func size(f *flint.Poly) int { return 1 + f.Len()*(20+f.N())/100 }
