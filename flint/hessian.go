package flint

// #include "hessian.h"
import "C"

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"unsafe"
)

// A Hessian evaluates the first and second derivatives of a dense form F of degree D ≥ 2, up to a positive constant
// factor. They cancel near the singular locus of F, so it works with about 100 bits. It is not safe for concurrent use.
type Hessian struct {
	m, degree int
	runs      []int32   // how to make the monomials of degree at most D − 2 in all variables but the last
	blocks    []float64 // the coefficients of the second derivatives
	norm      float64   // the terms of a second derivative add up to at most norm·|x|^(D−2)
	table     []float64
	y         []complex128
}

// NewHessian prepares the form F.
func NewHessian(F *Poly) *Hessian {
	m := F.n
	h := &Hessian{m: m, degree: F.Degree(), y: make([]complex128, m)}
	monomials := h.listMonomials()
	const lanes = C.RD_LANES
	h.table = make([]float64, 4*len(monomials))
	h.blocks = make([]float64, (m*(m+1)/2+lanes-1)/lanes*2*lanes*len(monomials))

	coefficients := doubleDoubles(F)
	for t, e := range monomials {
		entry, largest := 0, 0.0
		for i := range m {
			for j := range i + 1 {
				e[i]++
				factor := float64(e[i])
				e[j]++
				factor *= float64(e[j])
				c := coefficients[MonomialKey(e)]
				e[i]--
				e[j]--
				at, high := (entry/lanes*len(monomials)+t)*2*lanes+entry%lanes, float64(factor*c[0])
				h.blocks[at], h.blocks[at+lanes] = high, math.FMA(factor, c[0], -high)+factor*c[1]
				entry, largest = entry+1, max(largest, math.Abs(high))
			}
		}
		h.norm += largest * largest / Multinomial(e)
	}
	h.norm = math.Sqrt(h.norm) // by Cauchy–Schwarz
	return h
}

// listMonomials returns the monomials of degree D − 2 in the order of the table, and sets the runs that make it.
func (h *Hessian) listMonomials() [][]int32 {
	last := h.m - 1
	monomials := [][]int32{make([]int32, h.m)}
	monomials[0][last] = int32(h.degree - 2)
	from := make([]int, last) // where the previous degree's monomials in x_i, x_{i+1}, … start
	for range h.degree - 2 {
		end := len(monomials)
		for i := range last {
			run := monomials[from[i]:end]
			h.runs = append(h.runs, int32(i), int32(from[i]), int32(len(run)))
			from[i] = len(monomials)
			for _, e := range run {
				e = slices.Clone(e)
				e[i]++
				e[last]--
				monomials = append(monomials, e)
			}
		}
	}
	return monomials
}

// doubleDoubles returns F's coefficients by monomial, scaled to at most 1, as sums of two floats.
func doubleDoubles(F *Poly) map[string][2]float64 {
	coefficients, bits := make(map[string][2]float64, F.Len()), F.Bits()
	var c, rounded big.Float
	for _, t := range F.Terms() {
		c.SetPrec(128).SetInt(t.Coefficient).SetMantExp(&c, -bits)
		high, _ := c.Float64()
		low, _ := c.Sub(&c, rounded.SetFloat64(high)).Float64()
		coefficients[MonomialKey(t.Exponents)] = [2]float64{high, low}
	}
	return coefficients
}

// Multinomial is the coefficient of a monomial in the power of Σ x_i that has its degree.
func Multinomial(exponents []int32) float64 {
	c, degree := 1.0, 0.0
	for _, e := range exponents {
		for k := range e {
			degree++
			c *= degree / float64(k+1)
		}
	}
	return c
}

// At sets gradient to ∇F and matrix to the rows of the Hessian, at a point within rounding of x.
// The last coordinate of x is not zero.
func (h *Hessian) At(gradient, matrix, x []complex128) {
	last := x[h.m-1]
	inverse, square := cmplx.Conj(last)*complex(1/(real(last)*real(last)+imag(last)*imag(last)), 0), 1.0
	for i, a := range x[:h.m-1] {
		y := a * inverse
		h.y[i], square = y, square+real(y)*real(y)+imag(y)*imag(y)
	}
	h.y[h.m-1] = 1
	bound, length, scale := h.norm, math.Sqrt(square), complex128(1)
	for range h.degree - 2 {
		bound, scale = bound*length, scale*last
	}
	table, size := (*C.double)(&h.table[0]), C.long(len(h.table)/4)
	C.rd_monomials(table, size, (*C.int32_t)(first(h.runs)), doubles(h.y))
	C.rd_hessian(doubles(gradient[:h.m]), doubles(matrix[:h.m*h.m]), C.long(h.m), (*C.double)(&h.blocks[0]),
		table, size, doubles(h.y), C.double(bound))
	for i := range matrix {
		matrix[i] *= scale
	}
	scale *= last * complex(1/float64(h.degree-1), 0) // Euler: Hx = (D − 1)·∇F
	for i := range gradient {
		gradient[i] *= scale
	}
}

func doubles(v []complex128) *C.double { return (*C.double)(unsafe.Pointer(&v[0])) }
