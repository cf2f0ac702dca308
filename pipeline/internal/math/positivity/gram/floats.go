package gram

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// factorize overwrites A with the upper triangular R of A = RᵀR, unless A is not positive definite.
func factorize(A *mat.SymDense) bool {
	_, ok := lapack64.Potrf(A.RawSymmetric())
	return ok
}

func triangle(R *mat.SymDense) blas64.Triangular {
	raw := R.RawSymmetric()
	return blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: raw.N, Stride: raw.Stride, Data: raw.Data}
}

// solveFactored returns A⁻¹·b, given the result of factorize.
func solveFactored(R *mat.SymDense, b []float64) []float64 {
	x := blas64.Vector{N: len(b), Inc: 1, Data: slices.Clone(b)}
	blas64.Trsv(blas.Trans, triangle(R), x)
	blas64.Trsv(blas.NoTrans, triangle(R), x)
	return x.Data
}

// pivots returns the rows of a semidefinite A that Cholesky's method takes, largest first, while they exceed a
// tolerance. It overwrites A.
func pivots(A *mat.SymDense, tolerance float64) []int {
	n := A.SymmetricDim()
	order := make([]int, n)
	_, rank, _ := lapack64.Pstrf(A.RawSymmetric(), order, tolerance, make([]float64, 2*n))
	return order[:rank]
}
