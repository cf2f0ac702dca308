package cells

import (
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// An entrant is a covering in one order: its variable k is the set's order[k].
type entrant struct {
	covering
	order    []int
	original semialgebraic.Clause
	turns    int
}

func newEntrant(e *effort, C semialgebraic.Clause, order []int, parameters int) *entrant {
	return &entrant{covering: covering{table: newTable(e), n: len(order), parameters: parameters}, order: order, original: C}
}

// try calls f with an allowance of work.
func (c *entrant) try(allowance int, f func(*entrant)) error {
	return c.run(allowance, func() {
		if c.origin == nil {
			c.prepare(c.original.Map(func(g *flint.Poly) *flint.Poly {
				c.spend(3 + words(g)*c.n/20)
				return g.Select(c.order)
			}))
		}
		f(c)
	})
}

// race calls f on coverings of a clause in several orders, until one call ends. Their costs differ widely and are hard
// to foresee, so they take turns under doubling allowances, with shares that fall with their rank. A covering keeps its
// projections from turn to turn. Every order begins with the parameters, of which there is at most one.
func (e *effort) race(C semialgebraic.Clause, n int, parameters []int, f func(*entrant)) error {
	var entrants []*entrant
	for _, order := range orders(C, n, parameters) {
		entrants = append(entrants, newEntrant(e, C, order, len(parameters)))
	}
	allowance := func(i int) int { return budget.CellsFirstTry << min(entrants[i].turns, 36) }
	for len(entrants) > 0 {
		next := 0
		for i := range entrants {
			if allowance(i)*(i+1)*(i+1) < allowance(next)*(next+1)*(next+1) {
				next = i
			}
		}
		switch err := entrants[next].try(allowance(next), f); {
		case errors.Is(err, errAllowance):
			entrants[next].turns++
		case errors.Is(err, ErrTooLarge):
			entrants = slices.Delete(entrants, next, next+1)
		default:
			return err
		}
	}
	return ErrTooLarge
}
