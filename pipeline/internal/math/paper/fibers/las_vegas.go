package fibers

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
)

// LasVegas returns the dimension of a real algebraic set, by Algorithm 5. No choice has to be generic: each is checked,
// and drawn again if it fails.
func LasVegas(ctx context.Context, s solve.Solver, p Problem) (Result, error) {
	return newRecursion(s, p.Report).runLasVegas(ctx, p)
}

func (r recursion) runLasVegas(ctx context.Context, p Problem) (Result, error) {
	r.lasVegas = true
	V, proof, err := r.prepare(ctx, p, sign.Certificates)
	if err != nil {
		return Result{}, err
	}
	result, err := r.dimensionLasVegas(ctx, V, p.Floor, p.Ceiling)
	return Result{result.Dimension, proof.Then(result.Proof)}, err
}

// dimensionLasVegas is Dim_LV. It takes n functions with finite common fibers, so that one of them is not constant on a
// largest piece of V: n independent linear forms, or the distances to n affinely independent centres.
// The first is the one that tested emptiness.
func (r recursion) dimensionLasVegas(ctx context.Context, V variety, floor, ceiling int) (Result, error) {
	return r.begin(ctx, V, floor, ceiling, func(first fibration, centre, e []*big.Int, best *Result, upper int) (err error) {
		for i, f := 0, first; ; i++ {
			if err = r.overFibers(ctx, f, best, floor, upper, recursion.dimensionLasVegas); err != nil || best.Dimension >= upper || i == V.n-1 {
				return err
			}
			// These functions are special, and their limit points may be infinitely many.
			f = first.special(i, centre)
			Z, err := r.limitCriticalValues(ctx, f.V, f.h, e, r.Values)
			if err != nil {
				return err
			}
			f.Z = cutsAtRoots(Z)
		}
	})
}

// special returns the i-th of the n − 1 functions that go with f's: the coordinate x_i, or the distance to the centre
// moved by one along it.
func (f fibration) special(i int, centre []*big.Int) fibration {
	n := f.V.n
	if f.V.sphere == nil {
		moved := flint.Unit(n, i)
		for j := range moved {
			moved[j].Add(moved[j], centre[j])
		}
		return fibration{V: f.V, h: flint.SquaredDistance(moved)}
	}
	x := flint.Vars(n)
	x[i], x[n-1] = x[n-1], x[i]
	return fibration{V: f.V.pull(flint.Map{M: n, Images: x, Denominator: big.NewInt(1)}), h: f.h}
}
