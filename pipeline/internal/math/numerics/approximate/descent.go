package approximate

import (
	"iter"

	"gonum.org/v1/gonum/floats"

	"realdim/flint"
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
func Negatives(F *flint.Poly, stream random.Stream) iter.Seq[[]float64] {
	const starts, steps, noise = 16, 60, 1e-13
	return func(yield func([]float64) bool) {
		f, n := NewPoly(F), F.N()
		gradient, nextGradient, next := make([]float64, n), make([]float64, n), make([]float64, n)
		for range starts {
			x, step := Gaussian(stream, n, 1), 0.5
			floats.Scale(1/floats.Norm(x, 2), x)
			value, magnitude := f.At(x, gradient)
			for k := 0; k < steps && value > noise*magnitude; k++ {
				floats.AddScaled(gradient, -floats.Dot(gradient, x), x)
				floats.AddScaledTo(next, x, -step/floats.Norm(gradient, 2), gradient)
				floats.Scale(1/floats.Norm(next, 2), next)
				if v, m := f.At(next, nextGradient); v < value {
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
