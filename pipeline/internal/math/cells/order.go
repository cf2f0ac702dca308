package cells

import (
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// weights guesses what it costs to project each variable away. Equations count most, since the others are paired
// with them.
func weights(φ *logic.Formula, width int) []int {
	w := make([]int, width)
	var add func(φ *logic.Formula, equation logic.Signs)
	add = func(φ *logic.Formula, equation logic.Signs) {
		switch φ.Kind {
		case logic.IsAtom:
			weight, degrees := φ.G.Degree(), φ.G.Degrees()
			if φ.Signs == equation {
				weight *= 3
			}
			for _, i := range φ.Free {
				w[i] += degrees[i] * weight
			}
		case logic.IsExists:
			equation = logic.Zero
		case logic.IsForAll:
			equation = logic.NonZero
		}
		for _, part := range φ.Parts {
			add(part, equation)
		}
	}
	add(φ, logic.Zero)
	return w
}

// orders returns some orders of the variables, the most promising first. The last variable is projected away first, so
// it should be the lightest. The later orders vary the two ends of the first.
func orders(variables, weight []int) (all [][]int) {
	first := slices.Clone(variables)
	slices.SortStableFunc(first, func(i, j int) int { return weight[j] - weight[i] })
	add := func(order []int) {
		if len(all) < budget.CellsOrders && !slices.ContainsFunc(all, func(o []int) bool { return slices.Equal(o, order) }) {
			all = append(all, order)
		}
	}
	moved := func(from, to int) []int {
		return slices.Insert(slices.Delete(slices.Clone(first), from, from+1), to, first[from])
	}
	add(first)
	for k, last := 1, len(first)-1; k <= min(last, budget.CellsOrders); k++ {
		add(moved(last-k, last))
		add(moved(k, 0))
	}
	reversed := slices.Clone(first)
	slices.Reverse(reversed)
	add(reversed)
	return all
}

// An arrangement is an order of the free variables, and a formula in which the bound ones have theirs.
type arrangement struct {
	order  []int
	nested *logic.Formula
}

// arrangements returns some that begin with the given variables, the most promising first.
func arrangements(S logic.Set, first []int) (all []arrangement) {
	others := slices.DeleteFunc(semialgebraic.Indices(S.N), func(i int) bool { return slices.Contains(first, i) })
	free := orders(others, weights(S.Formula, S.Width()))
	for rank, most := 0, len(free); rank < most; rank++ {
		nested := S.Formula
		if S.IsQuantified() {
			nested = S.Nested(func(q *logic.Formula) []int {
				bound := orders(q.Bound, weights(q, S.Width()))
				most = max(most, len(bound), min(budget.CellsOrders, len(free)*len(bound)))
				return bound[rank%len(bound)]
			})
		}
		// Where both lists go round at once, the free one skips a place, so that new pairs come up.
		a := arrangement{slices.Concat(first, free[(rank+rank/len(free))%len(free)]), nested}
		if !slices.ContainsFunc(all, func(b arrangement) bool { return slices.Equal(a.order, b.order) && a.nested.Equal(b.nested) }) {
			all = append(all, a)
		}
	}
	return all
}
