package gram

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/monomials"
	"realdim/pipeline/internal/math/run/budget"
)

// halfMonomials returns the monomials that a square in f can have, or nil if they are too many. They come in classes:
// by averaging over the changes of sign that fix f, G can be made zero between monomials that these tell apart.
func halfMonomials(f *flint.Poly) (classes [][][]int32) {
	halves := f.Degrees()
	for i := range halves {
		halves[i] /= 2
	}
	table := monomials.Within(halves, f.Degree()/2, budget.GramMonomials)
	if table == nil || f.N() > 64 {
		return nil
	}
	occurs, parities := map[string]bool{}, parityBasis{}
	for _, t := range f.Terms() {
		occurs[flint.MonomialKey(t.Exponents)] = true
		if p := parities.reduce(t.Exponents); p != 0 {
			parities = append(parities, p)
		}
	}
	place := map[uint64]int{}
	for _, e := range withoutZeroDiagonal(table.Exponents, occurs) {
		p := parities.reduce(e)
		if _, seen := place[p]; !seen {
			place[p], classes = len(classes), append(classes, nil)
		}
		classes[place[p]] = append(classes[place[p]], e)
	}
	return classes
}

// withoutZeroDiagonal drops each monomial whose square is no term of f and no product of two others.
func withoutZeroDiagonal(monomials [][]int32, occurs map[string]bool) [][]int32 {
	kept, other := map[string]bool{}, make([]int32, len(monomials[0]))
	for _, e := range monomials {
		kept[flint.MonomialKey(e)] = true
	}
	// inQuotient reports whether the set has e²/a.
	inQuotient := func(set map[string]bool, e, a []int32) bool {
		for i := range other {
			if other[i] = 2*e[i] - a[i]; other[i] < 0 {
				return false
			}
		}
		return set[flint.MonomialKey(other)]
	}
	for one := make([]int32, len(other)); ; {
		var left [][]int32
		for _, e := range monomials {
			if inQuotient(occurs, e, one) ||
				slices.ContainsFunc(monomials, func(a []int32) bool { return !slices.Equal(a, e) && inQuotient(kept, e, a) }) {
				left = append(left, e)
			} else {
				delete(kept, flint.MonomialKey(e))
			}
		}
		if len(left) == len(monomials) {
			return left
		}
		monomials = left
	}
}

// A parityBasis spans a space of exponents modulo 2. No vector has the highest bit of an earlier one.
type parityBasis []uint64

// reduce returns the normal form of e's parities.
func (basis parityBasis) reduce(e []int32) (p uint64) {
	for i := range e {
		p |= uint64(e[i]&1) << i
	}
	for _, v := range basis {
		p = min(p, p^v)
	}
	return p
}
