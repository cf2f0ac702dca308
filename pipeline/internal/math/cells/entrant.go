package cells

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
)

// An entrant is a covering in one order: its variable k is the set's order[k].
type entrant struct {
	covering
	order []int
}

// enter calls f on the covering of S in one arrangement.
func (e *effort) enter(S logic.Set, a arrangement, parameters int, f func(*entrant)) error {
	return e.run(func() {
		c, levels := &entrant{covering{table: newTable(e), n: S.N, parameters: parameters}, a.order}, slices.Repeat([]int{-1}, S.Width())
		for k, x := range a.order {
			levels[x] = k
		}
		c.prepare(a.nested, levels)
		f(c)
	})
}

// inOrders calls f on coverings of a set in several orders, until one call ends. Every order begins with the parameters.
// Their costs differ widely and are hard to foresee, so they take turns, and the k-th has about 1/k² of the first's share.
// If all outgrow their memory, the first ones start again with more, unless the effort is modest.
func (e *effort) inOrders(S logic.Set, parameters []int, f func(*entrant)) error {
	all := arrangements(S, parameters)
	for _, words := range []int{budget.CellsWords, mostWords} {
		var entrants []budget.Entrant[struct{}]
		for rank, a := range all {
			share := budget.Cost(bits.Len(uint((rank+1)*(rank+1))) - 1)
			entrants = append(entrants, budget.Entrant[struct{}]{Cost: share, Run: func(ctx context.Context) (*struct{}, error) {
				own := &effort{ctx: ctx, solver: e.solver, room: words}
				if err := own.enter(S, a, len(parameters), f); !errors.Is(err, ErrTooLarge) {
					return &struct{}{}, err
				}
				return nil, nil
			}})
		}
		if done, err := budget.Race(e.ctx, entrants...); done != nil || err != nil {
			return err
		} else if e.modest {
			break
		}
		all = all[:min(len(all), 2)]
	}
	return ErrTooLarge
}
