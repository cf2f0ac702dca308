package bounds

import (
	"context"
	"sync"

	"realdim/pipeline/internal/math/fibers"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/job"
)

// fibers: the paper's recursion finishes whatever is left.
func (V *node) fibers(ctx context.Context) error {
	problem := fibers.Problem{N: V.n, F: V.F, Floor: V.level(), Ceiling: V.upper, Report: V.report}
	result, err := fibers.Dimension(ctx, V.Solver, problem)
	if err != nil {
		return err
	}
	V.argue(result.Proof.Under("the recursion on fibers finishes"))
	if result.Dimension > V.level() {
		var once sync.Once
		var point solve.RealPoint
		V.atLeast(result.Dimension, func(ctx context.Context, bits int) ([]job.Interval, error) {
			if once.Do(func() { point, err = fibers.Point(ctx, V.Solver, problem) }); err != nil {
				return nil, err
			}
			return algebraic(point)(ctx, bits)
		})
	}
	V.close()
	return nil
}
