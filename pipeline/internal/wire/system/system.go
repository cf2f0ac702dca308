// Package system holds a polynomial system over Q as plain data.
package system

import (
	"cmp"
	"iter"
	"math/big"
)

// A Term is Coefficient times its powers, which are in increasing order of their variables.
type Term struct {
	_           struct{} `cbor:",toarray"`
	Coefficient *big.Int
	Powers      []Power
}

// A Power is a variable, counted from 0, to a positive exponent.
type Power struct {
	_                  struct{} `cbor:",toarray"`
	Variable, Exponent uint32
}

// Exponents returns one exponent for each of n variables.
func (t Term) Exponents(n int) []uint32 {
	exponents := make([]uint32, n)
	for _, p := range t.Powers {
		exponents[p.Variable] = p.Exponent
	}
	return exponents
}

// A Polynomial is a sum of terms with nonzero coefficients and distinct monomials.
// Denominators are cleared by a positive factor, which keeps every sign.
type Polynomial []Term

// A Relation compares a polynomial with zero.
type Relation uint8

// The relations. The others follow by changing the polynomial's sign.
const (
	Zero        Relation = iota // = 0
	NonNegative                 // ≥ 0
	Positive                    // > 0
	NonZero                     // ≠ 0
)

// Holds reports whether a value of the given sign satisfies the relation.
func (r Relation) Holds(sign int) bool {
	switch r {
	case Zero:
		return sign == 0
	case NonNegative:
		return sign >= 0
	case Positive:
		return sign > 0
	default:
		return sign != 0
	}
}

// A Constraint is one equation or inequality.
type Constraint struct {
	Polynomial Polynomial
	Relation   Relation
	// Label names the constraint to its author, as in "equation 2 (line 5)".
	Label string
}

// A Clause holds where all of its constraints, choices and quantifiers do.
type Clause struct {
	Constraints []Constraint
	Choices     []Choice     `cbor:",omitempty"`
	Quantifiers []Quantifier `cbor:",omitempty"`
}

// A Choice holds where at least one of its clauses does.
type Choice []Clause

// A System is the set of points of R^n, n = len(Variables), that satisfy every constraint, choice and quantifier.
type System struct {
	Variables   []string
	Constraints []Constraint
	Choices     []Choice     `cbor:",omitempty"`
	Quantifiers []Quantifier `cbor:",omitempty"`
	// Bound names the variables of all quantifiers, those inside choices too. The names need not be distinct.
	Bound     []string   `cbor:",omitempty"`
	Constants []Constant `cbor:",omitempty"`
	Proxy     *Proxy     `cbor:",omitempty"`
	// StoredNames has those of the author's variables that checkpoints and certificates may know by another name.
	StoredNames map[string]string `cbor:",omitempty"`
	// Sources may be nil. It does not bear on the set.
	Sources *Sources `cbor:",omitempty"`
	// Lift is nil if the variables are the author's own.
	Lift *Lift `cbor:",omitempty"`
}

// Clause returns all that the system says.
func (s System) Clause() Clause { return Clause{s.Constraints, s.Choices, s.Quantifiers} }

// Stored returns the system under its StoredNames.
func (s System) Stored() System {
	if len(s.StoredNames) == 0 {
		return s
	}
	stored := func(names []string) (all []string) {
		for _, name := range names {
			all = append(all, cmp.Or(s.StoredNames[name], name))
		}
		return all
	}
	if s.Variables = stored(s.Variables); s.Lift != nil {
		lift := *s.Lift
		lift.Names, s.Lift = stored(lift.Names), &lift
	}
	return s
}

// All yields every constraint, those inside choices and quantifiers too.
func (c Clause) All() iter.Seq[Constraint] { return func(yield func(Constraint) bool) { c.all(yield) } }

func (c Clause) all(yield func(Constraint) bool) bool {
	for _, constraint := range c.Constraints {
		if !yield(constraint) {
			return false
		}
	}
	for _, choice := range c.Choices {
		for _, alternative := range choice {
			if !alternative.all(yield) {
				return false
			}
		}
	}
	for _, q := range c.Quantifiers {
		if !q.Body.all(yield) {
			return false
		}
	}
	return true
}
