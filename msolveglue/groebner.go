package msolveglue

// #include <stdlib.h>
// #include "groebner.h"
import "C"

import (
	"slices"
	"unsafe"
)

// MaxDegree is the largest degree of a monomial, in the input or on the way, that msolve is trusted with.
const MaxDegree = C.RD_MAX_DEGREE

// Groebner returns the monic reduced Gröbner basis of the ideal, by increasing leading monomial.
// Each element has its terms in decreasing order.
func (r Ring) Groebner(generators []Poly) ([]Poly, error) {
	in, err := r.flatten(generators)
	if err != nil {
		return nil, err
	}
	return r.groebner(in)
}

func (r Ring) groebner(in flat) ([]Poly, error) {
	if len(in.lengths) == 0 {
		return nil, nil
	}
	engine.Lock()
	defer engine.Unlock()
	tank := r.Fuel.tank()
	defer watch(tank)()
	return r.take(C.rd_groebner((*C.int32_t)(&in.lengths[0]), (*C.int32_t)(&in.exponents[0]), (*C.uint32_t)(&in.coefficients[0]),
		C.int32_t(len(in.lengths)), C.int32_t(r.N), C.int32_t(r.Eliminate), C.uint32_t(r.Prime), tank), tank)
}

// take copies a basis out of C memory, and frees that.
func (r Ring) take(b C.rd_basis, tank *C.rd_fuel) ([]Poly, error) {
	if b.too_high != 0 {
		return nil, ErrDegree
	}
	defer C.free(unsafe.Pointer(b.lengths))
	defer C.free(unsafe.Pointer(b.exponents))
	defer C.free(b.coefficients)
	if err := r.Fuel.burn(tank); err != nil {
		return nil, err
	}
	basis := flat{
		slices.Clone(unsafe.Slice((*int32)(b.lengths), b.count)),
		slices.Clone(unsafe.Slice((*int32)(b.exponents), int(b.terms)*r.N)),
		slices.Clone(unsafe.Slice((*uint32)(b.coefficients), b.terms)),
	}
	return basis.polys(r.N), nil
}
