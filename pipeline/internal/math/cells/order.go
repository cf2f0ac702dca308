package cells

import (
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// weights guesses what it costs to project each variable away. Equations count most, since the others are paired
// with them.
func weights(C semialgebraic.Clause, n int) []int {
	w := make([]int, n)
	for f, relation := range C.Atoms() {
		weight := f.Degree()
		if relation == system.Zero {
			weight *= 3
		}
		for i, d := range f.Degrees() {
			w[i] += max(d, 0) * weight
		}
	}
	return w
}

// orders returns some orders of n variables that begin with the given ones, the most promising first. The last variable
// is projected away first, so it should be the lightest. The later orders vary the two ends of the first.
func orders(C semialgebraic.Clause, n int, first []int) (all [][]int) {
	var free []int
	for i := range n {
		if !slices.Contains(first, i) {
			free = append(free, i)
		}
	}
	w := weights(C, n)
	slices.SortStableFunc(free, func(i, j int) int { return w[j] - w[i] })
	add := func(order []int) {
		order = slices.Concat(first, order)
		if len(all) < budget.CellsOrders && !slices.ContainsFunc(all, func(o []int) bool { return slices.Equal(o, order) }) {
			all = append(all, order)
		}
	}
	moved := func(from, to int) []int {
		return slices.Insert(slices.Delete(slices.Clone(free), from, from+1), to, free[from])
	}
	add(free)
	for k, last := 1, len(free)-1; k <= min(last, budget.CellsOrders); k++ {
		add(moved(last-k, last))
		add(moved(k, 0))
	}
	slices.Reverse(free)
	add(free)
	return all
}
