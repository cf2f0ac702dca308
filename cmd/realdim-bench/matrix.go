package main

import "realdim/flint"

// A matrix is square, with polynomial entries.
type matrix [][]*flint.Poly

func newMatrix(k int) matrix {
	A := make(matrix, k)
	for i := range A {
		A[i] = make([]*flint.Poly, k)
	}
	return A
}

func (A matrix) times(B matrix) matrix {
	C := newMatrix(len(A))
	for i := range A {
		for j := range A {
			C[i][j] = A[i][0].Mul(B[0][j])
			for l := 1; l < len(A); l++ {
				C[i][j] = C[i][j].Add(A[i][l].Mul(B[l][j]))
			}
		}
	}
	return C
}

// discriminant returns ∏_{i<j} (λ_i − λ_j)² for the eigenvalues λ, which is the determinant of (tr A^(i+j)).
// The eigenvalues are real, and distinct at some point.
func (A matrix) discriminant() *flint.Poly {
	k, n := len(A), A[0][0].N()
	traces := []*flint.Poly{flint.Int(n, int64(k))}
	for power := A; len(traces) < 2*k-1; power = power.times(A) {
		trace := flint.Int(n, 0)
		for i := range k {
			trace = trace.Add(power[i][i])
		}
		traces = append(traces, trace)
	}
	H := newMatrix(k)
	for i := range H {
		copy(H[i], traces[i:])
	}
	// Bareiss's elimination. H is positive definite where the eigenvalues are distinct, so no pivot is zero.
	pivot := flint.Int(n, 1)
	for l := range k {
		for i := l + 1; i < k; i++ {
			for j := l + 1; j < k; j++ {
				H[i][j], _ = H[l][l].Mul(H[i][j]).Sub(H[i][l].Mul(H[l][j])).Quo(pivot)
			}
		}
		pivot = H[l][l]
	}
	return pivot
}
