// Package system holds a polynomial system over Q as plain data.
package system

import "math/big"

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable of its system.
type Term struct {
	_           struct{} `cbor:",toarray"`
	Coefficient *big.Int
	Exponents   []uint32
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

// A Clause holds where all of its constraints and all of its choices do.
type Clause struct {
	Constraints []Constraint
	Choices     []Choice `cbor:",omitempty"`
}

// A Choice holds where at least one of its clauses does.
type Choice []Clause

// A System is the set of points of R^n, n = len(Variables), that satisfy every constraint and every choice.
type System struct {
	Variables   []string
	Constraints []Constraint
	Choices     []Choice `cbor:",omitempty"`
}
