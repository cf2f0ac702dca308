package cells

import (
	"errors"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// An entrant is a covering in one order: its variable k is the set's order[k].
type entrant struct {
	covering
	arrangement
	variables int // of the set, free or bound
	turns     int
}

func newEntrant(e *effort, S logic.Set, a arrangement, parameters int) *entrant {
	return &entrant{covering: covering{table: newTable(e), n: S.N, parameters: parameters}, arrangement: a, variables: S.Width()}
}

// try calls f with an allowance of work.
func (c *entrant) try(allowance int, f func(*entrant)) error {
	return c.run(allowance, func() {
		if c.origin == nil {
			levels := slices.Repeat([]int{-1}, c.variables)
			for k, x := range c.order {
				levels[x] = k
			}
			c.prepare(c.nested, levels)
		}
		f(c)
	})
}

func (e *effort) race(C semialgebraic.Clause, n int, parameters []int, f func(*entrant)) error {
	return e.inOrders(logic.Of(semialgebraic.Set{Names: make([]string, n), Clause: C}), parameters, f)
}

// inOrders calls f on coverings of a set in several orders, until one call ends. Their costs differ widely and are hard
// to foresee, so they take turns under doubling allowances, with shares that fall with their rank. A covering keeps its
// projections from turn to turn. Every order begins with the parameters.
func (e *effort) inOrders(S logic.Set, parameters []int, f func(*entrant)) error {
	var entrants []*entrant
	for _, a := range arrangements(S, parameters) {
		entrants = append(entrants, newEntrant(e, S, a, len(parameters)))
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
