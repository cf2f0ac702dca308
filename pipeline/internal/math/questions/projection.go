package questions

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/projection"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// projects reports whether the set in question is not the system's own, but a projection or one with quantifiers.
func projects(req job.Request) bool { return len(req.Onto) > 0 || req.System.Quantified() }

// A space is a system's set, in which some of the author's variables have places. That of an angle a is a pair of
// variables, the cosine and the sine of Unit·a, which locally determine it.
type space struct {
	logic.Set
	places [][]int
	// added has the value of each variable that the system lacks, as a polynomial in those that it has.
	added []*flint.Poly
}

func spaceOf(sys system.System, variables []int) space {
	X, n := space{Set: logic.Read(sys)}, len(sys.Variables)
	var angles []system.Angle
	if sys.Lift != nil {
		angles = sys.Lift.Angles
	}
	circles := len(sys.Names()) - len(angles)
	for _, v := range variables {
		k, isAngle := slices.BinarySearchFunc(angles, v, func(a system.Angle, v int) int { return a.Name - v })
		if !isAngle {
			X.places = append(X.places, []int{v - k})
			continue
		}
		if m := angles[k].Multiples; len(m) == 1 && m[0].Times == 1 {
			X.places = append(X.places, []int{circles + 2*m[0].Circle, circles + 2*m[0].Circle + 1})
			continue
		}
		X.places = append(X.places, []int{X.N, X.N + 1})
		names := circleNames(sys.Names()[v], angles[k].Unit)
		for j, f := range circleOf(angles[k], n, circles) {
			X.Set, X.added = X.Extended(names[j]), append(X.added, f)
			X.Set = X.And(semialgebraic.Condition(flint.Var(X.N, X.N-1).Sub(f.Embed(0, X.N-n)), system.Zero))
		}
	}
	return X
}

// circleOf returns the cosine and the sine of Unit·a in n variables, of which those of the circles start at first.
func circleOf(a system.Angle, n, first int) [2]*flint.Poly {
	x, y := flint.Int(n, 1), flint.Int(n, 0)
	for _, m := range a.Multiples {
		c, s := flint.Var(n, first+2*m.Circle), flint.Var(n, first+2*m.Circle+1)
		if m.Times < 0 {
			s = s.Neg()
		}
		for range max(m.Times, -m.Times) {
			x, y = x.Mul(c).Sub(y.Mul(s)), x.Mul(s).Add(y.Mul(c))
		}
	}
	return [2]*flint.Poly{x, y}
}

func circleNames(angle string, unit *big.Rat) [2]string {
	if unit.Num().Cmp(big.NewInt(1)) != 0 {
		angle = fmt.Sprintf("%v*%s", unit.Num(), angle)
	}
	if !unit.IsInt() {
		angle = fmt.Sprintf("%s/%v", angle, unit.Denom())
	}
	return [2]string{"cos(" + angle + ")", "sin(" + angle + ")"}
}

// kept lists the places, or all variables if there are none.
func (X space) kept() []int {
	if len(X.places) == 0 {
		return semialgebraic.Indices(X.N)
	}
	return slices.Concat(X.places...)
}

// image returns the projection of a request's set on some of the author's variables, and the place of each in it.
func image(req job.Request, variables []int) (S logic.Set, places [][]int) {
	X, next := spaceOf(req.System, variables), 0
	for _, place := range X.places {
		places, next = append(places, semialgebraic.Indices(next + len(place))[next:]), next+len(place)
	}
	return X.Onto(X.kept()), places
}

// projected returns the dimension of the set of a request that projects.
func projected(ctx context.Context, s solve.Solver, req job.Request, answer *job.Answer) (result search.Result, err error) {
	X := spaceOf(req.System, req.Onto)
	// within measures the image of the part where some more conditions hold.
	within := func(ctx context.Context, s solve.Solver, more semialgebraic.Set, report search.Report) (search.Result, error) {
		return projection.Dimension(ctx, s, X.And(more.Clause).Onto(X.kept()), report)
	}
	all := semialgebraic.Set{Names: req.System.Variables}
	switch {
	case req.Local:
		return X.local(ctx, s, req, answer)
	case req.Inner != nil:
		result, answer.Refusal, err = between(ctx, s, within, all, all.And(semialgebraic.ClauseOf(all.N(), *req.Inner)))
		return result, err
	}
	return within(ctx, s, all, s.Meter.Bounds)
}

