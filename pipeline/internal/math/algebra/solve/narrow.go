package solve

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// Dimension returns the dimension of the complex zeros of I, or some number between it and floor if that is larger.
// It is known to be at most ceiling. The later steps of I are saturations.
func (s Solver) Dimension(ctx context.Context, I Ideal, floor, ceiling int) (int, error) {
	return s.Narrow(ctx, I, func() int { return floor }, ceiling, func(context.Context, int) error { return nil })
}

// Narrow is Dimension for a floor that may rise. It tells of the ceilings on its way.
//
// A basis of I is cheap for sparse systems, and slices are for dense ones. They race.
// Generic slices are drawn modulo the primes, so the answer rests on nothing but those.
func (s Solver) Narrow(ctx context.Context, I Ideal, floor func() int, ceiling int, tell func(context.Context, int) error) (int, error) {
	w := &narrowing{Solver: s, I: I, floor: floor, ceiling: ceiling, tell: tell}
	w.hyperplanes = sync.OnceValue(func() []*flint.Poly { return s.GenericHyperplanes(I, ceiling) })
	var err error
	switch {
	case ceiling <= floor():
	case I.N > budget.DenseVariables || ceiling == 0:
		_, err = w.byBasis(ctx)
	default:
		err = w.byEither(ctx)
	}
	return w.ceiling, err
}

// byEither interrupts the race for the last few slices, which are far cheaper than a basis if the one before was quick.
func (w *narrowing) byEither(ctx context.Context) error {
	race := func() (*int, error) {
		ways := []budget.Entrant[int]{{Cost: budget.BySlices, Run: w.bySlices}, {Cost: budget.ByBasis, Run: w.byBasis}}
		if len(w.I.Steps[0].Generators) <= w.I.N || w.I.IsTiny() || w.I.isSparse() {
			slices.Reverse(ways)
		}
		return budget.Race(ctx, ways...)
	}
	if d, err := race(); err != nil || d != interrupted {
		return err
	}
	d, _, err := budget.Within(ctx, budget.SliceGrowth*min(w.took, budget.BySlices.Turn(0)), w.bySlices)
	if d == nil && err == nil {
		_, err = race()
	}
	return err
}

// interrupted is what bySlices returns when it first comes to the last slices.
var interrupted = new(int)

// A narrowing is the state of Narrow.
type narrowing struct {
	Solver
	I           Ideal
	floor       func() int
	ceiling     int
	tell        func(context.Context, int) error
	hyperplanes func() []*flint.Poly
	// took is the work of the latest slice that was empty.
	took int64
	// closing means that the last slices have been reached.
	closing bool
}

// byBasis starts with the fuel of a whole turn, since what it does in a part of one is lost.
func (w *narrowing) byBasis(ctx context.Context) (*int, error) {
	d, _, err := w.Measure(budget.Insist(ctx, budget.ByBasis.Turn(0)), w.I)
	if err != nil {
		return nil, err
	}
	w.ceiling = d
	return &d, nil
}

// bySlices lowers the ceiling, and leaves it to a basis whether finitely many zeros are none. A generic affine subspace
// of codimension k meets the zeros exactly when their dimension is at least k.
func (w *narrowing) bySlices(ctx context.Context) (_ *int, err error) {
	for w.ceiling > w.floor() {
		if w.ceiling == 0 {
			return nil, nil
		}
		expected, found := max(w.floor(), w.I.N-len(w.I.Steps[0].Generators), 0), unknown
		if !w.closing && w.took > budget.WorthAReplay/2 && w.ceiling-expected <= budget.LastSlices {
			w.closing = true
			return interrupted, nil
		}
		if w.closing && w.ceiling == 1 {
			found, err = w.byCoordinates(ctx)
		}
		if found == unknown && err == nil {
			var took int64
			if found, took, err = w.cut(ctx, budget.Unlimited, w.hyperplanes()[:w.ceiling]...); found == misses {
				w.took = took
			}
		}
		if err != nil || found == unknown {
			return nil, cmp.Or(err, ctx.Err())
		} else if found == meets {
			break
		}
		if w.ceiling--; w.ceiling > w.floor() {
			if err := w.tell(ctx, w.ceiling); err != nil {
				return nil, err
			}
		}
	}
	return &w.ceiling, err
}

// An incidence says whether a subspace meets the zeros. It is unknown if the limit came first.
type incidence uint8

const (
	unknown incidence = iota
	meets
	misses
)

func (w *narrowing) cut(ctx context.Context, limit int64, hyperplanes ...*flint.Poly) (_ incidence, work int64, _ error) {
	return budget.Within(ctx, limit, func(ctx context.Context) (incidence, error) {
		empty, err := w.isEmpty(ctx, w.I.Slice(hyperplanes...), w.took > budget.WorthAReplay)
		if empty {
			return misses, err
		}
		return meets, err
	})
}

// byCoordinates stands for a generic hyperplane, and keeps the equations sparse: the zeros are infinitely many exactly
// when some coordinate takes a generic value on them. It gives up unless each is quicker than the latest slice.
func (w *narrowing) byCoordinates(ctx context.Context) (incidence, error) {
	value := flint.Constant(w.I.N, w.hyperplanes()[0].ConstantTerm())
	for _, x := range flint.Vars(w.I.N) {
		if found, _, err := w.cut(budget.Insist(ctx, w.took), w.took, x.Sub(value)); found != misses || err != nil {
			return found, err
		}
	}
	return misses, nil
}
