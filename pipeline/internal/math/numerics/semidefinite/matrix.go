package semidefinite

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A matrix is square. Most are tiny, and many are sparse.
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

// definite reports whether A, which comes from scalar, is positive definite. If so, it has become its factor L.
func (A matrix) definite() bool {
	n := len(A)
	_, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: n, Stride: n, Data: A[0][:n*n]})
	return ok
}

// factor overwrites the lower triangle of a semidefinite A by L, with A = L·Lᵀ. Unlike LAPACK it goes on past a pivot that
// rounding has swamped, and makes it infinite, so that solve leaves its direction out.
func (A matrix) factor() {
	for i, row := range A {
		for j := range i {
			row[j] = (row[j] - floats.Dot(row[:j], A[j][:j])) / A[j][j]
		}
		if pivot := row[i] - floats.Dot(row[:i], row[:i]); pivot > 1e-15*row[i] {
			row[i] = math.Sqrt(pivot)
		} else {
			row[i] = math.Inf(1)
		}
	}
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
