// Package questions answers a request: it is the driver's whole job.
package questions

import (
	"context"
	"fmt"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Engines returns the engines' versions.
func Engines() (msolve, flintVersion string) { return msolveglue.Version, flint.Version }

// Answer runs a request, with its tasks sent to runner. report may be nil.
func Answer(ctx context.Context, runner task.Runner, req job.Request, report func(job.Progress)) (job.Answer, error) {
	m, known := methods[req.Method]
	if !known {
		return job.Answer{}, fmt.Errorf("unknown method %q", req.Method)
	}
	S := semialgebraic.Of(req.System)
	ctx = budget.WithRunner(ctx, runner)
	s := solve.Solver{Runner: runner, Seed: req.Seed, Meter: progress.NewMeter(len(req.System.Names()), report)}

	var answer job.Answer
	var result search.Result
	var err error
	switch {
	case req.Local:
		var note string
		if result, note, err = local(ctx, s, m, S, req); note != "" {
			answer.Notes = []string{note}
		}
	case req.Parameter != "":
		result, answer.Sweep, err = along(ctx, s, m, S, req)
	case req.Inner != nil:
		outer := S
		S = S.And(semialgebraic.ClauseOf(S.N(), *req.Inner))
		result, answer.Refusal, err = between(ctx, s, m, outer, S)
	default:
		result, err = m(ctx, s, S, s.Meter.Bounds)
	}
	if err != nil || answer.Refusal != "" {
		return answer, err
	}
	s.Meter.Bounds(result.Dimension, result.Dimension, result.Proof.Chance())
	answer.Dimension, answer.RestsOn, answer.Explanation = result.Dimension, result.Proof.Chance().Kinds(), result.Proof.Lines()
	answer.Stats = s.Meter.Stats()
	if result.Dimension >= 0 && (req.Point || req.Plot) {
		err = show(ctx, s, S, req, result, &answer)
	}
	if err == nil && req.Certificate {
		var notes []string
		answer.Certificate, notes, err = proof.Write(ctx, s, req, result)
		answer.Notes, answer.Stats.Phases = append(answer.Notes, notes...), s.Meter.Stats().Phases
	}
	return answer, err
}

// show adds the point and the picture to an answer.
func show(ctx context.Context, s solve.Solver, S semialgebraic.Set, req job.Request, result search.Result, answer *job.Answer) error {
	r := reading{req.System.Lift, map[int]bool{}}
	w, err := pointOf(ctx, s, S, result, r, req.Local)
	if err == nil && req.Point {
		answer.Point, err = r.narrow(ctx, S, w, req.Digits)
	}
	if err == nil && req.Plot {
		answer.Picture, err = picture(ctx, s, S, result.Dimension, w, r, req.Axes)
	}
	return err
}

// pointOf takes the point that came with the dimension. The recursions bring none, so the default method finds theirs.
func pointOf(ctx context.Context, s solve.Solver, S semialgebraic.Set, result search.Result, r reading, local bool) (witness.Point, error) {
	defer s.Meter.Phase("a real point")()
	if local {
		return result.Point, nil
	}
	if result.Point == nil {
		again, err := search.Dimension(ctx, s, S, nil)
		if err != nil {
			return nil, err
		}
		if again.Dimension != result.Dimension {
			return nil, fmt.Errorf("two methods disagree: the dimension is %d or %d", result.Dimension, again.Dimension)
		}
		result = again
	}
	w, err := withShortValues(ctx, s, S, result.Point)
	if err == nil {
		w, err = withRationalsExact(ctx, s, S, w)
	}
	if err != nil {
		return nil, err
	}
	return r.settleTies(ctx, s, S, w)
}
