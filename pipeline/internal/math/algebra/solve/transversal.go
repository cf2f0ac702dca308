package solve

import "slices"

// Transversal returns the fewest of n elements that meet every one of some sets, or n + 1 if one is empty.
// Once it has looked at about `steps` sets it settles for a smaller number.
func Transversal(n int, sets [][]int, steps int) int {
	if slices.ContainsFunc(sets, func(set []int) bool { return len(set) == 0 }) {
		return n + 1
	}
	t := transversal{n, steps}
	return t.least(slices.Clone(sets), n+1)
}

type transversal struct{ n, steps int }

// least returns a lower bound on the answer for some non-empty sets, which it may reorder. While steps are left,
// that is the answer itself, or at least `enough`.
func (t *transversal) least(sets [][]int, enough int) int {
	t.steps -= len(sets) + t.n/16
	slices.SortStableFunc(sets, func(a, b []int) int { return len(a) - len(b) })
	// Sets that are pairwise disjoint each need an element of their own.
	taken, count, disjoint := make([]bool, t.n), make([]int, t.n), 0
	for _, set := range sets {
		if !slices.ContainsFunc(set, func(i int) bool { return taken[i] }) {
			disjoint++
			for _, i := range set {
				taken[i] = true
			}
		}
		for _, i := range set {
			count[i] += 1 + 64>>min(2*len(set), 8)
		}
	}
	if disjoint == len(sets) || disjoint >= enough || t.steps <= 0 {
		return disjoint
	}
	if len(sets[0]) == 1 {
		forced := make([]bool, t.n)
		for _, set := range sets {
			forced[set[0]] = forced[set[0]] || len(set) == 1
		}
		k := len(slices.DeleteFunc(slices.Clone(forced), func(is bool) bool { return !is }))
		return k + t.least(missing(sets, func(i int) bool { return forced[i] }), enough-k)
	}
	if part, rest := t.component(sets); len(rest) > 0 {
		k := t.least(part, enough)
		return max(disjoint, k+t.least(rest, enough-k))
	}
	// The busiest element is in the transversal, or it is not.
	busiest := slices.Index(count, slices.Max(count))
	with := 1 + t.least(missing(sets, func(i int) bool { return i == busiest }), enough-1)
	without := make([][]int, len(sets))
	for k, set := range sets {
		if without[k] = set; slices.Contains(set, busiest) {
			without[k] = slices.DeleteFunc(slices.Clone(set), func(i int) bool { return i == busiest })
		}
	}
	return max(disjoint, min(with, t.least(without, min(enough, with))))
}

// missing returns the sets with no chosen element.
func missing(sets [][]int, chosen func(int) bool) [][]int {
	return slices.DeleteFunc(slices.Clone(sets), func(set []int) bool { return slices.ContainsFunc(set, chosen) })
}

// component returns the sets that a chain of overlaps links to the first, and the others.
func (t *transversal) component(sets [][]int) (part, rest [][]int) {
	parent := make([]int, t.n)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[i]
		}
		return i
	}
	for _, set := range sets {
		for _, i := range set[1:] {
			parent[root(i)] = root(set[0])
		}
	}
	for _, set := range sets {
		if root(set[0]) == root(sets[0][0]) {
			part = append(part, set)
		} else {
			rest = append(rest, set)
		}
	}
	return part, rest
}
