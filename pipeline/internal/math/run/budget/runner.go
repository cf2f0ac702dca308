package budget

import (
	"context"

	"realdim/pipeline/internal/wire/task"
)

type runnerKey struct{}

// WithRunner returns a context in which Do sends its tasks to r.
func WithRunner(ctx context.Context, r task.Runner) context.Context {
	return context.WithValue(ctx, runnerKey{}, r)
}

// Do is Run on ctx's runner, for code that has no other use for a solver. Without a runner, as inside another task,
// it is a plain call.
func (t Task[In, Out]) Do(ctx context.Context, in In) (Out, error) {
	if r, ok := ctx.Value(runnerKey{}).(task.Runner); ok {
		return t.Run(ctx, r, in)
	}
	return t.f(ctx, in)
}
