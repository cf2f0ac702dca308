package solve

import (
	"context"
	"sync"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// Dimension returns the dimension of the complex zeros of I, or some number between it and floor if that is larger.
// It is known to be at most ceiling. The later steps of I are saturations.
func (s Solver) Dimension(ctx context.Context, I Ideal, floor, ceiling int) (int, error) {
	return s.Narrow(ctx, I, func() int { return floor }, ceiling, func(int) error { return nil })
}

// Narrow is Dimension for a floor that may rise. It tells of the ceilings on its way.
//
// A basis of I is cheap for sparse systems, and slices are for dense ones. They take turns on a growing clock.
// Generic slices are drawn modulo the primes, so the answer rests on nothing but those.
func (s Solver) Narrow(ctx context.Context, I Ideal, floor func() int, ceiling int, tell func(ceiling int) error) (int, error) {
	w := &narrowing{Solver: s, I: I, floor: floor, ceiling: ceiling, tell: tell}
	w.hyperplanes = sync.OnceValue(func() []*flint.Poly { return s.GenericHyperplanes(I, ceiling) })
	basisNext := len(I.Steps[0].Generators) <= I.N || I.IsTiny() || I.isSparse()
	for clock, tries := budget.BasisOrSlices, 0; w.ceiling > floor(); basisNext = !basisNext {
		var exact bool
		var err error
		switch {
		case I.N > budget.DenseVariables || w.ceiling == 0:
			exact, err = w.byBasis(ctx)
		case basisNext:
			exact, err = Try(ctx, clock, w.byBasis)
		default:
			exact, err = w.bySlices(ctx, clock)
		}
		if exact || err != nil {
			return w.ceiling, err
		}
		if tries++; tries%2 == 0 {
			clock.Time *= 3
		}
	}
	return w.ceiling, nil
}

// A narrowing is the state of Narrow.
type narrowing struct {
	Solver
	I           Ideal
	floor       func() int
	ceiling     int
	tell        func(int) error
	hyperplanes func() []*flint.Poly
	// took is the time of the latest slice that was empty.
	took time.Duration
}

func (w *narrowing) byBasis(ctx context.Context) (exact bool, _ error) {
	d, _, err := w.Measure(ctx, w.I)
	if err == nil {
		w.ceiling = d
	}
	return true, err
}

// bySlices lowers the ceiling while each slice ends in time. A generic affine subspace of codimension k meets the zeros
// exactly when their dimension is at least k.
func (w *narrowing) bySlices(ctx context.Context, clock budget.Limit) (exact bool, err error) {
	for w.ceiling > max(w.floor(), 0) {
		limit := clock
		// The last few slices are far cheaper than a basis, if the one before was quick.
		if expected := max(w.floor(), w.I.N-len(w.I.Steps[0].Generators), 0); w.ceiling-expected <= budget.LastSlices {
			limit.Time = max(clock.Time, budget.SliceGrowth*min(w.took, clock.Time))
		}
		found, start := unknown, budget.Clock(ctx)
		if w.ceiling == 1 && limit.Time > clock.Time {
			found, err = w.byCoordinates(ctx)
		}
		if found == unknown && err == nil {
			found, err = w.cut(ctx, limit, w.hyperplanes()[:w.ceiling]...)
		}
		if found != misses || err != nil {
			return found == meets, err
		}
		w.took = budget.Clock(ctx) - start
		if w.ceiling--; w.ceiling > w.floor() {
			if err := w.tell(w.ceiling); err != nil {
				return false, err
			}
		}
	}
	return false, nil
}

// An incidence says whether a subspace meets the zeros. It is unknown if the limit came first.
type incidence uint8

const (
	unknown incidence = iota
	meets
	misses
)

func (w *narrowing) cut(ctx context.Context, limit budget.Limit, hyperplanes ...*flint.Poly) (incidence, error) {
	return Try(ctx, limit, func(ctx context.Context) (incidence, error) {
		empty, err := w.isEmpty(ctx, w.I.Slice(hyperplanes...), w.took > budget.WorthAReplay)
		if empty {
			return misses, err
		}
		return meets, err
	})
}

// byCoordinates stands for a generic hyperplane, and keeps the equations sparse: the zeros are infinitely many exactly
// when some coordinate takes a generic value on them. It gives up unless each is well quicker than the latest slice.
func (w *narrowing) byCoordinates(ctx context.Context) (incidence, error) {
	value := flint.Constant(w.I.N, w.hyperplanes()[0].ConstantTerm())
	for _, x := range flint.Vars(w.I.N) {
		if found, err := w.cut(ctx, budget.Limit{Time: w.took / 2}, x.Sub(value)); found != misses || err != nil {
			return found, err
		}
	}
	return misses, nil
}
