package solve

import (
	"context"

	"realdim/pipeline/internal/math/run/budget"
)

// Waves computes f(0), …, f(n−1) and hands the results to consume in order, until it says that it is done.
// Each wave runs concurrently, and is half as large as all before it: little is wasted when an early result ends the
// search, and a long search spreads over the workers. consume never runs beside f, and the waves do not depend on the
// number of workers, so neither does the route.
func Waves[T any](ctx context.Context, n int, f func(ctx context.Context, i int) (T, error), consume func(i int, result T) (done bool)) error {
	for start := 0; start < n; {
		size := min(max(1, start/2), n-start)
		results, err := budget.All(ctx, size, func(ctx context.Context, i int) (T, error) { return f(ctx, start+i) })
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
