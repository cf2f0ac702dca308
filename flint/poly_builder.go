package flint

import "math/big"

// A Builder gathers the terms of a polynomial, naming only the variables that occur. The zero value has no terms.
type Builder struct{ terms []SparseTerm }

// Add starts a term.
func (b *Builder) Add(coefficient *big.Int) { b.terms = append(b.terms, SparseTerm{coefficient, nil}) }

// Times multiplies the last term by a power of a variable.
func (b *Builder) Times(variable, exponent uint32) {
	last := &b.terms[len(b.terms)-1]
	last.Monomial = append(last.Monomial, VarPower{int(variable), int(exponent)})
}

// Poly returns the sum of the terms, in n variables.
func (b *Builder) Poly(n int) *Poly {
	for t := range b.terms {
		b.terms[t].Monomial = b.terms[t].tidy()
	}
	return NewSparse(n, b.terms)
}
