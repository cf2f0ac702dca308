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

// Semidefinite looks for a combination of symmetric matrices, each given row after row, that is positive semidefinite
// and not zero. It projects in turn on their span and on the matrices with no eigenvalue below 1.
func Semidefinite(matrices [][]float64) (coefficients []float64, ok bool) {
	const rounds = 120
	n := int(math.Round(math.Sqrt(float64(len(matrices[0])))))
	span := mat.NewDense(n*n, len(matrices), nil)
	for j, A := range matrices {
		span.SetCol(j, A)
	}
	if len(matrices) > n*n {
		return nil, false
	}
	var qr mat.QR
	qr.Factorize(span)
	X := mat.NewDense(n, n, nil)
	for i := range n {
		X.Set(i, i, 1)
	}
	var c, flat mat.VecDense
	var eigen mat.EigenSym
	var U mat.Dense
	for range rounds {
		if qr.SolveVecTo(&c, false, mat.NewVecDense(n*n, X.RawMatrix().Data)) != nil {
			break
		}
		flat.MulVec(span, &c)
		if !eigen.Factorize(mat.NewSymDense(n, flat.RawVector().Data), true) {
			break
		}
		λ := eigen.Values(nil)
		if λ[n-1] > 1e-9 && λ[0] > -1e-7*λ[n-1] {
			return c.RawVector().Data, true
		}
		for i := range λ {
			λ[i] = max(λ[i], 1)
		}
		eigen.VectorsTo(&U)
		X.Product(&U, mat.NewDiagDense(n, λ), U.T())
	}
	return nil, false
}
