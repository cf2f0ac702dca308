// Package questions answers a request: it is the driver's whole job.
package questions

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof"
	"realdim/pipeline/internal/math/questions/projection"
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
	if refusal := refusalOf(req); refusal != "" {
		return job.Answer{Refusal: refusal}, nil
	}
	s := solve.Solver{Runner: runner, Seed: req.Seed, Meter: progress.NewMeter(cmp.Or(len(req.Onto), len(req.System.Names())), report)}
	answer, err := serve(budget.WithRunner(ctx, runner), s, m, req)
	if projection.IsLimit(err) {
		return job.Answer{Undecided: err.Error()}, nil
	}
	return answer, err
}

// refusalOf says why a request cannot be served, or is empty.
func refusalOf(req job.Request) string {
	question, parameters := "--onto", req.Parameter != "" || len(req.Parameters) > 0
	switch {
	case req.Count && req.Local:
		return "--count does not go with --at: use --near"
	case req.Ranges:
		question = "--ranges"
	case req.System.Quantified():
		question = "a formula with a quantifier"
	case len(req.Onto) == 0:
		return ""
	}
	switch {
	case req.Method != job.Auto:
		return fmt.Sprintf("the method %s cannot serve %s: use the default method", req.Method, question)
	case req.Certificate:
		return "there is no certificate for " + question
	case req.Ranges && (req.Local || req.Inner != nil):
		return "--ranges does not go with --at, or with --near an angle: write the limits as inequalities"
	case req.Ranges && (parameters || req.Count):
		return "--ranges does not go with --parameter, --count or --solutions"
	case req.Plot && req.Local && req.System.Quantified():
		return "--plot does not go with --at for a formula with a quantifier: use --near"
	}
	return ""
}

// respond finds the dimension first, and hands over what is settled before each further part.
func respond(ctx context.Context, s solve.Solver, m solution, req job.Request) (answer job.Answer, err error) {
	if req.Parameter != "" || len(req.Parameters) > 0 {
		return byParameters(ctx, s, m, req)
	}
	var S semialgebraic.Set
	var result search.Result
	if projects(req) {
		result, err = projected(ctx, s, req, &answer)
	} else {
		S, result, err = plain(ctx, s, m, req, &answer)
	}
	if err != nil || answer.Refusal != "" {
		return answer, err
	}
	s.Meter.Bounds(result.Dimension, result.Dimension, result.Proof.Chance())
	answer.Dimension, answer.RestsOn, answer.Explanation = result.Dimension, result.Proof.Chance().Kinds(), result.Proof.Lines()
	answer.Stats = s.Meter.Stats()
	if req.Count {
		if err = counted(ctx, s, req, result, &answer); err != nil || answer.Refusal != "" {
			return answer, err
		}
	}
	if result.Dimension < 0 && req.Explain && !projects(req) && !req.Local && req.Inner == nil {
		handOver(s, answer)
		if err = withConflict(ctx, s, req.System, S, &answer); err != nil {
			return answer, err
		}
	}
	if result.Dimension >= 0 && req.Ranges {
		s.Meter.Partial(answer)
		if err = withRanges(ctx, s, req, result.Proof, &answer); err != nil {
			return answer, err
		}
	}
	if result.Dimension >= 0 && (req.Point || req.Plot) {
		err = show(ctx, s, S, req, result, &answer)
	}
	if err == nil && req.Certificate {
		handOver(s, answer)
		var notes []string
		answer.Certificate, notes, err = proof.Write(ctx, s, req, result)
		answer.Notes, answer.Stats.Phases = slices.Concat(answer.Notes, notes), s.Meter.Stats().Phases
	}
	return answer, err
}

// handOver lets the caller print an answer that lacks only its picture or its certificate.
func handOver(s solve.Solver, answer job.Answer) {
	answer.Settled, answer.Picture = true, job.Picture{}
	s.Meter.Partial(answer)
}

// plain returns the set of a request without quantifiers, and its dimension in all its variables.
func plain(ctx context.Context, s solve.Solver, m solution, req job.Request, answer *job.Answer) (S semialgebraic.Set, result search.Result, err error) {
	switch S = semialgebraic.Of(req.System); {
	case req.Local:
		var note string
		if result, note, err = local(ctx, s, m, S, req); note != "" {
			answer.Notes = []string{note}
		}
	case req.Inner != nil:
		outer := S
		S = S.And(semialgebraic.ClauseOf(S.N(), *req.Inner))
		result, answer.Refusal, err = between(ctx, s, m, outer, S)
	default:
		result, err = inAmbient(ctx, s, m, S, req)
	}
	return S, result, err
}

// show adds the point and the picture to an answer. For a projection it draws the image of the points of the whole set.
func show(ctx context.Context, s solve.Solver, S semialgebraic.Set, req job.Request, result search.Result, answer *job.Answer) (err error) {
	if projects(req) {
		if S, result, answer.Refusal, err = shown(ctx, s, req, result.Point); err != nil || answer.Refusal != "" {
			return err
		}
	}
	r := reading{req.System.Lift, map[int]bool{}}
	w, err := pointOf(ctx, s, S, result, r, req.Local)
	if err == nil && req.Point {
		if answer.Point, err = r.narrow(ctx, S, w, req.Digits); err == nil {
			answer.Point = answer.Point[:len(req.System.Names())]
		}
	}
	if err != nil || !req.Plot {
		return err
	}
	if handOver(s, *answer); req.System.Quantified() {
		req.Whole = nil // its branch is traced without quantifiers
	}
	if projects(req) && !req.Local {
		// The points are scattered over the set before it is projected, which needs that set's dimension.
		if result, err = search.Dimension(ctx, s, S, nil); err != nil {
			return err
		}
	}
	if answer.Picture, err = drawn(ctx, s, S, result.Dimension, w, r, req); projects(req) {
		for k, d := range answer.Picture.Dimensions {
			answer.Picture.Dimensions[k] = min(d, answer.Dimension)
		}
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
