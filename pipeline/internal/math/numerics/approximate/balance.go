package approximate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/newton"
)

// Balance moves x towards a zero of the equations in the positive orthant, if many variables are known to be positive.
// It works with the logarithms of the variables and of the two sides of each equation, on which a monomial is linear. So
// a zero whose coordinates differ by orders of magnitude, such as a steady state of reactions, is as near as any.
// It may leave x anywhere.
func (P *Problem) Balance(ctx context.Context, x []float64) error {
	positive := slices.DeleteFunc(Indices(P.n), func(j int) bool { return P.high[j] <= 0 || x[j] == 0 })
	if known := slices.DeleteFunc(slices.Clone(positive), func(j int) bool { return P.low[j] < 0 }); 5*len(known) <= P.n {
		return nil
	}
	var left, right System
	for _, f := range P.Equations {
		left, right = append(left, f.side(1)), append(right, f.side(-1))
	}
	y, others, rates := slices.Clone(x), make([]float64, P.n), slices.Repeat([]float64{1}, P.n)
	for _, j := range positive {
		y[j] = math.Log(math.Abs(x[j]))
	}
	place := func(y []float64) {
		copy(x, y)
		for _, j := range positive {
			x[j] = math.Exp(y[j])
			rates[j] = x[j]
		}
	}
	defer place(y)
	_, err := P.whole().pattern.Solve(func(y, r []float64, slopes [][]float64) bool {
		place(y)
		for i := range P.Equations {
			a, _ := left[i].At(x, slopes[i])
			b, _ := right[i].At(x, others[:len(slopes[i])])
			r[i] = math.Log(a / b)
			for k, j := range left[i].Support {
				slopes[i][k] = (slopes[i][k]/a - others[k]/b) * rates[j]
			}
		}
		return floats.Norm(r, math.Inf(1)) < 1e3*noise
	}, y, newton.Options{Scale: 10, Spend: Spending(ctx, slices.Concat(left, right))})
	return err
}

// side returns the sum of the terms of f whose coefficients have a sign.
func (f Poly) side(sign float64) Poly {
	f.coefficients = slices.Clone(f.coefficients)
	for t, c := range f.coefficients {
		f.coefficients[t] = max(sign*c, 0)
	}
	return f
}
