// Package lagrange encloses the real critical values of a function on a smooth complete intersection, with no lift to Q.
//
// The critical points are guessed by following paths in floats, and certified one by one in ball arithmetic. None is
// missing once they are as many as Bézout's theorem allows, or as a Gröbner basis counts modulo primes.
package lagrange

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
)

// Values returns narrow, disjoint and increasing intervals, each around the value of h at one real critical point on
// the zeros of F. If ok, there is no other real one. It is not ok where a lift is cheaper, if critical points are
// multiple or share a value, or if floats do not find them all.
func Values(ctx context.Context, s solve.Solver, F []*flint.Poly, h *flint.Poly) (values []solve.Interval, ok bool, err error) {
	P := problem{F, h}
	bezout := P.bezout()
	if len(F) >= h.N() || bezout <= budget.FewPaths || bezout > budget.MostPaths {
		return nil, false, nil
	}
	paths, count := int(bezout), int(bezout)
	var points []point
	for pass := range budget.Passes {
		// The basis costs more than the paths, so dense equations get one pass without it.
		if pass == 0 && !P.isDense() || pass == 1 && P.isDense() {
			L := P.lagrangian()
			d, length, err := s.Measure(ctx, solve.Of(L.N(), L.Gradient()...))
			if count = length; d != 0 || count <= budget.FewPaths || paths > budget.PathsForAPoint*count || err != nil {
				return nil, false, err
			}
		}
		if weight(points) < count {
			found, err := P.points(ctx, s, pass, paths)
			if err != nil {
				return nil, false, err
			}
			points = disjoint(append(points, found...))
		}
		if weight(points) == count {
			s.Meter.Degree(count)
			return realValues(points), true, nil
		}
	}
	return nil, false, nil
}

// A point is a simple critical point x, with Low ≤ 2^scale·h(Re x) ≤ High. If it is not Real, it stands for its
// conjugate too.
type point struct {
	Low, High *big.Int
	Real      bool
}

const scale = 64

// disjoint keeps points whose intervals do not meet. No two of them are equal or conjugate.
func disjoint(points []point) (kept []point) {
	slices.SortStableFunc(points, func(a, b point) int { return a.High.Cmp(b.High) })
	for _, p := range points {
		if len(kept) == 0 || kept[len(kept)-1].High.Cmp(p.Low) < 0 {
			kept = append(kept, p)
		}
	}
	return kept
}

func weight(points []point) int { return 2*len(points) - len(realValues(points)) }

func realValues(points []point) (values []solve.Interval) {
	for _, p := range points {
		if p.Real {
			values = append(values, solve.Interval{Low: flint.Dyadic(p.Low, -scale), High: flint.Dyadic(p.High, -scale)})
		}
	}
	return values
}

// points returns those that one pass certifies.
func (P problem) points(ctx context.Context, s solve.Solver, pass, paths int) ([]point, error) {
	defer s.Meter.Phase("path tracking")()
	var batches []batch
	for first := 0; first < paths; first += batchSize {
		batches = append(batches, batch{P, s.Seed, pass, first})
	}
	found, err := pointsTask.RunAll(budget.Insist(ctx, budget.Second), s.Runner, batches)
	return slices.Concat(found...), err
}

// A batch asks for the ends of batchSize paths, from the First on. Each pass has its own homotopy, and is more careful
// than the last.
type batch struct {
	Problem     problem
	Seed        uint64
	Pass, First int
}

const batchSize = 64

var pointsTask = budget.Define("lagrange/points", func(ctx context.Context, b batch) (points []point, _ error) {
	const mostBits = 160
	P := b.Problem
	L := P.lagrangian()
	guesses, err := P.guesses(ctx, b)
	if err := cmp.Or(err, budget.Spend(ctx, len(guesses)*(2*L.Len()+L.N()*L.N()*L.N()/2))); err != nil {
		return nil, err
	}
	for _, x := range L.CriticalPoints(guesses, mostBits) {
		if x == nil {
			continue
		}
		if low, high, finite := P.H.Ball(x.Re[len(P.F):], 2*mostBits).Bounds(); finite {
			points = append(points, point{floor(low), new(big.Int).Add(floor(high), big.NewInt(1)), x.Sign != 0})
		}
	}
	return points, nil
})

// floor rounds 2^scale·x down.
func floor(x *big.Rat) *big.Int {
	scaled := new(big.Int).Lsh(x.Num(), scale)
	return scaled.Div(scaled, x.Denom())
}
