package fibers

import (
	"context"
	"errors"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/solve"
)

// Point returns a real zero of p.F, which must have one: the zero nearest to a generic centre is a limit point.
func Point(ctx context.Context, s solve.Solver, p Problem) (solve.RealPoint, error) {
	r, V := newRecursion(s, nil), variety{n: p.N, F: distinct(p.F), vanishing: p.Vanishing}
	for bits := smallBits; bits <= 2*genericBits; bits *= 2 {
		h := flint.SquaredDistance(r.draw("centre", V, 0, V.n, bits))
		for _, J := range V.limitPoints(h, r.draw("e", V, bits, len(V.F), genericBits), false) {
			points, err := s.RealPoints(ctx, J)
			if len(points) > 0 {
				return points[0], err
			}
			if err != nil && !errors.Is(err, solve.ErrInfinite) {
				return solve.RealPoint{}, err
			}
		}
	}
	return solve.RealPoint{}, errors.New("no limit point is real, though the set is not empty")
}

// SmallRadius returns a t > 0 below every positive limit critical value of |x|² on the real zeros of p.F. The zeros have
// the same dimension on all spheres |x|² = t′ with 0 < t′ ≤ t. With checked, that depends on no generic choice.
func SmallRadius(ctx context.Context, s solve.Solver, p Problem, checked bool) (*big.Rat, error) {
	r, V := newRecursion(s, nil), variety{n: p.N, F: distinct(p.F), vanishing: p.Vanishing}
	r.lasVegas = checked
	e, err := r.perturbation(ctx, V)
	if err != nil {
		return nil, err
	}
	Z, err := r.limitCriticalValues(ctx, V, flint.SquaredDistance(flint.Zeros(V.n)), e, r.Values)
	if err != nil {
		return nil, err
	}
	return Below(Z), nil
}

// Below returns a power of 4 in (0, 1] that is less than every positive root.
func Below(Z []solve.Root) *big.Rat {
	t := big.NewRat(1, 1)
	for _, z := range Z {
		if z.Low.Sign() <= 0 && z.High.Sign() >= 0 && z.W.SignAt(new(big.Rat)) == 0 {
			continue
		}
		for bits := 1; z.Low.Sign() <= 0 && z.High.Sign() > 0; bits *= 2 {
			z = z.Refined(bits)
		}
		for z.Low.Sign() > 0 && t.Cmp(z.Low) >= 0 {
			t.Quo(t, big.NewRat(4, 1))
		}
	}
	return t
}
