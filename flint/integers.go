package flint

// #include "integers.h"
import "C"

import (
	"math/big"
	"unsafe"
)

// A vector is a temporary array of fmpz. Its creator frees it.
type vector []C.fmpz

func newVector(ints ...*big.Int) vector {
	v := make(vector, len(ints))
	setIntegers(first(v), ints)
	return v
}

func (v vector) free() {
	if len(v) > 0 {
		C._fmpz_vec_zero(&v[0], C.slong(len(v)))
	}
}

func (v vector) integers() []*big.Int { return integers(first(v), len(v)) }

func setIntegers(v *C.fmpz, ints []*big.Int) {
	sizes := make([]C.slong, len(ints))
	var limbs []big.Word
	for i, a := range ints {
		sizes[i] = C.slong(len(a.Bits()) * a.Sign())
		limbs = append(limbs, a.Bits()...)
	}
	C.rd_import(v, C.slong(len(ints)), first(sizes), (*C.ulong)(unsafe.Pointer(first(limbs))))
}

func integers(v *C.fmpz, n int) []*big.Int {
	sizes := make([]C.slong, n)
	limbs := make([]big.Word, C.rd_sizes(first(sizes), v, C.slong(n)))
	C.rd_export((*C.ulong)(unsafe.Pointer(first(limbs))), v, C.slong(n))
	values, ints := make([]big.Int, n), make([]*big.Int, n)
	for i, signed := range sizes {
		size := max(signed, -signed)
		ints[i] = values[i].SetBits(limbs[:size:size])
		if signed < 0 {
			ints[i].Neg(ints[i])
		}
		limbs = limbs[size:]
	}
	return ints
}

// CommonDenominator writes x as nums/den, with the least den > 0.
func CommonDenominator(x []*big.Rat) (nums []*big.Int, den *big.Int) {
	den = big.NewInt(1)
	for _, a := range x {
		g := new(big.Int).GCD(nil, nil, den, a.Denom())
		den.Mul(den, g.Quo(a.Denom(), g))
	}
	nums = make([]*big.Int, len(x))
	for i, a := range x {
		nums[i] = new(big.Int).Quo(den, a.Denom())
		nums[i].Mul(nums[i], a.Num())
	}
	return nums, den
}

// Primitive divides a vector by the gcd of its entries.
func Primitive(v []*big.Int) []*big.Int {
	g := new(big.Int)
	for _, a := range v {
		g.GCD(nil, nil, g, a)
	}
	if g.BitLen() <= 1 {
		return v
	}
	out := make([]*big.Int, len(v))
	for i, a := range v {
		out[i] = new(big.Int).Quo(a, g)
	}
	return out
}

// Rationals returns a copy of v as rationals.
func Rationals(v []*big.Int) []*big.Rat {
	x := make([]*big.Rat, len(v))
	for i := range v {
		x[i] = new(big.Rat).SetInt(v[i])
	}
	return x
}
