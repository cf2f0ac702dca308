package questions

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

func along(ctx context.Context, s solve.Solver, m solution, _ semialgebraic.Set, req job.Request) (search.Result, job.Sweep, error) {
	answer, err := byParameters(ctx, s, m, req)
	return search.Result{Dimension: answer.Dimension}, answer.Sweep, err
}
