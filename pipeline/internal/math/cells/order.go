package cells

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A shape is what the choice of an order knows of a polynomial.
type shape struct {
	degrees  []int
	total    int
	equation bool
}

func shapesOf(C semialgebraic.Clause) (shapes []shape) {
	for f, relation := range C.Atoms() {
		shapes = append(shapes, shape{f.Degrees(), f.Degree(), relation == system.Zero && slices.Contains(C.Equations, f)})
	}
	return shapes
}

// orders returns some orders of n variables that begin with the given ones, the most promising first. The last variable
// is projected away first, so it should be the one of lowest degree. The later orders vary the two ends of the first.
func orders(C semialgebraic.Clause, n int, first []int) (all [][]int) {
	shapes := shapesOf(C)
	var free []int
	weights := make([][3]int, n)
	for i := range n {
		if !slices.Contains(first, i) {
			free = append(free, i)
		}
		for _, f := range shapes {
			if d := f.degrees[i]; d > 0 {
				weights[i] = [3]int{max(weights[i][0], d), weights[i][1] + d, weights[i][2] + f.total}
			}
		}
	}
	slices.SortStableFunc(free, func(i, j int) int {
		return cmp.Or(weights[j][1]-weights[i][1], weights[j][0]-weights[i][0], weights[j][2]-weights[i][2])
	})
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
