// Package compute answers a request: it is the driver's whole job.
package compute

import (
	"context"
	"fmt"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/bounds"
	"realdim/pipeline/internal/fibers"
	"realdim/pipeline/internal/job"
	"realdim/pipeline/internal/progress"
	"realdim/pipeline/internal/semialgebraic"
	"realdim/pipeline/internal/solve"
	"realdim/pipeline/internal/task"
)

// Engines returns the engines' versions.
func Engines() (msolve, flintVersion string) { return msolveglue.Version, flint.Version() }

// Answer runs a request, with its tasks sent to r. report may be nil.
func Answer(ctx context.Context, r task.Runner, req job.Request, report func(job.Progress)) (job.Answer, error) {
	S := semialgebraic.Of(req.System)
	s := solve.Solver{Runner: r, Seed: req.Seed, Meter: progress.NewMeter(len(S.Names), report)}
	// A bound on the way may rest on anything that its method does.
	chance := progress.RandomPrimes
	if req.Method != job.LasVegas {
		chance |= progress.GenericChoices
	}
	tell := func(lower, upper int) { s.Meter.Bounds(lower, upper, chance) }

	var answer job.Answer
	result, err := dimension(ctx, s, req.Method, S, tell)
	if err != nil {
		return answer, err
	}
	tell(result.Dimension, result.Dimension)
	answer.Dimension, answer.RestsOn, answer.Explanation = result.Dimension, result.Proof.Chance().Kinds(), result.Proof.Lines()
	answer.Stats = s.Meter.Stats()
	return answer, nil
}

func dimension(ctx context.Context, s solve.Solver, method string, S semialgebraic.Set, report func(lower, upper int)) (bounds.Result, error) {
	run := fibers.Dimension
	switch method {
	case job.Auto:
		return bounds.Dimension(ctx, s, S, report)
	case job.LasVegas:
		run = fibers.LasVegas
	case job.Fibers:
	default:
		return bounds.Result{}, fmt.Errorf("unknown method %q", method)
	}
	V := S.Algebraic(false)
	result, err := run(ctx, s, fibers.Problem{N: len(V.Names), F: V.Equations, Floor: -1, Ceiling: len(S.Names), Report: report})
	return bounds.Result{Dimension: result.Dimension, Proof: result.Proof}, err
}
