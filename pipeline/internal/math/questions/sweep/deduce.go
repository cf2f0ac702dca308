package sweep

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// A cut is a value of t, with the fibers on its two sides, and events that may lie above it.
type cut struct {
	solve.Root
	left, right cells.Fiber
	events      []*event
}

// A deduction finds the fiber at a cut without solving it, which is singular and over a large field. It gives no proof if
// its hypothesis fails.
type deduction func(context.Context, cut) (cells.Fiber, progress.Proof, error)

// deduce tries the deductions, the cheapest first.
func (w sweeper) deduce(ctx context.Context, c cut) (fiber cells.Fiber, proof progress.Proof, err error) {
	deductions := []deduction{w.excluded}
	c.events = slices.DeleteFunc(slices.Clone(c.events), func(e *event) bool { return !slices.Contains(e.values, c.W) })
	if len(c.events) > 0 {
		deductions = append(deductions, w.byClosure, w.byFolds, w.besideEmpty, w.byCrossings, w.bySurvivor)
	}
	for _, d := range deductions {
		fiber, proof, err = d(ctx, c)
		if errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
			proof, err = nil, nil
		}
		if proof != nil || err != nil {
			break
		}
	}
	return fiber, proof, err
}

// signAt returns the sign at a cut of a polynomial in t.
func signAt(g *flint.Poly, at solve.Root) int {
	u := g.Univariate()
	if u.Degree() < 0 || u.GCD(at.W).Degree() > 0 {
		return 0
	}
	for bits := 32; ; bits *= 2 {
		at = at.Refined(bits)
		if sign := u.Ball(flint.NewBall(at.Low, at.High, 2*bits), 2*bits).Sign(); sign != 0 {
			return sign
		}
	}
}

// involvesX reports whether a polynomial has a variable other than t.
func (w sweeper) involvesX(g *flint.Poly) bool { return g.Degree() > 0 && !w.isInT(g) }

// excluded: the conditions on t alone may leave nothing.
func (w sweeper) excluded(_ context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	if w.S.Satisfied(func(g *flint.Poly, r system.Relation) bool { return w.involvesX(g) || r.Holds(signAt(g, c.Root)) }) {
		return cells.Fiber{}, nil, nil
	}
	return w.Empty(), progress.Say(0, "a condition on %s fails", w.S.Names[w.t]), nil
}

// byClosure: if S is closed near the cut and t is proper, then points on one side have a limit. If the events are
// finite, and the other side is empty or both are finite, the fiber is finite too.
func (w sweeper) byClosure(ctx context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	low, high := min(c.left.Dimension, c.right.Dimension), max(c.left.Dimension, c.right.Dimension)
	if w.Count || w.proper == nil || high < 0 || low >= 0 && high > 0 {
		return cells.Fiber{}, nil, nil
	}
	for g, r := range w.S.Atoms() {
		if !r.Holds(0) && (w.involvesX(g) || signAt(g, c.Root) == 0) {
			return cells.Fiber{}, nil, nil
		}
	}
	if finite, err := w.areFinite(ctx, c); !finite {
		return cells.Fiber{}, nil, err
	}
	return cells.Fiber{}, progress.Say(rule.Lucky, "it holds the limits of the points beside it, and all its points are critical or isolated"), nil
}

// byFolds: at a simple critical point the zeros are a manifold, and t is a Morse function on it. Among finite fibers
// that is a fold, where two points on one side become one. So the count is the mean of those on the two sides.
func (w sweeper) byFolds(ctx context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	if c.left.Dimension > 0 || c.right.Dimension > 0 {
		return cells.Fiber{}, nil, nil
	}
	if simple, err := w.isSimple(ctx, c, critical); !simple || err != nil {
		return cells.Fiber{}, nil, err
	}
	proof := progress.Say(rule.Lucky, "each of its critical points is a fold, where two points on one side become one")
	if !w.Count {
		return cells.Fiber{Dimension: max(c.left.Dimension, c.right.Dimension)}, proof, nil
	}
	return c.mean(0), proof, nil
}

// mean is the fiber with half as many points as the two sides and some excess have together.
func (c cut) mean(excess int) cells.Fiber {
	sum := new(big.Int).Add(c.left.Count, c.right.Count)
	return cells.Finite(sum.Rsh(sum.Add(sum, big.NewInt(int64(excess))), 1))
}

// besideEmpty: if the fibers on one side are empty, all points of this one are in events.
func (w sweeper) besideEmpty(ctx context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	if c.left.Dimension >= 0 && c.right.Dimension >= 0 {
		return cells.Fiber{}, nil, nil
	}
	var points []witness.Point
	for _, e := range c.events {
		if e.kind == escape {
			continue
		}
		zeros, err := w.realPoints(ctx, e, c)
		if err != nil {
			return cells.Fiber{}, nil, err
		}
		for _, x := range zeros {
			if (w.Count || points == nil) && w.S.Where(e.rest).Holds(x.Sign) {
				points = append(points, witness.Algebraic(x))
			}
		}
	}
	points, err := count.Distinct(ctx, points)
	return w.finite(len(points)), progress.Say(rule.Lucky, "the fibers on one side are empty, so its points are among finitely many critical ones"), err
}

// byCrossings: where a branch of a curve crosses the zeros of g, and nothing else happens, g has one sign on each side.
// So the formula tells what that branch adds to the three counts, and every other branch adds the same to each.
func (w sweeper) byCrossings(ctx context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	e := c.events[0]
	if !w.Count || e.crossed == nil || c.left.Count == nil || c.right.Count == nil {
		return cells.Fiber{}, nil, nil
	}
	if simple, err := w.isSimple(ctx, c, boundary); !simple || err != nil {
		return cells.Fiber{}, nil, err
	}
	zeros, err := w.realPoints(ctx, e, c)
	excess := 0
	for _, x := range zeros {
		for side, weight := range map[int]int{-1: -1, 0: 2, 1: -1} {
			if e.rest.Holds(func(g *flint.Poly) int { return signBeside(g, e.crossed, side, x) }) {
				excess += weight
			}
		}
	}
	return c.mean(excess), progress.Say(rule.Lucky, "it differs from the fibers beside it by %s where a branch crosses a boundary", rule.Count(len(zeros), "point")), err
}

// signBeside returns the sign of g near x, where one factor has a given sign and the others have theirs at x.
func signBeside(g, factor *flint.Poly, side int, x solve.RealPoint) int {
	if g.IsZero() {
		return 0
	} else if cofactor, divides := g.Quo(factor); divides {
		return side * signBeside(cofactor, factor, side, x)
	}
	return x.Sign(g)
}
