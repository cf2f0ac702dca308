package budget

import "context"

// An Entrant is one way to a result. It may give up, by returning nil.
type Entrant[T any] struct {
	Cost Cost
	Run  func(context.Context) (*T, error)
}

// Race gives the entrants turns, and returns the first result or error. It is nil if they all give up.
func Race[T any](ctx context.Context, entrants ...Entrant[T]) (*T, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	routines, results := make([]*Routine, len(entrants)), make([]*T, len(entrants))
	for i, e := range entrants {
		routines[i] = Go(ctx, func(ctx context.Context) (err error) {
			results[i], err = e.Run(ctx)
			return err
		})
	}
	for round, left := 0, len(entrants); left > 0 && ctx.Err() == nil; round++ {
		for i, r := range routines {
			turn := entrants[i].Cost.Turn(round)
			if r == nil || turn.Over() {
				continue
			}
			if _, done, err := r.Give(turn); done && (err != nil || results[i] != nil) {
				return results[i], err
			} else if done {
				routines[i], left = nil, left-1
			}
		}
	}
	return nil, ctx.Err()
}
