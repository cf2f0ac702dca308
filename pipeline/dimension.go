package pipeline

import (
	"context"
	"errors"
)

// Dimension computes the dimension of the set of real solutions of s, which is -1 if the set is empty.
// It returns promptly once ctx ends, with the bounds reached so far in the result. Calls may run concurrently.
func Dimension(ctx context.Context, s *System, opts Options) (Result, error) {
	_, err := opts.request(s)
	return Result{}, errors.Join(err, ErrInternal)
}

// A Pool keeps idle processes between calls of [Dimension], which spares each call their start.
// The zero value is ready to use, by any number of goroutines at once. Limits apply to each call, not to the pool.
type Pool struct{}

// Close ends the idle processes. Calls in progress, and later ones, still succeed, but keep no process.
func (p *Pool) Close() {}

// Engines returns the versions of msolve and FLINT in the worker program that opts selects.
func Engines(ctx context.Context, opts Options) (msolve, flint string, err error) {
	return "", "", ErrInternal
}
