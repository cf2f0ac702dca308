package pipeline

import (
	"fmt"
	"math/big"
	"slices"

	"realdim/pipeline/internal/system"
)

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable.
type Term struct {
	Coefficient *big.Rat
	Exponents   []uint32
}

// A Relation compares a polynomial with zero.
type Relation int

// The relations.
const (
	Equal        Relation = iota // = 0
	GreaterEqual                 // ≥ 0
	LessEqual                    // ≤ 0
	Greater                      // > 0
	Less                         // < 0
	NotEqual                     // ≠ 0
)

// A Constraint says that the sum of Terms stands in Relation to zero. Monomials may repeat, in any order.
type Constraint struct {
	Terms    []Term
	Relation Relation
}

// relations writes each relation as one of package system on ± the polynomial.
var relations = map[Relation]struct {
	relation system.Relation
	sign     int64
}{
	Equal:        {system.Zero, 1},
	GreaterEqual: {system.NonNegative, 1},
	LessEqual:    {system.NonNegative, -1},
	Greater:      {system.Positive, 1},
	Less:         {system.Positive, -1},
	NotEqual:     {system.NonZero, 1},
}

const maxDegree = 1<<16 - 1

// NewSystem makes a system from its terms, which it copies.
func NewSystem(variables []string, constraints ...Constraint) (*System, error) {
	seen := map[string]bool{}
	for i, name := range variables {
		if name == "" {
			return nil, badInput("variable %d has no name", i+1)
		}
		if seen[name] {
			return nil, badInput("the variable %q is listed twice", name)
		}
		seen[name] = true
	}
	s := system.System{Variables: slices.Clone(variables)}
	for i, c := range constraints {
		label := fmt.Sprintf("inequality %d", i+1)
		if c.Relation == Equal {
			label = fmt.Sprintf("equation %d", i+1)
		}
		r, ok := relations[c.Relation]
		if !ok {
			return nil, badInput("constraint %d: unknown relation %d", i+1, c.Relation)
		}
		for j, t := range c.Terms {
			if err := t.check(len(variables)); err != nil {
				return nil, badInput("%s, term %d: %v", label, j+1, err)
			}
		}
		f := clearDenominators(collect(c.Terms), r.sign)
		s.Constraints = append(s.Constraints, system.Constraint{Polynomial: f, Relation: r.relation, Label: label})
	}
	return &System{system: s}, nil
}

func (t Term) check(variables int) error {
	var degree uint64
	for _, e := range t.Exponents {
		degree += uint64(e)
	}
	switch {
	case t.Coefficient == nil:
		return fmt.Errorf("the coefficient is nil")
	case len(t.Exponents) != variables:
		return fmt.Errorf("%d exponents for %d variables", len(t.Exponents), variables)
	case degree > maxDegree:
		return fmt.Errorf("the degree %d is over the limit of %d", degree, maxDegree)
	}
	return nil
}

// collect returns the same sum with distinct monomials and nonzero coefficients.
func collect(terms []Term) []Term {
	var sum []Term
	decreasing := func(a, b Term) int { return slices.Compare(b.Exponents, a.Exponents) }
	for _, t := range slices.SortedFunc(slices.Values(terms), decreasing) {
		if len(sum) == 0 || !slices.Equal(sum[len(sum)-1].Exponents, t.Exponents) {
			sum = append(sum, Term{new(big.Rat), slices.Clone(t.Exponents)})
		}
		c := sum[len(sum)-1].Coefficient
		c.Add(c, t.Coefficient)
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coefficient.Sign() == 0 })
}

// clearDenominators multiplies the terms by sign times their least common denominator.
func clearDenominators(terms []Term, sign int64) system.Polynomial {
	factor := big.NewInt(sign)
	for _, t := range terms {
		d := t.Coefficient.Denom()
		g := new(big.Int).GCD(nil, nil, factor, d)
		factor.Mul(factor, g.Quo(d, g))
	}
	f := make(system.Polynomial, len(terms))
	for i, t := range terms {
		c := new(big.Int).Quo(factor, t.Coefficient.Denom())
		f[i] = system.Term{Coefficient: c.Mul(c, t.Coefficient.Num()), Exponents: t.Exponents}
	}
	return f
}
