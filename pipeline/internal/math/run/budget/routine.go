// Package budget shares out effort. Its limits have names and stand here, and a Routine runs in turns.
// A budget changes the route to an answer, never the answer.
package budget

import (
	"context"
	"math"
	"sync"
	"time"

	"realdim/pipeline/internal/wire/task"
)

// A Turn is an amount of effort. Work is counted by Spend, so a seed repeats it. Time ends what Work does not see,
// such as a single Gröbner basis.
type Turn struct {
	Work int64
	Time time.Duration
}

// Unlimited is a turn that does not end.
var Unlimited = Turn{math.MaxInt64 / 4, math.MaxInt64 / 4}

// Over reports whether nothing is left of the turn.
func (t Turn) Over() bool { return t.Work <= 0 || t.Time <= 0 }

// Less is what is left of t after some use.
func (t Turn) Less(used Turn) Turn { return Turn{t.Work - used.Work, t.Time - used.Time} }

// Plus is the sum of two amounts.
func (t Turn) Plus(u Turn) Turn { return Turn{t.Work + u.Work, t.Time + u.Time} }

// Times is k such turns, or an unlimited one.
func (t Turn) Times(k int) Turn {
	return Turn{min(t.Work, Unlimited.Work/int64(k)) * int64(k), min(t.Time, Unlimited.Time/time.Duration(k)) * time.Duration(k)}
}

// Within is the part of t that u allows.
func (t Turn) Within(u Turn) Turn { return Turn{min(t.Work, u.Work), min(t.Time, u.Time)} }

// A Routine is a computation that advances only in the turns that it is given. Between them it waits, with its state,
// in Spend, Pass or a task.
type Routine struct {
	cancel context.CancelFunc
	done   chan struct{}
	err    error

	mu      sync.Mutex
	turn    context.Context // the latest turn; it has ended if this has
	end     context.CancelFunc
	next    chan struct{} // closed when the next turn begins
	timer   *time.Timer   // ends the turn
	until   time.Time
	work    int64         // left in this turn, or owed if it is negative
	began   time.Time     // of this turn, or zero between turns
	elapsed time.Duration // in earlier turns
}

type routineKey struct{}

// Go returns f as a routine that waits for its first turn. Its owner calls Stop.
func Go(ctx context.Context, f func(context.Context) error) *Routine {
	r := &Routine{done: make(chan struct{}), next: make(chan struct{})}
	r.turn, r.end = context.WithCancel(context.Background())
	r.end()
	ctx, r.cancel = context.WithCancel(context.WithValue(ctx, routineKey{}, r))
	go func() {
		defer close(r.done)
		defer func() {
			if cause := recover(); cause != nil {
				r.err = task.Bug(cause)
			}
		}()
		if r.err = r.await(ctx); r.err == nil {
			r.err = f(ctx)
		}
	}()
	return r
}

// Stop cancels the routine, which ends by itself soon after.
func (r *Routine) Stop() { r.cancel() }

// Give runs the routine until it ends, passes or has used up the turn. If it has ended, err is its error.
func (r *Routine) Give(t Turn) (used Turn, done bool, err error) {
	began := time.Now()
	turn, end := context.WithCancel(context.Background())
	timer := time.AfterFunc(t.Time, end)
	defer timer.Stop()
	r.mu.Lock()
	r.timer, r.until = timer, began.Add(t.Time)
	r.turn, r.end, r.work, r.began = turn, end, min(r.work, 0)+t.Work, began
	if r.work <= 0 {
		end()
	}
	close(r.next)
	r.next = make(chan struct{})
	r.mu.Unlock()

	select {
	case <-r.done:
		done, err = true, r.err
	case <-turn.Done():
	}
	end()
	r.mu.Lock()
	defer r.mu.Unlock()
	used = Turn{t.Work - max(r.work, 0), time.Since(r.began)}
	r.elapsed, r.began = r.elapsed+used.Time, time.Time{}
	return used, done, err
}

// await returns once a turn is in progress.
func (r *Routine) await(ctx context.Context) error {
	for ctx.Err() == nil {
		r.mu.Lock()
		turn, next := r.turn, r.next
		r.mu.Unlock()
		if turn.Err() == nil {
			return nil
		}
		select {
		case <-next:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// clock is the time that the routine has had.
func (r *Routine) clock() time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.began.IsZero() {
		return r.elapsed
	}
	return r.elapsed + time.Since(r.began)
}

var epoch = time.Now()

// Clock reads a clock that stands still between the turns of ctx's routine.
func Clock(ctx context.Context) time.Duration {
	if r := routineOf(ctx); r != nil {
		return r.clock()
	}
	return time.Since(epoch)
}

func routineOf(ctx context.Context) *Routine {
	r, _ := ctx.Value(routineKey{}).(*Routine)
	return r
}

// Spend counts work, in units of about a microsecond, estimated from sizes and never read from a clock. It waits until
// the turns of ctx's routine have paid for it, so costly work is best counted before it is done.
// It returns ctx's error, so a long loop need check nothing else.
func Spend(ctx context.Context, work int) error {
	r := routineOf(ctx)
	if r == nil {
		return ctx.Err()
	}
	r.mu.Lock()
	if r.work -= int64(work); r.work <= 0 {
		r.end()
	}
	r.mu.Unlock()
	return r.await(ctx)
}

// Pass gives up the rest of the turn, and waits for the next.
func Pass(ctx context.Context) error {
	if r := routineOf(ctx); r != nil {
		r.mu.Lock()
		r.end()
		r.mu.Unlock()
	}
	return Spend(ctx, 0)
}

// Insist lets the present turn run for at least so much longer, unless its work runs out. It is for a computation that
// has good reason to succeed.
func Insist(ctx context.Context, d time.Duration) {
	if r := routineOf(ctx); r != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		if time.Until(r.until) < d && r.timer.Stop() {
			r.until = time.Now().Add(d)
			r.timer.Reset(d)
		}
	}
}

// WithTime is context.WithTimeout on a clock that stands still between the turns of ctx's routine.
func WithTime(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	r := routineOf(ctx)
	if r == nil {
		return context.WithTimeout(ctx, limit)
	}
	ctx, cancel := context.WithCancel(ctx)
	go func(deadline time.Duration) {
		defer cancel()
		for left := limit; left > 0 && ctx.Err() == nil; left = deadline - r.clock() {
			select {
			case <-time.After(max(left, time.Millisecond)):
			case <-ctx.Done():
			}
		}
	}(r.clock() + limit)
	return ctx, cancel
}
