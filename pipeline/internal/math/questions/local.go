package questions

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
)

// local returns the dimension of the author's set at the point of a request, and a note if it misses the set.
//
// Near a point of that set the defined variables are bounded. So the dimension there is the largest of the germs of S at
// their limits, whether or not these are in S. They are several where a variable jumps, or is free to choose.
func local(ctx context.Context, s solve.Solver, m solution, S semialgebraic.Set, req job.Request) (best search.Result, note string, err error) {
	L, x := lift{Set: S}, pointOfRequest(req, S.N())
	if req.System.Lift != nil {
		L.definitions = definitionsOf(S.N(), req.System.Lift.Definitions)
	}
	for y := range L.over(x, false) {
		best.Point = witness.Numbers(slices.Clone(y))
		break
	}
	if best.Point == nil {
		note = "the point is not in the set: it fails " + L.failed(req.System, x)
		return search.Result{Dimension: -1, Proof: progress.Say(0, "%s", note)}, note, nil
	}
	report, n := s.Meter.Bounds, len(req.System.Names())
	if len(L.definitions) > 0 {
		report = func(lower, _ int, chance progress.Chance) { s.Meter.Bounds(lower, n, chance) }
	}
	var germs []search.Result
	for y := range L.over(x, true) {
		var germ search.Result
		if values := y.rationals(semialgebraic.Indices(S.N())); slices.Contains(values, nil) {
			germ, err = algebraicGerm{s, m, S, y}.dimension(ctx)
		} else {
			germ, err = rationalGerm(ctx, s, m, S, values, report)
		}
		if germs = append(germs, germ); err != nil || germ.Dimension == n {
			break
		}
	}
	largest := union(germs, "branch")
	best.Dimension, best.Proof = largest.Dimension, largest.Proof
	return best, "", err
}

// union takes the largest dimension.
func union(parts []search.Result, noun string) search.Result {
	if len(parts) == 1 {
		return parts[0]
	}
	all := search.Result{Dimension: -1}
	for k, part := range parts {
		all.Dimension = max(all.Dimension, part.Dimension)
		all.Proof = all.Proof.Then(part.Proof.Under("%s %d has dimension %d at the point", noun, k+1, part.Dimension))
	}
	return all
}

func rationalGerm(ctx context.Context, s solve.Solver, m solution, S semialgebraic.Set, p []*big.Rat, report search.Report) (search.Result, error) {
	S = S.Pull(flint.Translate(p), S.Names)
	S.Germ = true
	result, err := m(ctx, s, S, report)
	result.Proof = progress.Say(0, "move the point to the origin").Then(result.Proof)
	return result, err
}

func unheard(int, int, progress.Chance) {}
