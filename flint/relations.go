package flint

import "math/rand/v2"

// Relations returns a matrix whose kernel holds the linear relations among some polynomials. It is CoefficientMatrix,
// unless a quick test shows that there is none.
func Relations(fs []*Poly) Matrix {
	if !areIndependent(fs) {
		return CoefficientMatrix(fs)
	}
	identity := make(Matrix, len(fs))
	for i := range identity {
		identity[i] = Unit(len(fs), i)
	}
	return identity
}

// areIndependent may prove that for long polynomials in few variables. It hashes the monomials to a few columns, modulo
// a prime. That map is linear, so it can only lower the rank.
func areIndependent(fs []*Poly) bool {
	const field, mostVariables, fewestTerms = Field(1<<31 - 1), 32, 200
	terms := 0
	for _, f := range fs {
		terms += f.Len()
	}
	if terms < max(fewestTerms, len(fs)*len(fs)) || fs[0].n > mostVariables {
		return false
	}
	sketch, columns := make([][]uint32, len(fs)), uint64(2*len(fs)+8)
	for i, f := range fs {
		sketch[i] = make([]uint32, columns)
		exponents, residues := f.Mod(uint32(field))
		for t, c := range residues {
			var key uint64
			for _, e := range exponents[t*f.n : (t+1)*f.n] {
				key = key*1021 + uint64(e)
			}
			var hash rand.PCG
			hash.Seed(key, key)
			entry := &sketch[i][hash.Uint64()%columns]
			*entry = uint32((uint64(*entry) + uint64(c)*(hash.Uint64()>>33)) % uint64(field))
		}
	}
	_, pivots := field.Echelon(sketch)
	return len(pivots) == len(fs)
}
