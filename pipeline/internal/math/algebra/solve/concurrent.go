package solve

import (
	"context"

	"golang.org/x/sync/errgroup"

	"realdim/pipeline/internal/wire/task"
)

// All returns f(0), …, f(n−1), computed concurrently. The first error cancels the rest.
func All[T any](ctx context.Context, n int, f func(ctx context.Context, i int) (T, error)) ([]T, error) {
	const mostAtOnce = 256
	results := make([]T, n)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(mostAtOnce)
	for i := range n {
		group.Go(func() (err error) {
			defer recoverInto(&err)
			if err = ctx.Err(); err == nil {
				results[i], err = f(ctx, i)
			}
			return err
		})
	}
	return results, group.Wait()
}

// Waves computes f(0), …, f(n−1) and hands the results to consume in order, until it says that it is done.
// Each wave runs concurrently, and is half as large as all before it: little is wasted when an early result ends the
// search, and a long search spreads over the workers. consume never runs beside f, and the waves do not depend on the
// number of workers, so neither does the route.
func Waves[T any](ctx context.Context, n int, f func(ctx context.Context, i int) (T, error), consume func(i int, result T) (done bool)) error {
	for start := 0; start < n; {
		size := min(max(1, start/2), n-start)
		results, err := All(ctx, size, func(ctx context.Context, i int) (T, error) { return f(ctx, start+i) })
		if err != nil {
			return err
		}
		for i, result := range results {
			if consume(start+i, result) {
				return nil
			}
		}
		start += size
	}
	return nil
}

// recoverInto turns a bug in a goroutine into the run's error.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = task.Bug(cause)
	}
}
