package fibers

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/paper/lagrange"
)

// cuts is all that the recursion needs of Z: for each member a simple rational above it and below the next.
type cuts []*big.Rat

func cutsAtRoots(Z []solve.Root) cuts {
	if len(Z) == 0 {
		return nil
	}
	return append(solve.Separators(Z), Z[len(Z)-1].Beyond(1))
}

func cutsAtIntervals(Z []solve.Interval) (ts cuts) {
	for i, z := range Z {
		if i+1 < len(Z) {
			ts = append(ts, solve.Interval{Low: z.High, High: Z[i+1].Low}.Inner())
		} else {
			ts = append(ts, z.Above())
		}
	}
	return ts
}

// separatingCuts cuts at the values of h at the real limit points, so nowhere exactly when V is empty. It refuses an h
// that does not tell those points apart.
func (r recursion) separatingCuts(ctx context.Context, V variety, h *flint.Poly, e []*big.Int) (cuts, error) {
	if V.smooth {
		if Z, ok, err := lagrange.Values(ctx, r.Solver, V.equations(), h); ok || err != nil {
			return cutsAtIntervals(Z), err
		}
	}
	Z, err := r.limitCriticalValues(ctx, V, h, e, r.SeparatingValues)
	return cutsAtRoots(Z), err
}

// samples returns a point of each component of R \ Z that h(V) can reach, the simplest first.
// Z holds the least value of h on V, and the greatest if V is compact.
func (Z cuts) samples(compact bool) []*big.Rat {
	ts := slices.Clone(Z)
	if compact && len(ts) > 0 {
		ts = ts[:len(ts)-1]
	}
	slices.SortStableFunc(ts, func(a, b *big.Rat) int { return a.Denom().Cmp(b.Denom()) })
	return ts
}
