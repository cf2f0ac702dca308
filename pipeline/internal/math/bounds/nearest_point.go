package bounds

import (
	"context"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// nearestPoint finds what floats miss. Let the s equations have complex dimension n − s, and let Lagrange's system for
// the distance to a centre have finitely many solutions. Its multipliers are then unique, so at a real solution the
// Jacobian has rank s, and dim V = n − s. If there is none, the point of V nearest to the centre would be singular.
// So V is empty if it has no singular point; with one, as on the cusp y² = x³, nothing follows.
func (V *node) nearestPoint(ctx context.Context) error {
	s, stream := len(V.F), V.Random("centre", V.F)
	if V.complex != V.n-s {
		return nil
	}
	critical := V.ideal().Eliminate(s, solve.Lagrange(V.F, flint.SquaredDistance(stream.Vector(V.n, 5)))...)
	if d, _, err := V.Measure(ctx, critical); d > 0 || err != nil {
		return err
	}
	solved := false
	points, err := solve.Try(ctx, budget.Limit{Primes: manyPrimes, Time: time.Hour}, func(ctx context.Context) ([]solve.RealPoint, error) {
		points, err := V.RealPoints(ctx, critical)
		solved = err == nil
		return points, err
	})
	if !solved {
		return err
	}
	if len(points) > 0 {
		V.say(progress.RandomPrimes, "a critical point of a distance is real, and the Jacobian has full rank there, so at least %d", V.complex)
		V.atLeast(V.complex, algebraic(points[0]))
		return nil
	}
	smooth, err := V.IsSmooth(ctx, V.n, V.F)
	if smooth {
		V.say(progress.RandomPrimes, "the complex solutions are smooth and no critical point of a distance is real, so the set is empty")
		V.atMost(-1)
	}
	return err
}
