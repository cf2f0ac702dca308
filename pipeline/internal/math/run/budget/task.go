package budget

import (
	"context"

	"realdim/pipeline/internal/wire/task"
)

// A Task is a pure function that counts its work by Spend, and may run in a worker.
type Task[In, Out any] struct{ kind task.Kind[In, Out] }

// Define registers f at package initialisation, under a name that changes whenever its result for some input does.
func Define[In, Out any](name string, f func(context.Context, In) (Out, error)) Task[In, Out] {
	return Task[In, Out]{task.Define(name, func(in In) (Out, error) { return f(context.Background(), in) })}
}

// Run applies the function.
func (t Task[In, Out]) Run(ctx context.Context, r task.Runner, in In) (Out, error) {
	return t.kind.Run(ctx, r, in)
}
