package budget

import (
	"context"

	"realdim/pipeline/internal/wire/task"
)

// Piecework is the work after which a task that can be continued returns its state. A checkpoint keeps each piece.
const Piecework = 100 * Millisecond

// DoAll is Do for each input, as RunAll is Run.
func (t Task[In, Out]) DoAll(ctx context.Context, ins []In) (outs []Out, _ error) {
	if r, ok := ctx.Value(runnerKey{}).(task.Runner); ok {
		return t.RunAll(ctx, r, ins)
	}
	for _, in := range ins {
		out, err := t.f(ctx, in)
		if err != nil {
			return nil, err
		}
		outs = append(outs, out)
	}
	return outs, nil
}
