package combination

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/monomials"
	"realdim/pipeline/internal/math/run/budget"
)

// A monomial carries two sums of random codes of its variables, so that a product costs one addition.
// Were two keys equal by accident, an identity would fail its check.
type monomial struct {
	exponents []int32
	degree    int
	key       uint64 // tells monomials apart
	parity    uint64 // says which of the symmetries change its sign
}

// A ring gives each variable its codes.
type ring struct{ keys, parities []uint64 }

// newRing finds the changes of signs of variables that fix each of G, and each of F up to sign. Averaging over them
// turns any identity into one whose monomials have parity 0, which splits its Gram matrices into blocks.
func newRing(n int, F, G [][]flint.Term) ring {
	source := rand.New(rand.NewPCG(1, 1))
	R := ring{make([]uint64, n), make([]uint64, n)}
	relations := make([]*big.Int, n) // an echelon basis over Z/2, by highest bit
	for k, terms := range slices.Concat(F, G) {
		for _, t := range terms {
			r := new(big.Int)
			for i, e := range t.Exponents {
				if k < len(F) {
					e += terms[0].Exponents[i]
				}
				if e%2 != 0 {
					r.SetBit(r, i, 1)
				}
			}
			for r.Sign() != 0 && relations[r.BitLen()-1] != nil {
				r.Xor(r, relations[r.BitLen()-1])
			}
			if r.Sign() != 0 {
				relations[r.BitLen()-1] = r
			}
		}
	}
	for i, r := range relations {
		if R.keys[i] = source.Uint64(); r == nil {
			R.parities[i] = source.Uint64()
			continue
		}
		for j := range i {
			R.parities[i] ^= uint64(r.Bit(j)) * R.parities[j]
		}
	}
	return R
}

func (R ring) monomial(exponents []int32) monomial {
	m := monomial{exponents: exponents}
	for i, e := range exponents {
		if e != 0 {
			m.degree, m.key, m.parity = m.degree+int(e), m.key+uint64(e)*R.keys[i], m.parity^uint64(e%2)*R.parities[i]
		}
	}
	return m
}

// one is the monomial of degree 0.
func (R ring) one() monomial { return monomial{exponents: make([]int32, len(R.keys))} }

// root returns the square root of a monomial, if it has one.
func (R ring) root(m monomial) (monomial, bool) {
	if slices.ContainsFunc(m.exponents, func(e int32) bool { return e%2 != 0 }) {
		return monomial{}, false
	}
	half := slices.Clone(m.exponents)
	for i := range half {
		half[i] /= 2
	}
	return R.monomial(half), true
}

// monomials lists those up to a degree in some variables, by decreasing degree, unless they are too many.
func (R ring) monomials(variables []int, degree int) ([]monomial, bool) {
	table := monomials.All(len(variables), degree, budget.MostMonomials)
	if table == nil {
		return nil, false
	}
	var all []monomial
	for _, e := range slices.Backward(table.Exponents) {
		exponents := make([]int32, len(R.keys))
		for k, i := range variables {
			exponents[i] = e[k]
		}
		all = append(all, R.monomial(exponents))
	}
	return all, true
}

// An expansion is a polynomial with its terms at hand.
type expansion struct {
	monomials    []monomial // by decreasing degree
	coefficients []*big.Int
}

func (R ring) expand(terms []flint.Term) (f expansion) {
	for _, t := range terms {
		f.monomials, f.coefficients = append(f.monomials, R.monomial(t.Exponents)), append(f.coefficients, t.Coefficient)
	}
	return f
}

func (f expansion) degree() int { return f.monomials[0].degree }

// times returns the product of two monomials.
func (R ring) times(a, b monomial) monomial {
	if b.degree == 0 {
		return a
	}
	exponents := slices.Clone(a.exponents)
	for i, e := range b.exponents {
		exponents[i] += e
	}
	return monomial{exponents, a.degree + b.degree, a.key + b.key, a.parity ^ b.parity}
}
