package solve

import "slices"

func degree(monomial []int32) int {
	d := 0
	for _, e := range monomial {
		d += int(e)
	}
	return d
}

func divides(a, b []int32) bool {
	for i, e := range a {
		if e > b[i] {
			return false
		}
	}
	return true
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
			if !slices.ContainsFunc(leading, func(l []int32) bool { return divides(l, product) }) {
				next = append(next, product)
			}
			if m[i] > 0 {
				break
			}
		}
	}
	slices.SortFunc(next, func(a, b []int32) int {
		for i := len(a) - 1; i >= 0; i-- {
			if a[i] != b[i] {
				return int(b[i] - a[i])
			}
		}
		return 0
	})
	return next
}

// staircase lists the finitely many monomials outside the ideal of b's leading monomials, from 1 up.
func (b basis) staircase() [][]int32 {
	var all [][]int32
	leading := b.leadingMonomials()
	for level := [][]int32{make([]int32, b.n)}; len(level) > 0; level = nextDegree(level, leading) {
		all = append(all, level...)
	}
	return all
}

func (b basis) dimension() int { return MonomialDimension(b.n, b.leadingMonomials()) }

// MonomialDimension is the dimension of the monomials' common zeros: n minus the fewest variables whose vanishing kills
// them all.
func MonomialDimension(n int, monomials [][]int32) int {
	var supports [][]int
	for _, m := range monomials {
		var support []int
		for i, e := range m {
			if e > 0 {
				support = append(support, i)
			}
		}
		supports = append(supports, support)
	}
	slices.SortFunc(supports, func(a, b []int) int { return len(a) - len(b) })
	vanishes, fewest := make([]bool, n), n+1
	var search func(rest [][]int, used int)
	search = func(rest [][]int, used int) {
		for len(rest) > 0 && slices.ContainsFunc(rest[0], func(i int) bool { return vanishes[i] }) {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			fewest = used
			return
		}
		for _, i := range rest[0] {
			if used+1+disjoint(rest[1:], vanishes, rest[0]) < fewest {
				vanishes[i] = true
				search(rest[1:], used+1)
				vanishes[i] = false
			}
		}
	}
	search(supports, 0)
	return n - fewest
}

// disjoint counts greedily chosen supports that avoid each other, the vanishing variables and those of current.
// Each needs a variable of its own.
func disjoint(supports [][]int, vanishes []bool, current []int) int {
	taken, count := slices.Clone(vanishes), -1
	for _, support := range append([][]int{current}, supports...) {
		if !slices.ContainsFunc(support, func(i int) bool { return taken[i] }) {
			count++
			for _, i := range support {
				taken[i] = true
			}
		}
	}
	return count
}
