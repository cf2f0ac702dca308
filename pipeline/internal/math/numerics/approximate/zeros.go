package approximate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
)

// A System is a list of equations in the same variables.
type System []Poly

// NewSystem rounds each polynomial.
func NewSystem(F []*flint.Poly) System {
	S := make(System, len(F))
	for i, f := range F {
		S[i] = NewPoly(f)
	}
	return S
}

// weights makes the equations comparable near x: each is divided by the size that its terms have around there.
func (S System) weights(x []float64) []float64 {
	weights := make([]float64, len(S))
	for i := range S {
		weights[i] = 1 / S[i].size(x)
	}
	return weights
}

// linearize writes the weighted Jacobian and residuals at x into the first rows of J and r.
func (S System) linearize(x, weights []float64, J *mat.Dense, r []float64) {
	for i, f := range S {
		value, _ := f.At(x, J.RawRowView(i))
		r[i] = value * weights[i]
		floats.Scale(weights[i], J.RawRowView(i))
	}
}

// Polish runs a dense Levenberg–Marquardt from x until it stalls, and reports whether it ended at a zero. Frozen coordinates stay.
// It goes on below the noise, because a singular zero is approached only linearly.
func (S System) Polish(x []float64, frozen ...int) ([]float64, bool) {
	const steps, patience, noise = 150, 8, 1e-14
	if len(S) == 0 {
		return x, true
	}
	s, n, weights := len(S), len(x), S.weights(x)
	J, nextJ := mat.NewDense(s+n, n, nil), mat.NewDense(s+n, n, nil)
	r, nextR := make([]float64, s+n), make([]float64, s+n)
	S.linearize(x, weights, J, r)
	residual, damping := floats.Norm(r, 2), 1.0
	var step mat.VecDense
	for k, slow := 0, 0; k < steps && slow < patience && residual > 1e-30; k++ {
		for j := range n {
			J.Set(s+j, j, damping*residual/(1+floats.Norm(x, 2)))
		}
		for _, j := range frozen {
			for i := range s {
				J.Set(i, j, 0)
			}
		}
		// An ill-conditioned step is still worth trying.
		_ = step.SolveVec(J, mat.NewVecDense(s+n, r))
		next := floats.SubTo(make([]float64, n), x, step.RawVector().Data)
		S.linearize(next, weights, nextJ, nextR)
		nextResidual := floats.Norm(nextR, 2)
		if slow++; nextResidual < 0.9*residual {
			slow = 0
		}
		if nextResidual < residual {
			x, residual, damping, J, nextJ, r, nextR = next, nextResidual, max(damping/2, 0.01), nextJ, J, nextR, r
		} else {
			damping *= 5
		}
	}
	S.linearize(x, S.weights(x), J, r)
	return x, floats.Norm(r, math.Inf(1)) < noise && floats.Norm(x, 2) < 1e12
}

// Pivots orders the variables by how much each adds to the column space of the Jacobian at x, and returns those amounts.
// Near a zero of rank r, the first r variables are functions of the others.
func (S System) Pivots(x []float64) (order []int, sizes []float64) {
	if len(S) == 0 {
		for j := range x {
			order = append(order, j)
		}
		return order, make([]float64, len(x))
	}
	J := mat.NewDense(len(S), len(x), nil)
	S.linearize(x, S.weights(x), J, make([]float64, len(S)))
	columns := make([][]float64, len(x))
	for j := range columns {
		columns[j] = mat.Col(nil, j, J)
	}
	for range x {
		best, size := -1, -1.0
		for j, column := range columns {
			if norm := floats.Norm(column, 2); !slices.Contains(order, j) && (best < 0 || norm > size) {
				best, size = j, norm
			}
		}
		order, sizes = append(order, best), append(sizes, size)
		for j, column := range columns {
			if size > 0 && j != best {
				floats.AddScaled(column, -floats.Dot(column, columns[best])/size/size, columns[best])
			}
		}
	}
	return order, sizes
}
