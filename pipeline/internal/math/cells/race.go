package cells

import (
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/semialgebraic"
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

// A race has coverings of one set in several orders, because their costs differ widely and are hard to foresee.
// They take turns under growing allowances, and keep their projections in between.
type race struct {
	*effort
	entrants []*entrant
}

// newRace begins every order with the parameters, of which there is at most one.
func newRace(e *effort, C semialgebraic.Clause, n int, parameters ...int) *race {
	r := &race{effort: e}
	for _, order := range orders(C, n, parameters) {
		r.entrants = append(r.entrants, newEntrant(e, C, order, len(parameters)))
	}
	return r
}

// lost reports whether every order has outgrown its memory.
func (r *race) lost() bool { return len(r.entrants) == 0 }

// step gives one turn to call f, and reports whether the call ended. An order's share falls with its rank.
func (r *race) step(f func(*entrant)) (done bool, _ error) {
	allowance := func(i int) int { return budget.CellsFirstTry << min(r.entrants[i].turns, 40) }
	next := 0
	for i := range r.entrants {
		if allowance(i)*(i+1) < allowance(next)*(next+1) {
			next = i
		}
	}
	c := r.entrants[next]
	err := c.try(allowance(next), f)
	switch {
	case errors.Is(err, errAllowance):
		c.turns++
	case errors.Is(err, ErrTooLarge):
		r.entrants = slices.Delete(r.entrants, next, next+1)
	default:
		return err == nil, err
	}
	return false, nil
}

// finish calls f until one call ends.
func (r *race) finish(f func(*entrant)) error {
	for !r.lost() {
		if done, err := r.step(f); done || err != nil {
			return err
		}
	}
	return ErrTooLarge
}
