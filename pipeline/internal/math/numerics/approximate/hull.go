package approximate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	// Gauss–Jordan with complete pivoting leaves a relation for each column without a pivot.
	var pivots []int
	for r := range samples {
		row, column, size := -1, -1, flat*(1+floats.Norm(x, math.Inf(1)))
		for i := r; i < len(samples); i++ {
			for j, a := range samples[i] {
				if math.Abs(a) > size {
					row, column, size = i, j, math.Abs(a)
				}
			}
		}
		if row < 0 {
			break
		}
		samples[r], samples[row], pivots = samples[row], samples[r], append(pivots, column)
		floats.Scale(1/samples[r][column], samples[r])
		for i := range samples {
			if i != r {
				floats.AddScaled(samples[i], -samples[i][column], samples[r])
			}
		}
	}
	for j := range P.n + 1 {
		if slices.Contains(pivots, j) {
			continue
		}
		relation := flint.Rationals(flint.Unit(P.n+1, j))
		for r, column := range pivots {
			relation[column] = Near(-samples[r][j], 1e2*flat)
		}
		if c, den := flint.CommonDenominator(relation); den.BitLen() <= mostBits {
			equations = append(equations, flint.Linear(c[:P.n]).Add(flint.Constant(P.n, c[P.n])))
		}
	}
	return equations, nil
}

// BothSigns looks for a point where f > 0 and one where f < 0, on the two sides of an approximate zero. It checks them.
func BothSigns(ctx context.Context, f *flint.Poly, stream random.Stream) (positive, negative []*big.Rat, err error) {
	const starts = 3
	P, gradient := NewProblem(f.N(), []*flint.Poly{f}, nil), make([]float64, f.N())
	for k := range starts {
		x := P.Start(stream, k)
		if outcome, err := P.Solve(ctx, x); err != nil {
			return nil, nil, err
		} else if outcome != Found {
			continue
		}
		P.Equations[0].At(x, gradient)
		steepest := floats.Norm(gradient, math.Inf(1))
		for bits := 2; bits < 40 && steepest > 0 && steepest < math.Inf(1); bits *= 2 {
			beside := func(side float64) (y []*big.Rat) {
				for j := range x {
					y = append(y, new(big.Rat).SetFloat64(math.Ldexp(math.Round(math.Ldexp(x[j], 2*bits)+math.Ldexp(side*gradient[j]/steepest, bits)), -2*bits)))
				}
				return y
			}
			if positive, negative = beside(1), beside(-1); f.At(positive).Sign() > 0 && f.At(negative).Sign() < 0 {
				return positive, negative, nil
			}
		}
	}
	return nil, nil, nil
}
