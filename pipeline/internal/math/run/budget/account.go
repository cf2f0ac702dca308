// Package budget counts work and shares it out. No clock is read, so a seed repeats a run on any machine, under any
// load and with any number of workers. A budget changes the route to an answer, never the answer.
//
// A unit of work is about a microsecond, estimated from sizes. A computation counts it by [Spend], or has a [Task]
// counted in a worker. A [Routine] advances only in the turns that a [Rota] gives it, and [Within] sets a limit.
package budget

import (
	"context"
	"math"
)

// Amounts of work.
const (
	Millisecond = 1000
	Second      = 1000 * Millisecond
	// Unlimited is never used up.
	Unlimited = math.MaxInt64 / 8
)

// An account belongs to one routine, and only that routine's goroutine touches it. So a context that has one must not
// be shared between goroutines: [All] gives each its own.
type account struct {
	// left is what remains of the turn. Only a task can overdraw it.
	left, spent int64
	// pause ends the turn, and returns at the start of the next, or false if there is none.
	pause func(passed bool) bool
}

// A scope is an account, with what the enclosing calls have asked of it.
type scope struct {
	*account
	// The scope is over once the account has spent more than end. cancel, unless nil, then ends its context.
	end    int64
	cancel context.CancelFunc
	// credit is the fuel that a task may have, however short the turn.
	credit int64
	outer  *scope
}

type scopeKey struct{}

// scopeOf returns nil where no work is counted.
func scopeOf(ctx context.Context) *scope {
	s, _ := ctx.Value(scopeKey{}).(*scope)
	return s
}

// inner returns a scope within ctx's, or else one on an account whose turn never ends.
func inner(ctx context.Context) (context.Context, *scope) {
	s := &scope{account: &account{left: Unlimited, pause: func(bool) bool { return true }}, end: Unlimited}
	if outer := scopeOf(ctx); outer != nil {
		s = &scope{account: outer.account, end: outer.end, credit: outer.credit, outer: outer}
	}
	return context.WithValue(ctx, scopeKey{}, s), s
}

// room is the work that the limits leave.
func (s *scope) room() int64 { return s.end - s.spent }

// overruns ends the scopes that cannot take so much more work, and reports whether there are any.
func (s *scope) overruns(work int64) (ended bool) {
	for ; s != nil && work > s.room(); s = s.outer {
		if s.cancel != nil {
			s.cancel()
			ended = true
		}
	}
	return ended
}

// Spend counts work that is about to be done, and waits until the turns of ctx's routine have paid for it.
// It returns ctx's error, so a long loop need check nothing else.
func Spend(ctx context.Context, work int) error {
	s, owed := scopeOf(ctx), int64(min(work, Unlimited))
	if s == nil || s.overruns(owed) {
		return ctx.Err()
	}
	for ctx.Err() == nil {
		paid := max(0, min(owed, s.left))
		if s.left, s.spent, owed = s.left-paid, s.spent+paid, owed-paid; s.left > 0 {
			break
		}
		if !s.pause(false) {
			return context.Canceled
		}
	}
	return ctx.Err()
}

// Charge counts work that has been done. It does not wait, so it may overdraw the turn.
func Charge(ctx context.Context, work int64) {
	if s := scopeOf(ctx); s != nil {
		s.left, s.spent = s.left-work, s.spent+work
		s.overruns(0)
	}
}

// Pass gives up the rest of the turn, and waits for the next.
func Pass(ctx context.Context) error {
	if s := scopeOf(ctx); s != nil && ctx.Err() == nil && !s.pause(true) {
		return context.Canceled
	}
	return ctx.Err()
}

// Left is what may be spent before the turn ends, or a limit is passed.
func Left(ctx context.Context) int64 {
	if s := scopeOf(ctx); s != nil {
		return min(s.left, max(s.room(), 0)+1)
	}
	return Unlimited
}

// Spent is the work that ctx's routine or task has counted so far.
func Spent(ctx context.Context) int64 {
	if s := scopeOf(ctx); s != nil {
		return s.spent
	}
	return 0
}

// Insist gives each task at least so much fuel, for a computation that has good reason to succeed. What it takes beyond
// its turn is withheld from its later ones.
func Insist(ctx context.Context, fuel int64) context.Context {
	ctx, s := inner(ctx)
	s.credit = max(s.credit, fuel)
	return ctx
}

// Within calls f with a context that ends once it would spend more than limit. If it did, the result is the zero value,
// and the error is nil. used is what f spent.
func Within[T any](ctx context.Context, limit int64, f func(context.Context) (T, error)) (result T, used int64, err error) {
	limited, s := inner(ctx)
	limited, s.cancel = context.WithCancel(limited)
	defer s.cancel()
	start := s.spent
	s.end = min(s.end, start+limit)
	if result, err = f(limited); err != nil && limited.Err() != nil {
		result, err = *new(T), ctx.Err()
	}
	return result, s.spent - start, err
}

// AtOnce calls f outside the turns and limits of ctx, and returns what it spent. Nobody has paid for that yet.
func AtOnce(ctx context.Context, f func(context.Context) error) (used int64, err error) {
	ctx, s := inner(context.WithValue(ctx, scopeKey{}, (*scope)(nil)))
	err = f(ctx)
	return s.spent, err
}
