package budget

import "context"

// An Entrant is one way to a result. It may give up, by returning nil.
type Entrant[T any] struct {
	Cost Cost
	Run  func(context.Context) (*T, error)
}

// Race gives the entrants turns, and returns the first result or error. It is nil if they all give up.
func Race[T any](ctx context.Context, entrants ...Entrant[T]) (*T, error) {
	r := new(race[T])
	for _, e := range entrants {
		lane := &lane{cost: e.Cost, renew: r.lanes.Renew, Routine: Go(ctx, func(ctx context.Context) error {
			result, err := e.Run(ctx)
			if r.result == nil && ctx.Err() == nil {
				r.result = result
			}
			return err
		})}
		defer lane.Stop()
		r.lanes.Players = append(r.lanes.Players, lane)
	}
	err := Run(ctx, r)
	return r.result, err
}

type race[T any] struct {
	lanes  Rota[*lane]
	result *T
}

func (r *race[T]) Cost() Cost { return Quick }

func (r *race[T]) Live() bool { return r.result == nil && r.lanes.Live() }

func (r *race[T]) Play(ctx context.Context, turn int64) (used int64, passed bool, err error) {
	used, err = r.lanes.Play(ctx, turn, r.Live)
	return used, false, err
}

type lane struct {
	*Routine
	cost  Cost
	renew func()
}

func (l *lane) Cost() Cost { return l.cost }

func (l *lane) Live() bool { return !l.Done }

// Play hands a pass on. The entrant has made headway, which it reports outside the race, and so gets a whole turn again.
func (l *lane) Play(ctx context.Context, turn int64) (used int64, passed bool, err error) {
	if used, passed, err = l.Give(turn); passed {
		l.renew()
		err = Pass(ctx)
	}
	return used, false, err
}
