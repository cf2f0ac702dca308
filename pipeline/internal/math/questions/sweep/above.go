package sweep

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A part is the points of an event above the roots of one of its values W, or for nil all of them.
// Conjugate cuts ask the same of it, so it remembers.
type part struct {
	solve.Ideal
	length *int // with multiplicity; −1 if they are infinitely many
	simple *bool
	zeros  *[]solve.RealPoint
}

// part cuts out those points by W², which keeps their tangent spaces, or by inverting the other values if that is less.
func (w sweeper) part(e *event, W *flint.UPoly) *part {
	if len(e.values) == 1 {
		W = nil
	}
	if e.parts[W] != nil {
		return e.parts[W]
	}
	steps, others := slices.Clone(e.Steps), flint.NewUPoly([]*big.Int{big.NewInt(1)})
	for _, u := range e.values {
		if u != W {
			others = others.Mul(u)
		}
	}
	switch last := &steps[len(steps)-1]; {
	case W == nil:
	case 2*W.Degree() <= others.Degree():
		last.Generators = append(slices.Clip(last.Generators), w.inT(W.Mul(W)).Embed(last.Auxiliary, 0))
	default:
		last.Auxiliary++
		n := last.Auxiliary + e.N
		inverse := flint.Var(n, 0).Mul(w.inT(others).Embed(last.Auxiliary, 0)).Sub(flint.Int(n, 1))
		last.Generators = append(flint.EmbedAll(last.Generators, 1, 0), inverse)
	}
	e.parts[W] = &part{Ideal: solve.Ideal{N: e.N, Steps: steps}}
	return e.parts[W]
}

func once[T any](known **T, compute func() (T, error)) (T, error) {
	if *known != nil {
		return **known, nil
	}
	value, err := compute()
	if err == nil {
		*known = &value
	}
	return value, err
}

func (w sweeper) isFinite(ctx context.Context, p *part) (bool, error) {
	length, err := once(&p.length, func() (int, error) {
		d, length, err := w.Solver.Measure(ctx, p.Ideal)
		if d > 0 {
			length = -1
		}
		return length, err
	})
	return length >= 0 && err == nil, err
}

func (w sweeper) isRadical(ctx context.Context, p *part) (bool, error) {
	return once(&p.simple, func() (bool, error) {
		if finite, err := w.isFinite(ctx, p); !finite || *p.length == 0 {
			return finite, err
		}
		points, err := w.Solver.Count(ctx, p.Ideal)
		return points == *p.length, err
	})
}

// holdsAbove tests the points of an event above a cut. It tries the whole event first, which is no new ideal.
func (w sweeper) holdsAbove(ctx context.Context, e *event, c cut, test func(context.Context, *part) (bool, error)) (bool, error) {
	if holds, err := test(ctx, w.part(e, nil)); holds || err != nil {
		return holds, err
	}
	return test(ctx, w.part(e, c.W))
}

// areFinite reports whether the events have finitely many complex points above a cut.
func (w sweeper) areFinite(ctx context.Context, c cut) (bool, error) {
	for _, e := range c.events {
		if e.kind == escape {
			continue
		}
		if finite, err := w.holdsAbove(ctx, e, c, w.isFinite); !finite {
			return false, err
		}
	}
	return true, nil
}

// isSimple reports whether a cut has one event, of a kind, and that has only simple points above it.
func (w sweeper) isSimple(ctx context.Context, c cut, k kind) (bool, error) {
	if len(c.events) > 1 || c.events[0].kind != k {
		return false, nil
	}
	return w.holdsAbove(ctx, c.events[0], c, w.isRadical)
}

// realPoints returns those of an event above a cut, or solve.ErrInfinite.
func (w sweeper) realPoints(ctx context.Context, e *event, c cut) ([]solve.RealPoint, error) {
	p := w.part(e, c.W)
	zeros, err := once(&p.zeros, func() ([]solve.RealPoint, error) { return w.RealPoints(ctx, p.Ideal) })
	interval := semialgebraic.Clause{Inequalities: Above(c.Root, w.S.N(), w.t).Inequalities}
	return slices.DeleteFunc(slices.Clone(zeros), func(x solve.RealPoint) bool { return !interval.Holds(x.Sign) }), err
}
