package budget

import (
	"context"
	"slices"
	"sync"
)

// All returns f(0), …, f(n−1), computed concurrently. An error cancels the calls that come later in the list, and theirs
// is not counted, so neither the error nor the work depends on which call is the quickest.
func All[T any](ctx context.Context, n int, f func(ctx context.Context, i int) (T, error)) ([]T, error) {
	const mostAtOnce = 256
	results := make([]T, n)
	if n == 1 {
		result, err := f(ctx, 0)
		return []T{result}, err
	}
	for start := 0; start < n; start += mostAtOnce {
		var routines []*Routine
		for i := start; i < min(n, start+mostAtOnce); i++ {
			routines = append(routines, Go(ctx, func(ctx context.Context) (err error) {
				if err = ctx.Err(); err == nil {
					results[i], err = f(ctx, i)
				}
				return err
			}))
		}
		if err := abreast(ctx, routines); err != nil {
			return results, err
		}
	}
	return results, nil
}

// abreast runs routines to their ends. They share each turn of ctx's routine, and all finish one before the next begins.
func abreast(ctx context.Context, routines []*Routine) error {
	for _, r := range routines {
		defer r.Stop()
	}
	for len(routines) > 0 {
		if err := Spend(ctx, 0); err != nil {
			return err
		}
		n := int64(len(routines))
		turn, credit := Left(ctx)/n+1, fuelOf(ctx)/n
		used, passed, errs := make([]int64, n), make([]bool, n), make([]error, n)
		var group sync.WaitGroup
		for i, r := range routines {
			r.credit = max(r.credit, credit)
			group.Go(func() {
				if used[i], passed[i], errs[i] = r.Give(turn); errs[i] != nil {
					for _, later := range routines[i+1:] {
						later.cancel()
					}
				}
			})
		}
		group.Wait()
		for i := range routines {
			if Charge(ctx, used[i]); errs[i] != nil {
				return errs[i]
			}
		}
		if slices.Contains(passed, true) {
			if err := Pass(ctx); err != nil {
				return err
			}
		}
		routines = slices.DeleteFunc(routines, func(r *Routine) bool { return r.Done })
	}
	return nil
}
