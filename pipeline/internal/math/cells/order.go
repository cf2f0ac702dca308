package cells

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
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
	for k, last := 1, len(free)-1; k <= last; k++ {
		add(moved(last-k, last))
		add(moved(k, 0))
	}
	slices.Reverse(free)
	add(free)
	return all
}

// An entrant is a covering in one order: its variable k is the set's order[k].
type entrant struct {
	covering
	order  []int
	clause semialgebraic.Clause
}

func newEntrant(e *effort, C semialgebraic.Clause, order []int, parameters int) *entrant {
	rename := func(f *flint.Poly) *flint.Poly { return f.Select(order) }
	return &entrant{covering{table: newTable(e), n: len(order), parameters: parameters}, order, C.Map(rename)}
}

// race calls f on coverings in several orders, under growing allowances, until one call ends. A covering keeps its
// projections from one call to the next. The parameters, none or one, come first in every order.
func race(ctx context.Context, solver solve.Solver, C semialgebraic.Clause, n int, parameters []int, f func(*entrant)) error {
	e, all := &effort{ctx: ctx, solver: solver}, orders(C, n, parameters)
	entrants, tooLarge := make([]*entrant, len(all)), make([]bool, len(all))
	for round := 0; slices.Contains(tooLarge, false); round++ {
		for i, order := range all[:min(len(all), 2*round+1)] {
			if tooLarge[i] {
				continue
			}
			if entrants[i] == nil {
				entrants[i] = newEntrant(e, C, order, len(parameters))
			}
			c := entrants[i]
			err := e.run(budget.CellsFirstTry<<min(round, 40)/(1+(i+1)/2), func() {
				c.prepare(c.clause)
				f(c)
			})
			if tooLarge[i] = errors.Is(err, ErrTooLarge); tooLarge[i] {
				entrants[i] = nil
			} else if !errors.Is(err, errAllowance) {
				return err
			}
		}
	}
	return ErrTooLarge
}
