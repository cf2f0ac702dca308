package guide

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Floats returns v/2^shift, rounded.
func Floats(v []*big.Int, shift int) []float64 {
	rounded := make([]float64, len(v))
	for i, a := range v {
		c := new(big.Float).SetInt(a)
		rounded[i], _ = c.SetMantExp(c, -shift).Float64()
	}
	return rounded
}

// Relations returns a basis of the combinations of the vectors that vanish up to tolerance. It is in reduced echelon
// form, so it is near a rational basis if the exact space has one.
func Relations(vectors [][]float64, tolerance float64) [][]float64 {
	m := len(vectors)
	A := mat.NewDense(len(vectors[0])+m, m, nil)
	for j, v := range vectors {
		A.SetCol(j, append(v[:len(v):len(v)], make([]float64, m)...))
	}
	var svd mat.SVD
	if !svd.Factorize(A, mat.SVDThinV) {
		return nil
	}
	var V mat.Dense
	svd.VTo(&V)
	var basis [][]float64
	for j, σ := range svd.Values(nil) {
		if σ < tolerance {
			basis = append(basis, mat.Col(nil, j, &V))
		}
	}
	for i, row := range basis {
		pivot := floats.MaxIdx(row)
		if low := floats.MinIdx(row); -row[low] > row[pivot] {
			pivot = low
		}
		floats.Scale(1/row[pivot], row)
		for k, other := range basis {
			if k != i {
				floats.AddScaled(other, -other[pivot], row)
			}
		}
	}
	return basis
}

// Semidefinite looks for a combination of independent symmetric matrices, each given row after row, that is positive
// semidefinite and not zero. It follows the central path of: maximise t, with X = Σ c_i·A_i − t·I ⪰ 0 and Σ c_i·A_i of
// trace 1. So the combination has the largest possible rank, and is likely to survive rounding.
func Semidefinite(matrices [][]float64) (coefficients []float64, ok bool) {
	const steps, finalGap = 200, 1e-9
	m, n := len(matrices), int(math.Round(math.Sqrt(float64(len(matrices[0])))))
	A, z := make([]*mat.Dense, m+1), make([]float64, m+1) // z = (c, t)
	A[m] = mat.NewDense(n, n, nil)
	for i := range n {
		A[m].Set(i, i, -1)
	}
	// The last row and column of Newton's system keep the trace.
	newton, rhs := mat.NewDense(m+2, m+2, nil), mat.NewVecDense(m+2, nil)
	for i := range m {
		A[i] = mat.NewDense(n, n, matrices[i])
		z[i] = mat.Trace(A[i])
		newton.Set(i, m+1, z[i])
		newton.Set(m+1, i, z[i])
	}
	if floats.Norm(z, 2) < 1e-12 {
		return nil, false
	}
	floats.Scale(1/floats.Dot(z, z), z)
	X := func() *mat.SymDense {
		sum := make([]float64, n*n)
		for i := range A {
			floats.AddScaled(sum, z[i], A[i].RawMatrix().Data)
		}
		return mat.NewSymDense(n, sum)
	}
	z[m] = -2 * mat.Norm(X(), 2)

	var cholesky mat.Cholesky
	var step mat.VecDense
	B := make([]mat.Dense, m+1)
	for k, μ := 0, -z[m]; k < steps && z[m] <= 0 && μ > finalGap && cholesky.Factorize(X()); k++ {
		for i := range A {
			// Near the end the systems are ill-conditioned, and still good enough to follow.
			_ = cholesky.SolveTo(&B[i], A[i])
			rhs.SetVec(i, mat.Trace(&B[i]))
			transposed := mat.DenseCopyOf(B[i].T()).RawMatrix().Data
			for j := range i + 1 {
				entry := floats.Dot(transposed, B[j].RawMatrix().Data)
				newton.Set(i, j, entry)
				newton.Set(j, i, entry)
			}
		}
		rhs.SetVec(m, rhs.AtVec(m)+1/μ)
		_ = step.SolveVec(newton, rhs)
		decrement := math.Sqrt(mat.Dot(&step, rhs))
		if math.IsNaN(decrement) || math.IsInf(decrement, 0) {
			break
		}
		floats.AddScaled(z, 1/(1+decrement), step.RawVector().Data[:m+1])
		if decrement < 0.5 {
			if z[m]+2*float64(n)*μ < 0 {
				return nil, false
			}
			μ /= 4
		}
	}
	return z[:m], z[m] > -1e-6
}
