// Package solve answers questions about ideals over Q by working modulo many random primes, in worker processes.
// Unlucky primes are outvoted, and every lifted result is confirmed at a prime that had no part in it.
package solve

import (
	"context"
	"errors"
	"time"

	"realdim/pipeline/internal/progress"
	"realdim/pipeline/internal/random"
	"realdim/pipeline/internal/task"
)

// A Solver is the context of a run. It is safe for concurrent use.
type Solver struct {
	Runner task.Runner
	Seed   uint64
	Meter  *progress.Meter
}

// Random returns the run's random choices for a purpose.
func (s Solver) Random(purpose ...any) random.Stream { return random.For(s.Seed, purpose...) }

// ErrInfinite means that a set which should be finite is not.
var ErrInfinite = errors.New("the system has infinitely many complex solutions")

// A Budget limits an attempt. Primes bounds each lift, so that a seed repeats a run; Time stops the single
// Gröbner basis that would not end.
type Budget struct {
	Primes int
	Time   time.Duration
}

type primesKey struct{}

var errBudget = errors.New("over budget")

// Try runs an attempt within a budget. If that runs out, it returns the zero value and no error.
func Try[T any](ctx context.Context, budget Budget, attempt func(context.Context) (T, error)) (T, error) {
	limited, cancel := context.WithTimeout(ctx, budget.Time)
	defer cancel()
	if outer := primeLimit(ctx); outer == 0 || budget.Primes != 0 && budget.Primes < outer {
		limited = context.WithValue(limited, primesKey{}, budget.Primes)
	}
	result, err := attempt(limited)
	if err != nil && ctx.Err() == nil && (errors.Is(err, errBudget) || limited.Err() != nil) {
		var nothing T
		return nothing, nil
	}
	return result, err
}

// primeLimit is 0 for no limit.
func primeLimit(ctx context.Context) int {
	limit, _ := ctx.Value(primesKey{}).(int)
	return limit
}
