package approximate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// Hull guesses the linear equations, with short rational coefficients, of the component through a smooth zero x.
// Long strides show its curvature best, but may lead to another component.
func (P *Problem) Hull(ctx context.Context, stream random.Stream, x []float64) (equations []*flint.Poly, err error) {
	for stride := 0.2; stride > 0.01 && equations == nil && err == nil; stride /= 3 {
		equations, err = P.hull(ctx, stream, x, stride)
	}
	return equations, err
}

func (P *Problem) hull(ctx context.Context, stream random.Stream, x []float64, stride float64) (equations []*flint.Poly, err error) {
	const spare, flat, mostBits = 4, 1e-9, 12
	var samples [][]float64
	for tries := 0; len(samples) < P.n+spare; tries++ {
		y := Gaussian(stream, P.n, stride*(1+floats.Norm(x, 2))/math.Sqrt(float64(P.n)))
		floats.Add(y, x)
		outcome, err := P.Solve(ctx, y)
		if err != nil || tries > 2*len(samples)+spare {
			return nil, err
		}
		if outcome == Found {
			samples = append(samples, append(y, 1))
		}
	}
	// The columns after the first r are combinations of those: R₁₁⁻¹·R₁₂ has the coefficients.
	R := mat.NewDense(len(samples), P.n+1, slices.Concat(samples...))
	order, sizes := triangulate(R)
	r := slices.IndexFunc(sizes, func(size float64) bool { return size < flat*(1+floats.Norm(x, 2)) })
	for j := r; r > 0 && j <= P.n; j++ {
		column := mat.Col(nil, j, R)
		blas64.Trsv(blas.NoTrans, blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: r, Stride: P.n + 1, Data: R.RawMatrix().Data},
			blas64.Vector{N: r, Inc: 1, Data: column})
		relation := flint.Rationals(flint.Unit(P.n+1, order[j]))
		for k, c := range column[:r] {
			relation[order[k]] = Near(-c, 1e2*flat)
		}
		if c, den := flint.CommonDenominator(relation); den.BitLen() <= mostBits {
			equations = append(equations, flint.Linear(c[:P.n]).Add(flint.Constant(P.n, c[P.n])))
		}
	}
	return equations, nil
}
