package fibers

import (
	"context"
	"errors"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
)

// Point returns a real zero of p.F, which must have one: the zero nearest to a generic centre is a limit point.
func Point(ctx context.Context, s solve.Solver, p Problem) (solve.RealPoint, error) {
	r, V := newRecursion(s, nil), variety{n: p.N, F: distinct(p.F)}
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
