// Package compute answers a request: it is the driver's whole job.
package compute

import (
	"context"
	"fmt"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/math/bounds"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/math/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Engines returns the engines' versions.
func Engines() (msolve, flintVersion string) { return msolveglue.Version, flint.Version }

// Answer runs a request, with its tasks sent to r. report may be nil.
func Answer(ctx context.Context, r task.Runner, req job.Request, report func(job.Progress)) (job.Answer, error) {
	m, known := methods[req.Method]
	if !known {
		return job.Answer{}, fmt.Errorf("unknown method %q", req.Method)
	}
	S := semialgebraic.Of(req.System)
	s := solve.Solver{Runner: r, Seed: req.Seed, Meter: progress.NewMeter(len(req.System.Names()), report)}
	tell := s.Meter.Bounds

	var answer job.Answer
	var result bounds.Result
	var err error
	if !req.Local {
		result, err = m(ctx, s, S, tell)
	} else if note := missed(req.System, req.At); note != "" {
		result, answer.Notes = bounds.Result{Dimension: -1, Proof: progress.Say(0, "%s", note)}, []string{note}
	} else {
		result, err = m(ctx, s, germ(S, req.At), tell)
		result.Proof = progress.Say(0, "move the point to the origin").Then(result.Proof)
		result.Point = witness.Exactly(req.At)
	}
	if err != nil {
		return answer, err
	}
	tell(result.Dimension, result.Dimension, result.Proof.Chance())
	answer.Dimension, answer.RestsOn, answer.Explanation = result.Dimension, result.Proof.Chance().Kinds(), result.Proof.Lines()
	answer.Stats = s.Meter.Stats()
	if req.Point && req.System.Lift == nil && result.Dimension >= 0 {
		answer.Point, err = pointOf(ctx, s, S, result, req.Digits)
	}
	return answer, err
}

// pointOf takes the point that came with the dimension. The recursions bring none, so the default method finds theirs.
func pointOf(ctx context.Context, s solve.Solver, S semialgebraic.Set, result bounds.Result, digits int) ([]job.Interval, error) {
	defer s.Meter.Phase("a real point")()
	if result.Point == nil {
		again, err := bounds.Dimension(ctx, s, S, nil)
		if err != nil {
			return nil, err
		}
		if again.Dimension != result.Dimension {
			return nil, fmt.Errorf("two methods disagree: the dimension is %d or %d", result.Dimension, again.Dimension)
		}
		result = again
	}
	return point(ctx, s, S, result.Point, digits)
}
