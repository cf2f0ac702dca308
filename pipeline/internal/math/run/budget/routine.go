package budget

import (
	"context"
	"iter"

	"realdim/pipeline/internal/wire/task"
)

// A Routine is a coroutine that advances only in the turns that it is given. Between them it waits, with its state, in
// Spend, Pass or a task.
type Routine struct {
	scope
	next   func() (passed, running bool)
	stop   func()
	cancel context.CancelFunc
	// Done means that the function has returned.
	Done bool
	err  error
}

// Go returns f as a routine that waits for its first turn. Its owner calls Stop, and pays for what it uses.
func Go(ctx context.Context, f func(context.Context) error) *Routine {
	r := &Routine{scope: scope{account: new(account), end: Unlimited}}
	if outer := scopeOf(ctx); outer != nil {
		r.end, r.credit = outer.room(), outer.credit
	}
	ctx, r.cancel = context.WithCancel(context.WithValue(ctx, scopeKey{}, &r.scope))
	r.next, r.stop = iter.Pull(func(yield func(passed bool) bool) {
		defer recoverInto(&r.err)
		r.pause = yield
		r.err = f(ctx)
	})
	return r
}

// Give runs the routine until it returns, passes or has used up the turn, which a task may overdraw.
func (r *Routine) Give(turn int64) (used int64, passed bool, err error) {
	r.left = turn
	passed, running := r.next()
	r.Done = !running
	return turn - r.left, passed, r.err
}

// Stop cancels the routine, and waits for it to return.
func (r *Routine) Stop() {
	r.cancel()
	r.stop()
}

// recoverInto turns a bug in a goroutine into its error.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = task.Bug(cause)
	}
}
