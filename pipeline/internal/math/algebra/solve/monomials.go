package solve

import (
	"math"
	"slices"

	"realdim/msolveglue"
)

func degree(monomial []int32) int {
	d := 0
	for _, e := range monomial {
		d += int(e)
	}
	return d
}

// shifted returns monomial·x_i^e.
func shifted(monomial []int32, i int, e int32) []int32 {
	product := slices.Clone(monomial)
	product[i] += e
	return product
}

// nextDegree returns the monomials outside ⟨leading⟩ of one degree more than those of level, which are all of them in
// their degree. Both lists are in increasing grevlex order.
func nextDegree(level, leading [][]int32) [][]int32 {
	var next [][]int32
	for _, m := range level {
		// Multiplying only up to the first variable that occurs gives each monomial once.
		for i := range m {
			product := shifted(m, i, 1)
			if !slices.ContainsFunc(leading, func(l []int32) bool { return msolveglue.Divides(l, product) }) {
				next = append(next, product)
			}
			if m[i] > 0 {
				break
			}
		}
	}
	slices.SortFunc(next, msolveglue.Grevlex)
	return next
}

// staircase lists the finitely many monomials outside the ideal of b's leading monomials, from 1 up.
func (c *chain) staircase(b basis) (all [][]int32, _ error) {
	leading := b.leadingMonomials()
	for level := [][]int32{make([]int32, b.n)}; len(level) > 0; level = nextDegree(level, leading) {
		if err := c.spend(len(level) * (b.n + len(leading)) * b.n / 100); err != nil {
			return nil, err
		}
		all = append(all, level...)
	}
	return all, nil
}

// dimension is that of the leading monomials' common zeros: n minus the fewest variables whose vanishing kills them all.
func (b basis) dimension() int {
	var supports [][]int
	for _, m := range b.leadingMonomials() {
		var support []int
		for i, e := range m {
			if e > 0 {
				support = append(support, i)
			}
		}
		supports = append(supports, support)
	}
	return b.n - Transversal(b.n, supports, math.MaxInt)
}
