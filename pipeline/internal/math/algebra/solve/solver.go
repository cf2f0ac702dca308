// Package solve answers questions about ideals over Q by working modulo many random primes, in worker processes.
// Unlucky primes are outvoted, and every lifted result is confirmed at a prime that had no part in it.
package solve

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"realdim/msolveglue"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/wire/task"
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

// IsTooHigh reports whether an error, which may have come from a worker as text, says that a degree was past what
// msolve can take. Another route may still succeed.
func IsTooHigh(err error) bool {
	return err != nil && strings.Contains(err.Error(), msolveglue.ErrDegree.Error())
}

type primesKey struct{}

var errBudget = errors.New("over budget")

// Try runs an attempt within a limit. If that is reached, it returns the zero value and no error.
func Try[T any](ctx context.Context, limit budget.Limit, attempt func(context.Context) (T, error)) (T, error) {
	if outer := primeLimit(ctx); outer == 0 || limit.Primes != 0 && limit.Primes < outer {
		ctx = context.WithValue(ctx, primesKey{}, limit.Primes)
	}
	result, _, err := budget.Within(ctx, cmp.Or(limit.Work, budget.Unlimited), attempt)
	if errors.Is(err, errBudget) {
		return *new(T), ctx.Err()
	}
	return result, err
}

// primeLimit is 0 for no limit.
func primeLimit(ctx context.Context) int {
	limit, _ := ctx.Value(primesKey{}).(int)
	return limit
}
