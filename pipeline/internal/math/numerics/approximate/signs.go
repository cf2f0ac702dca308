package approximate

import (
	"context"
	"iter"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// Gaussian returns a random vector with this standard deviation.
func Gaussian(stream random.Stream, n int, deviation float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = deviation * stream.NormFloat64()
	}
	return x
}

// Negatives yields points of the unit sphere where the form F seems negative, by descent from random starts.
// It stops early if ctx ends.
func Negatives(ctx context.Context, F *flint.Poly, stream random.Stream) iter.Seq[[]float64] {
	const starts, steps, noise = 16, 60, 1e-13
	return func(yield func([]float64) bool) {
		f, n := NewPoly(F), F.N()
		gradient, nextGradient, next := make([]float64, n), make([]float64, n), make([]float64, n)
		for range starts {
			if budget.Spend(ctx, steps*System{f}.Work()/2) != nil {
				return
			}
			x, step := Gaussian(stream, n, 1), 0.5
			floats.Scale(1/floats.Norm(x, 2), x)
			value, magnitude := f.Gradient(x, gradient)
			for k := 0; k < steps && value > noise*magnitude; k++ {
				floats.AddScaled(gradient, -floats.Dot(gradient, x), x)
				floats.AddScaledTo(next, x, -step/floats.Norm(gradient, 2), gradient)
				floats.Scale(1/floats.Norm(next, 2), next)
				if v, m := f.Gradient(next, nextGradient); v < value {
					x, next, gradient, nextGradient, value, magnitude, step = next, x, nextGradient, gradient, v, m, 1.5*step
				} else {
					step /= 3
				}
			}
			if value < -noise*magnitude && !yield(x) {
				return
			}
		}
	}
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
		P.Equations[0].Gradient(x, gradient)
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
