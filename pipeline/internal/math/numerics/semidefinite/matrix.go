package semidefinite

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A matrix is square. Most are tiny, and all are handled on one thread, so they use gonum's vector kernels only.
type matrix [][]float64

// scalar returns t·I.
func scalar(n int, t float64) matrix {
	M, data := make(matrix, n), make([]float64, n*n)
	for i := range M {
		M[i] = data[i*n : (i+1)*n]
		M[i][i] = t
	}
	return M
}

// plus returns A + t·B.
func (A matrix) plus(t float64, B matrix) matrix {
	M := scalar(len(A), 0)
	for i := range M {
		floats.AddScaledTo(M[i], A[i], t, B[i])
	}
	return M
}

// times returns A·B. It is fast for a sparse A.
func (A matrix) times(B matrix) matrix {
	M := scalar(len(A), 0)
	for i := range M {
		for k, a := range A[i] {
			if a != 0 {
				floats.AddScaled(M[i], a, B[k])
			}
		}
	}
	return M
}

// symmetrize replaces A by (A + Aᵀ)/2.
func (A matrix) symmetrize() matrix {
	for i := range A {
		for j := range i {
			A[i][j] = (A[i][j] + A[j][i]) / 2
			A[j][i] = A[i][j]
		}
	}
	return A
}

// factorRow turns row i into that of the Cholesky factor L, as the rows above it are, but for the diagonal entry, whose
// square it returns.
func (L matrix) factorRow(i int) float64 {
	row := L[i]
	for j := range i {
		row[j] = (row[j] - floats.Dot(row[:j], L[j][:j])) / L[j][j]
	}
	return row[i] - floats.Dot(row[:i], row[:i])
}

// factor overwrites the lower triangle of A by L, with A = L·Lᵀ, and reports whether A is positive definite.
func (A matrix) factor() bool {
	for i := range A {
		pivot := A.factorRow(i)
		if !(pivot > 0) {
			return false
		}
		A[i][i] = math.Sqrt(pivot)
	}
	return true
}

// solve overwrites b by (L·Lᵀ)⁻¹·b.
func (L matrix) solve(b []float64) {
	for i := range b {
		b[i] = (b[i] - floats.Dot(L[i][:i], b[:i])) / L[i][i]
	}
	for i := len(b) - 1; i >= 0; i-- {
		b[i] /= L[i][i]
		floats.AddScaled(b[:i], -b[i], L[i][:i])
	}
}

// inverse returns (L·Lᵀ)⁻¹.
func (L matrix) inverse() matrix {
	M := scalar(len(L), 1)
	for _, row := range M {
		L.solve(row)
	}
	return M.symmetrize()
}
