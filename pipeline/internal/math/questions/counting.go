package questions

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A refusal is an error that says why a request has no answer.
type refusal string

func (r refusal) Error() string { return string(r) }

// refused moves a refusal into the answer.
func refused(answer *job.Answer, err error) error {
	if r := refusal(""); errors.As(err, &r) || errors.Is(err, count.ErrTooMany) {
		answer.Refusal, err = err.Error(), nil
	}
	return err
}

// counted adds the number of solutions, and the solutions if they were asked for, to the answer that has the dimension.
func counted(ctx context.Context, s solve.Solver, req job.Request, result search.Result, answer *job.Answer) error {
	if result.Dimension != 0 {
		if result.Dimension < 0 {
			answer.Count = new(big.Int)
		}
		return nil
	}
	known := new(big.Int)
	atLeast := func(k *big.Int) {
		if k.Cmp(known) > 0 {
			known = new(big.Int).Set(k)
			s.Meter.Partial(job.Answer{Counted: job.Counted{Count: known}})
		}
	}
	atLeast(big.NewInt(1))
	F, err := solutions(ctx, s, req, result.Tree, atLeast)
	if err != nil || F == nil {
		return refused(answer, err)
	}
	proof := result.Proof.Then(F.Proof.Under("the number of solutions is %d", F.Count))
	answer.Count, answer.Explanation, answer.RestsOn = F.Count, proof.Lines(), proof.Chance().Kinds()
	if atLeast(F.Count); req.Solutions {
		answer.Solutions, err = F.enclose(ctx, s, req.Digits)
	}
	answer.Stats = s.Meter.Stats()
	return refused(answer, err)
}

// A finite set has its points, one for each of the author's, and the way to read them.
type finite struct {
	count.Solutions
	S semialgebraic.Set
	reading
}

// solutions counts a request's set, whose dimension is 0. It returns nil if an angle makes that set infinite.
func solutions(ctx context.Context, s solve.Solver, req job.Request, tree *search.Tree, atLeast count.AtLeast) (*finite, error) {
	if hides(req) {
		return projectedSolutions(ctx, s, req)
	}
	S, lift := semialgebraic.Of(req.System), req.System.Lift
	if req.Inner == nil {
		return solutionsOf(ctx, s, S, lift, tree, atLeast)
	}
	inner, err := solutionsOf(ctx, s, S.And(semialgebraic.ClauseOf(S.N(), *req.Inner)), lift, nil, atLeast)
	if inner == nil || err != nil {
		return nil, err
	}
	outer, err := solutionsOf(ctx, s, S, lift, nil, nil)
	if err == nil && (outer == nil || outer.Count.Cmp(inner.Count) != 0) {
		err = refusal(fmt.Sprintf("there are at least %d solutions, and another is too close to a limit to tell on which side: move the limit", inner.Count))
	}
	return inner, err
}

func solutionsOf(ctx context.Context, s solve.Solver, S semialgebraic.Set, lift *system.Lift, tree *search.Tree, atLeast count.AtLeast) (*finite, error) {
	lift, endless, err := withoutEndlessSpans(ctx, s, S, lift)
	if endless || err != nil {
		return nil, err
	}
	T, lift, err := unwound(S, lift, -1)
	if err != nil {
		return nil, err
	} else if T.N() > S.N() {
		tree = nil
	}
	X, err := count.Of(ctx, s, T, tree, atLeast)
	return &finite{X, T, reading{Lift: lift}}, err
}

// withoutEndlessSpans reports whether a point of S has an angle in a span with one end, and so is infinitely many of the
// author's. If none has, it returns the lift in which those spans are empty.
func withoutEndlessSpans(ctx context.Context, s solve.Solver, S semialgebraic.Set, lift *system.Lift) (_ *system.Lift, endless bool, _ error) {
	if lift == nil {
		return nil, false, nil
	}
	short := *lift
	short.Angles = slices.Clone(lift.Angles)
	for i, a := range lift.Angles {
		short.Angles[i].Spans = slices.Clone(a.Spans)
		for k, span := range a.Spans {
			if !isUnbounded(span) || hasNoLimits(a) {
				continue
			}
			if found, err := search.Dimension(ctx, s, S.And(inCell(a, k, S.N())), nil); found.Dimension >= 0 || err != nil {
				return nil, err == nil, err
			}
			short.Angles[i].Spans[k] = system.Span{Low: new(big.Rat), High: new(big.Rat), LowOpen: true, HighOpen: true}
		}
	}
	return &short, false, nil
}

// enclose returns a box around each solution, as for a single point, sorted by the first side that tells them apart.
func (F *finite) enclose(ctx context.Context, s solve.Solver, digits int) ([][]job.Interval, error) {
	defer s.Meter.Phase("the solutions")()
	points, err := F.List()
	if err != nil {
		return nil, err
	}
	boxes := make([][]job.Interval, len(points))
	for k := range points {
		if points[k], err = withExactRationals(ctx, F.S, points[k]); err != nil {
			return nil, err
		} else if boxes[k], err = F.narrow(ctx, F.S, points[k], digits); err != nil {
			return nil, err
		}
	}
	// The solutions are distinct, so their boxes come apart.
	for ; ; digits *= 2 {
		clusters := count.Clusters(boxes)
		if len(clusters) == len(boxes) {
			sorted := make([][]job.Interval, len(boxes))
			for k, cluster := range clusters {
				sorted[k] = boxes[cluster[0]]
			}
			return sorted, nil
		}
		for _, cluster := range slices.DeleteFunc(clusters, func(cluster []int) bool { return len(cluster) == 1 }) {
			for _, k := range cluster {
				if boxes[k], err = F.narrow(ctx, F.S, points[k], 2*digits+8); err != nil {
					return nil, err
				}
			}
		}
	}
}

// withExactRationals returns the same point, with its rational coordinates exact, up to a height far above the input's.
// A narrow side that holds a much simpler rational than it should is compared with that.
func withExactRationals(ctx context.Context, S semialgebraic.Set, w witness.Point) (witness.Point, error) {
	const spare = 64
	bits := 512
	for _, f := range S.Polynomials() {
		bits = max(bits, 8*f.Bits())
	}
	box, err := w.Box(ctx, bits)
	if err != nil {
		return nil, err
	}
	values := make([]*big.Rat, len(box))
	for i, side := range box {
		if q := flint.Simplest(side.Low, side.High); side.Low.Cmp(side.High) != 0 && 2*q.Denom().BitLen() < bits-spare {
			if sign, err := w.Sign(ctx, flint.Var(len(box), i).Minus(q)); err != nil {
				return nil, err
			} else if sign == 0 {
				values[i] = q
			}
		}
	}
	fix, forget := flint.Fix(values), flint.Map{M: len(box), Denominator: big.NewInt(1)}
	if fix.M == len(box) {
		return w, nil
	}
	for i, x := range flint.Vars(len(box)) {
		if values[i] == nil {
			forget.Images = append(forget.Images, x)
		}
	}
	return w.Mapped(forget).Mapped(fix), nil
}
