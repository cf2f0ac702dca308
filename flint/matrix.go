package flint

// #include <flint/fmpz_mat.h>
// #include <flint/fmpz_poly.h>
// #include "integers.h"
import "C"

import (
	"math/big"
	"slices"
)

// A Matrix is a list of rows of integers, all of one length.
type Matrix [][]*big.Int

// Zeros returns a vector of n zeros.
func Zeros(n int) []*big.Int {
	v := make([]*big.Int, n)
	for i := range v {
		v[i] = new(big.Int)
	}
	return v
}

// Unit returns the i-th vector of the standard basis of Z^n.
func Unit(n, i int) []*big.Int {
	v := Zeros(n)
	v[i].SetInt64(1)
	return v
}

// Transpose returns the columns of m, which has that many.
func (m Matrix) Transpose(columns int) Matrix {
	t := make(Matrix, columns)
	for j := range t {
		for _, row := range m {
			t[j] = append(t[j], row[j])
		}
	}
	return t
}

// inFLINT lends a copy of the non-empty m to use.
func (m Matrix) inFLINT(use func(*C.fmpz_mat_struct)) {
	c := new(C.fmpz_mat_struct)
	C.fmpz_mat_init(c, C.slong(len(m)), C.slong(len(m[0])))
	defer C.fmpz_mat_clear(c)
	for i, row := range m {
		setIntegers(C.fmpz_mat_entry(c, C.slong(i), 0), row)
	}
	use(c)
}

// Echelon returns the nonzero rows of a positive multiple of the reduced row echelon form, and their pivot columns.
// All pivots are equal.
func (m Matrix) Echelon() (rows Matrix, pivots []int) {
	if len(m) == 0 || len(m[0]) == 0 {
		return nil, nil
	}
	den := make(vector, 1)
	defer den.free()
	m.inFLINT(func(c *C.fmpz_mat_struct) {
		rank := C.fmpz_mat_rref(c, &den[0], c)
		if C.fmpz_sgn(&den[0]) < 0 {
			C.fmpz_mat_neg(c, c)
		}
		for i := range rank {
			row := integers(C.fmpz_mat_entry(c, i, 0), len(m[0]))
			rows = append(rows, row)
			pivots = append(pivots, slices.IndexFunc(row, func(a *big.Int) bool { return a.Sign() != 0 }))
		}
	})
	return rows, pivots
}

// Rank is the rank of m.
func (m Matrix) Rank() int {
	rows, _ := m.Echelon()
	return len(rows)
}

// Kernel returns a basis of {v : m·v = 0} in primitive vectors of length n.
// Each is positive at one non-pivot column and zero at the others.
func (m Matrix) Kernel(n int) Matrix {
	rows, pivots := m.Echelon()
	var kernel Matrix
	for j := range n {
		if slices.Contains(pivots, j) {
			continue
		}
		v := Unit(n, j)
		for i, row := range rows {
			v[j] = row[pivots[i]]
			v[pivots[i]].Neg(row[j])
		}
		kernel = append(kernel, Primitive(v))
	}
	return kernel
}

// Inverse returns the map y ↦ m⁻¹·y, for an invertible m.
func (m Matrix) Inverse() Map {
	n := len(m)
	augmented := make(Matrix, n)
	for i, row := range m {
		augmented[i] = slices.Concat(row, Unit(n, i))
	}
	rows, pivots := augmented.Echelon()
	if pivots[n-1] != n-1 {
		panic("flint: a singular matrix has no inverse")
	}
	entries := Primitive(slices.Concat(rows...))
	φ := Map{M: n, Denominator: entries[0]}
	for row := range slices.Chunk(entries, 2*n) {
		φ.Images = append(φ.Images, Linear(row[n:]))
	}
	return φ
}

// Signature counts the positive and the negative eigenvalues of a symmetric m.
// They are real, so Descartes' rule is exact.
func (m Matrix) Signature() (positive, negative int) {
	if len(m) == 0 {
		return 0, 0
	}
	var χ *UPoly
	m.inFLINT(func(c *C.fmpz_mat_struct) {
		χ = makeUPoly(func(r *C.fmpz_poly_struct) { C.fmpz_mat_charpoly(r, c) })
	})
	rank, last := -1, 0
	for k, c := range χ.Coefficients() {
		if c.Sign() == 0 {
			continue
		}
		if last == 0 {
			rank = len(m) - k
		} else if c.Sign() != last {
			positive++
		}
		last = c.Sign()
	}
	return positive, rank - positive
}

// CoefficientMatrix has a row for each monomial that occurs, and the coefficients of fs[j] in column j.
// Its kernel holds the linear relations among the polynomials.
func CoefficientMatrix(fs []*Poly) Matrix {
	var m Matrix
	rowOf := map[string]int{}
	for j, f := range fs {
		for _, t := range f.SparseTerms() {
			key := t.Key()
			if _, seen := rowOf[key]; !seen {
				rowOf[key] = len(m)
				m = append(m, Zeros(len(fs)))
			}
			m[rowOf[key]][j] = t.Coefficient
		}
	}
	return m
}

// MonomialKey identifies a monomial in a map.
func MonomialKey(exponents []int32) string {
	key := make([]byte, 0, 3*len(exponents))
	for _, e := range exponents {
		key = append(key, byte(e), byte(e>>8), byte(e>>16))
	}
	return string(key)
}

// Combine returns Σ c_j·fs[j], for a non-empty list.
func Combine(c []*big.Int, fs []*Poly) *Poly {
	sum := Int(fs[0].n, 0)
	for j, f := range fs {
		if c[j].Sign() != 0 {
			sum = sum.Add(f.Scale(c[j]))
		}
	}
	return sum
}

// Gram returns the symmetric matrix G with 2q(x) = xᵀGx, for a quadratic form q.
func (f *Poly) Gram() Matrix {
	gram := make(Matrix, f.n)
	for i, row := range f.Gradient() {
		gram[i] = row.LinearPart()
	}
	return gram
}

// LinearPart returns ∇f(0).
func (f *Poly) LinearPart() []*big.Int {
	c := Zeros(f.n)
	for _, t := range f.SparseTerms() {
		if t.Degree() == 1 {
			c[t.Monomial[0].Variable] = t.Coefficient
		}
	}
	return c
}