// local returns the dimension of the image of the author's set near the point of a request. It follows the function local.
func (X space) local(ctx context.Context, s solve.Solver, req job.Request, answer *job.Answer) (best search.Result, err error) {
	plain := req.System.Clause()
	plain.Quantifiers, plain.Choices = nil, slices.DeleteFunc(slices.Clone(plain.Choices), func(c system.Choice) bool {
		return system.Clause{Choices: []system.Choice{c}}.Quantified()
	})
	sys := system.System{Variables: req.System.Variables, Constraints: plain.Constraints, Choices: plain.Choices}
	L := lift{Set: semialgebraic.Of(sys)}
	if req.System.Lift != nil {
		L.definitions = definitionsOf(L.N(), req.System.Lift.Definitions)
	}
	x, failed := pointOfRequest(req, L.N()), ""
	for y := range L.over(x, false) {
		if X.IsQuantified() {
			there, err := projection.Dimension(ctx, s, X.And(projection.At(y)).Onto(nil), unheard)
			if err != nil {
				return best, err
			} else if failed = "a condition with a quantifier"; there.Dimension < 0 {
				continue
			}
		}
		best.Point = witness.Numbers(slices.Clone(y))
		break
	}
	if best.Point == nil {
		if failed == "" {
			failed = L.failed(sys, x)
		}
		answer.Notes = []string{"the point is not in the set: it fails " + failed}
		return known(-1, "%s", answer.Notes[0]), nil
	}
	if X.IsQuantified() {
		if X.Set, err = X.Simplified(ctx); err != nil {
			return best, err
		}
	}
	report := s.Meter.Bounds
	if len(L.definitions) > 0 {
		report = func(lower, _ int, chance progress.Chance) { s.Meter.Bounds(lower, len(X.kept()), chance) }
	}
	var germs []search.Result
	for y := range L.over(x, true) {
		y = slices.Clone(y)
		for _, f := range X.added {
			y = append(y, f.AtAlgebraic(y[:L.N()]))
		}
		germ, err := germOf(ctx, s, X.Set, y)
		if err != nil {
			return best, err
		}
		result, err := germ.Onto(ctx, s, X.kept(), report)
		if germs = append(germs, result); err != nil {
			return best, err
		}
	}
	largest := union(germs, "branch")
	best.Dimension, best.Proof = largest.Dimension, largest.Proof
	return best, nil
}

// germOf measures the germ of S at y, unless S has quantifiers.
func germOf(ctx context.Context, s solve.Solver, S logic.Set, y exactPoint) (projection.Germ, error) {
	if S.IsQuantified() {
		return projection.Germ{Set: S, At: y}, nil
	}
	M, _ := S.Matrix()
	g := algebraicGerm{s, search.Dimension, M, y}
	active, possible := g.active(M.Clause)
	if !possible {
		return projection.Germ{Set: S, At: y, Whole: new(known(-1, "a constraint fails near the point"))}, nil
	}
	g = g.of(M.Where(active))
	whole, err := g.dimension(ctx)
	germ := projection.Germ{Set: logic.Of(g.S), At: y, Whole: &whole}
	if err != nil || whole.Dimension <= 0 {
		return germ, err
	}
	if box, rank := g.chart(); whole.Dimension == M.N()-rank {
		germ.Chart = new(M.Zeros(active.Equations...).And(inside(box)))
	}
	return germ, nil
}

// shown returns a set without quantifiers whose points begin with those of the request's system, and one such point. With
// Local that is the given one.
func shown(ctx context.Context, s solve.Solver, req job.Request, given witness.Point) (S semialgebraic.Set, found search.Result, refusal string, err error) {
	switch {
	case req.Local && req.System.Quantified():
		return semialgebraic.Set{Names: req.System.Variables}, search.Result{Point: given}, "", nil
	case req.Local && req.Plot:
		s.Meter = progress.NewMeter(len(req.System.Names()), nil) // these are not the bounds in question
		S, found, err = plain(ctx, s, search.Dimension, req, new(job.Answer))
		return S, found, "", err
	case req.Local:
		return semialgebraic.Of(req.System), search.Result{Point: given}, "", nil
	}
	X := logic.Read(req.System)
	if req.Inner != nil {
		X = X.And(semialgebraic.ClauseOf(X.N, *req.Inner))
	}
	S, whole, err := projection.Part(ctx, s, X)
	switch {
	case err != nil:
	case req.Plot && !whole:
		refusal = "--plot cannot draw a set that needs a universal quantifier"
	default:
		found, err = search.Point(ctx, s, S)
	}
	return S, found, refusal, err
}
