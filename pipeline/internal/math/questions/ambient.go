package questions

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

// inAmbient finds the dimension of a request's set S. The variables that were added for roots, angles and the like add
// none, so a lower bound that fills the author's space ends the work.
func inAmbient(ctx context.Context, s solve.Solver, m solution, S semialgebraic.Set, req job.Request) (result search.Result, err error) {
	n := len(req.System.Names())
	if n >= S.N() || len(req.System.Constants) > 0 {
		return m(ctx, s, S, s.Meter.Bounds)
	}
	if req.Method == job.Auto {
		result, err = search.Until(ctx, s, S, n, s.Meter.Bounds)
	} else {
		// A recursion has no proof before it returns.
		filled, stop := context.WithCancel(ctx)
		defer stop()
		var reached progress.Proof
		result, err = m(filled, s, S, func(lower, upper int, chance progress.Chance) {
			if s.Meter.Bounds(lower, upper, chance); lower >= n && lower < upper {
				reached = progress.Say(chance, "the recursion on fibers shows at least %d", n)
				stop()
			}
		})
		if err != nil && reached != nil {
			result, err = search.Result{Dimension: n, Proof: reached}, ctx.Err()
		}
	}
	if err == nil && result.Dimension == n {
		result.Proof = result.Proof.Then(progress.Say(0, "that is the number of variables, so it is no more"))
	}
	return result, err
}
