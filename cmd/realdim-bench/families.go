package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"realdim/flint"
)

// A hypersurface is one polynomial whose real zeros have a known dimension.
type hypersurface struct {
	f         *flint.Poly
	dimension int
	why       string
}

// familyP is p_n = (Σ x_i²)² − 4·Σ x_i²·x_{i+1}², with indices modulo n.
// For n ≥ 5 its zeros are the n cones x_i² = x_{i−1}² + x_{i+1}², with the other coordinates zero.
func familyP(n int) hypersurface {
	x, norm := flint.Vars(n), flint.SquaredDistance(flint.Zeros(n))
	f := square(norm)
	for i := range x {
		f = f.Sub(square(x[i].Mul(x[(i+1)%n])).Scale(big.NewInt(4)))
	}
	if n < 5 {
		return hypersurface{f: f, dimension: n - 1, why: "a power of a polynomial that changes sign"}
	}
	return hypersurface{f: f, dimension: 2, why: "Motzkin-Straus theorem on the n-cycle"}
}

// familyB is b_n = ∏ (x_i² + n − 1) − n^(n−2)·(Σ x_i)².
func familyB(n int) hypersurface {
	product, sum := flint.Int(n, 1), flint.Int(n, 0)
	for _, x := range flint.Vars(n) {
		product, sum = product.Mul(square(x).Add(flint.Int(n, int64(n-1)))), sum.Add(x)
	}
	c := new(big.Int).Exp(big.NewInt(int64(n)), big.NewInt(int64(n-2)), nil)
	return hypersurface{f: product.Sub(square(sum).Scale(c)), dimension: 0, why: "the two points +-(1,...,1)"}
}

// familyS is s_{c,n}, a sum of the squares of c dense quadrics. They are drawn until they have a regular real zero.
// No zero is planted, since a rational one would make the instance special.
func familyS(r *rand.Rand, c, n int) hypersurface {
	for {
		quadrics, f := make([]*flint.Poly, c), flint.Int(n, 0)
		for i := range quadrics {
			quadrics[i] = dense(r, n, 2)
			f = f.Add(square(quadrics[i]))
		}
		if haveRegularZero(r, quadrics) {
			return hypersurface{f: f, dimension: n - c, why: fmt.Sprintf("%d random quadrics with a real common point", c)}
		}
	}
}

// haveRegularZero tries to prove, by Krawczyk's test on slices, that c polynomials have a real zero of Jacobian rank c.
func haveRegularZero(r *rand.Rand, fs []*flint.Poly) bool {
	c, n := len(fs), fs[0].N()
	for range 100 * c {
		slice, guess := make([]*big.Rat, n), make([]float64, c)
		for i := range n {
			if i < c {
				guess[i] = r.NormFloat64()
			} else {
				slice[i] = big.NewRat(r.Int64N(17)-8, 8)
			}
		}
		if _, ok := flint.Krawczyk(flint.Fix(slice).PullAll(fs), guess, 64); ok {
			return true
		}
	}
	return false
}

// familyD is d_{k,n}, the discriminant of the characteristic polynomial of a symmetric k×k matrix with dense affine entries.
// Unless k is 0 or ±1 modulo 8, every such matrix has a double eigenvalue at some point of projective space
// (Friedland, Robbin and Sylvester). For the other k, one is put at the origin.
func familyD(r *rand.Rand, k, n int) hypersurface {
	A := newMatrix(k)
	for i := range k {
		for j := range i + 1 {
			A[i][j] = dense(r, n, 1)
			if j < 2 && (k+1)%8 <= 2 {
				A[i][j] = A[i][j].Part(1)
			}
			A[j][i] = A[i][j]
		}
	}
	return hypersurface{f: A.discriminant(), dimension: n - 2, why: "symmetric matrices with a double eigenvalue have codimension 2"}
}

// dense draws a polynomial with every monomial up to a degree, and coefficients in [−99, 99].
func dense(r *rand.Rand, n, degree int) *flint.Poly {
	monomials, affine := flint.Int(n, 1), flint.Int(n, 1)
	for _, x := range flint.Vars(n) {
		affine = affine.Add(x)
	}
	for range degree {
		monomials = monomials.Mul(affine)
	}
	terms := monomials.Terms()
	for i := range terms {
		terms[i].Coefficient = big.NewInt(r.Int64N(199) - 99)
	}
	return flint.NewPoly(n, terms)
}

func square(f *flint.Poly) *flint.Poly { return f.Mul(f) }
