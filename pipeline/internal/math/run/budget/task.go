package budget

import (
	"context"
	"errors"
	"sync/atomic"

	"realdim/pipeline/internal/wire/task"
)

// A Task is a pure function that counts its work by Spend, and may run in a worker. It cannot pause there, so it takes
// fuel instead: if that runs out, the work is lost, and it starts again with more.
//
// Whether some fuel is enough depends on the input alone. So where a task runs, and whether it has run before, cannot
// change the route.
type Task[In, Out any] struct {
	kind task.Kind[In, Out]
	f    func(context.Context, In) (Out, error)
	// heavy remembers that the latest call was worth the trip to a worker. It is nil if every call makes that trip.
	heavy *atomic.Bool
}

const (
	// light is the most work that is done in the driver.
	light = 2 * Millisecond
	// leastFuel is about the cost of a trip to a worker. Fuel grows by refuelling at each new start.
	leastFuel, refuelling = 2 * Millisecond, 3
)

// Define registers f at package initialisation, under a name that changes whenever its result for some input does.
// f leaves its argument as it is, and spends before it works.
func Define[In, Out any](name string, f func(context.Context, In) (Out, error)) Task[In, Out] {
	t := Task[In, Out]{f: f, heavy: new(atomic.Bool)}
	t.kind = task.Metered(name, t.perform)
	return t
}

// Apart returns the task for a function that must never run in the driver, as it may crash or keeps a state.
func (t Task[In, Out]) Apart() Task[In, Out] {
	t.heavy = nil
	return t
}

func (t Task[In, Out]) perform(in In, fuel int64) (task.Outcome[Out], error) {
	o, _, err := Within(context.Background(), fuel, func(ctx context.Context) (task.Outcome[Out], error) {
		out, err := t.f(ctx, in)
		if ctx.Err() != nil {
			return task.Outcome[Out]{}, ctx.Err()
		}
		return task.Outcome[Out]{Result: out, Work: Spent(ctx), Finished: true}, err
	})
	return o, err
}

// fuelOf is the fuel for a first start. It grows with what the routine has spent, so few starts are lost.
func fuelOf(ctx context.Context) int64 {
	s := scopeOf(ctx)
	if s == nil {
		return Unlimited
	}
	return max(s.left, s.spent, s.credit, leastFuel)
}

// Run applies the function.
func (t Task[In, Out]) Run(ctx context.Context, r task.Runner, in In) (out Out, err error) {
	all, err := t.RunAll(ctx, r, []In{in})
	if err != nil {
		return out, err
	}
	return all[0], nil
}

// RunAll applies the function to each input. The calls run at once, and are counted as if they ran in order.
func (t Task[In, Out]) RunAll(ctx context.Context, r task.Runner, ins []In) ([]Out, error) {
	outs := make([]Out, 0, len(ins))
	for fuel := int64(0); len(outs) < len(ins); {
		if err := Spend(ctx, 0); err != nil {
			return nil, err
		}
		fuel = min(max(fuel, fuelOf(ctx)), Unlimited)
		if s := scopeOf(ctx); s != nil {
			fuel = min(fuel, max(s.room(), 0))
		}
		more, short, err := t.wave(ctx, r, ins[len(outs):], fuel)
		if err != nil {
			return nil, err
		}
		if outs = append(outs, more...); short {
			fuel *= refuelling
		}
	}
	return outs, nil
}

// wave returns the first results: until one call is short of fuel, or they have together used as much again.
func (t Task[In, Out]) wave(ctx context.Context, r task.Runner, ins []In, fuel int64) (outs []Out, short bool, _ error) {
	const mostAtOnce = 256
	abandoned, cancel := context.WithCancel(ctx)
	defer cancel()
	var sent []func() (task.Outcome[Out], error)
	for i, used := 0, int64(0); i < len(ins) && used <= fuel; i++ {
		var o task.Outcome[Out]
		var err error
		if len(sent) == 0 && t.heavy != nil && !t.heavy.Load() {
			if o, err = t.perform(ins[i], min(fuel, light)); err != nil {
				return nil, false, errors.New(err.Error()) // as it would come from a worker
			}
		}
		if !o.Finished {
			for next := i + len(sent); next < len(ins) && len(sent) < mostAtOnce; next++ {
				sent = append(sent, t.send(abandoned, r, ins[next], fuel))
			}
			if o, err = sent[0](); err != nil {
				return nil, false, err
			}
			if sent = sent[1:]; t.heavy != nil {
				t.heavy.Store(!o.Finished || o.Work > light)
			}
		}
		if !o.Finished || o.Work > fuel {
			Charge(ctx, fuel+1)
			return outs, true, nil
		}
		Charge(ctx, o.Work)
		outs, used = append(outs, o.Result), used+o.Work
	}
	return outs, false, nil
}

// Start sends off a call whose cost the caller knows and pays. It returns the function that waits for the result.
func (t Task[In, Out]) Start(ctx context.Context, r task.Runner, in In) func() (Out, error) {
	wait := t.send(ctx, r, in, Unlimited)
	return func() (Out, error) {
		o, err := wait()
		return o.Result, err
	}
}

func (t Task[In, Out]) send(ctx context.Context, r task.Runner, in In, fuel int64) func() (task.Outcome[Out], error) {
	var o task.Outcome[Out]
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer recoverInto(&err)
		o, err = t.kind.RunWith(ctx, r, in, fuel)
	}()
	return func() (task.Outcome[Out], error) { <-done; return o, err }
}
