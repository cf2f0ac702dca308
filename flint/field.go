package flint

/*
#include <stdint.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), optimize("O3")))
#else
#define VECTORISED
#endif

// The high and low halves of the 62-bit products are summed apart, so that nothing is reduced inside the loop.
VECTORISED static void matrix_times_vector(uint32_t *out, const uint32_t *matrix, const uint32_t *v, size_t rows,
                                           size_t n, uint64_t p)
{
    for (size_t i = 0; i < rows; i++, matrix += n) {
        uint64_t sum = 0, high = 0;
        for (size_t j = 0; j < n; j++) {
            uint64_t product = (uint64_t)matrix[j] * v[j];
            sum += product;
            high += product >> 32;
        }
        out[i] = (((high % p) << 32) % p + (sum - (high << 32)) % p) % p;
    }
}

// Entries of sum stay below 2^63, by subtracting a multiple of p.
VECTORISED static void add_multiple(uint64_t *sum, const uint32_t *v, uint32_t c, size_t n, uint64_t p)
{
    uint64_t wrap = (UINT64_C(1) << 63) / p * p;
    for (size_t j = 0; j < n; j++) {
        uint64_t s = sum[j] + (uint64_t)c * v[j];
        sum[j] = s - (wrap & -(s >> 63));
    }
}

static void rd_times(uint32_t *out, const uint32_t *matrix, const uint32_t *v, size_t rows, size_t n, uint64_t p)
{
    matrix_times_vector(out, matrix, v, rows, n, p);
}

static void rd_add_multiple(uint64_t *sum, const uint32_t *v, uint32_t c, size_t n, uint64_t p)
{
    add_multiple(sum, v, c, n, p);
}
*/
import "C"

import (
	"math/big"
	"slices"
	"unsafe"
)

// A Field is Z/p for a prime p < 2^31. Its polynomials are slices of residues from the constant term up, and those
// that it returns have no leading zero.
type Field uint32

// IsPrime reports whether p is prime.
func IsPrime(p uint32) bool { return C.n_is_prime(C.ulong(p)) != 0 }

// Reduce returns the residues of integers.
func (p Field) Reduce(ints []*big.Int) []uint32 {
	residues, modulus, r := make([]uint32, len(ints)), big.NewInt(int64(p)), new(big.Int)
	for i, a := range ints {
		residues[i] = uint32(r.Mod(a, modulus).Uint64())
	}
	return residues
}

// Times returns a·b.
func (p Field) Times(a, b uint32) uint32 { return uint32(uint64(a) * uint64(b) % uint64(p)) }

// Neg returns −a.
func (p Field) Neg(a uint32) uint32 { return (uint32(p) - a) % uint32(p) }

// Inverse returns 1/a, or 0 if a is 0 modulo p.
func (p Field) Inverse(a *big.Int) uint32 {
	if b := new(big.Int).ModInverse(a, big.NewInt(int64(p))); b != nil {
		return uint32(b.Uint64())
	}
	return 0
}

// Apply sets out to matrix·v, where the matrix has len(out) rows, one after another.
func (p Field) Apply(out, matrix, v []uint32) {
	if len(matrix) != len(out)*len(v) {
		panic("flint: a matrix of the wrong size")
	}
	C.rd_times((*C.uint32_t)(first(out)), (*C.uint32_t)(first(matrix)), (*C.uint32_t)(first(v)),
		C.size_t(len(out)), C.size_t(len(v)), C.uint64_t(p))
}

// AddMultiple adds c·v to sum, whose entries are unreduced and below 2^63.
func (p Field) AddMultiple(sum []uint64, c uint32, v []uint32) {
	C.rd_add_multiple((*C.uint64_t)(first(sum[:len(v)])), (*C.uint32_t)(first(v)), C.uint32_t(c), C.size_t(len(v)), C.uint64_t(p))
}

func residuesOf(limbs *C.ulong, n C.slong) []uint32 {
	residues := make([]uint32, n)
	for i, a := range unsafe.Slice(limbs, n) {
		residues[i] = uint32(a)
	}
	return residues
}

func setResidues(limbs *C.ulong, residues []uint32) {
	for i, s := 0, unsafe.Slice(limbs, len(residues)); i < len(s); i++ {
		s[i] = C.ulong(residues[i])
	}
}

// compute lends op a zero result r and copies of the operands, and returns r.
func (p Field) compute(op func(r *C.nmod_poly_struct, x []C.nmod_poly_struct), operands ...[]uint32) []uint32 {
	x := make([]C.nmod_poly_struct, len(operands)+1)
	for i, a := range append(operands, nil) {
		C.nmod_poly_init2(&x[i], C.ulong(p), C.slong(len(a)))
		defer C.nmod_poly_clear(&x[i])
		setResidues(x[i].coeffs, a)
		x[i].length = C.slong(len(a))
		C._nmod_poly_normalise(&x[i])
	}
	r := &x[len(operands)]
	op(r, x)
	return residuesOf(r.coeffs, r.length)
}

// Mul returns a·b.
func (p Field) Mul(a, b []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) { C.nmod_poly_mul(r, &x[0], &x[1]) }, a, b)
}

// MulMod returns a·b mod w.
func (p Field) MulMod(a, b, w []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) {
		C.nmod_poly_mul(r, &x[0], &x[1])
		C.nmod_poly_rem(r, r, &x[2])
	}, a, b, w)
}

// InvMod returns 1/a mod w, or nothing if there is no such inverse. w is not constant.
func (p Field) InvMod(a, w []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) {
		C.nmod_poly_rem(&x[0], &x[0], &x[1])
		if C.nmod_poly_invmod(r, &x[0], &x[1]) == 0 {
			C.nmod_poly_zero(r)
		}
	}, a, w)
}

// ComposeMod returns a(b) mod w.
func (p Field) ComposeMod(a, b, w []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) {
		C.nmod_poly_compose_mod(r, &x[0], &x[1], &x[2])
	}, a, b, w)
}

// Derivative returns a′.
func (p Field) Derivative(a []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) { C.nmod_poly_derivative(r, &x[0]) }, a)
}

// Squarefree returns the monic polynomial with the roots of a ≠ 0, all simple. The degree of a is below p.
func (p Field) Squarefree(a []uint32) []uint32 {
	return p.compute(func(r *C.nmod_poly_struct, x []C.nmod_poly_struct) {
		C.nmod_poly_derivative(r, &x[0])
		C.nmod_poly_gcd(r, &x[0], r)
		C.nmod_poly_div(r, &x[0], r)
		C.nmod_poly_make_monic(r, r)
	}, a)
}

// Recurrence returns the monic minimal polynomial of a linear recurrent sequence, given by twice its order in terms.
func (p Field) Recurrence(sequence []uint32) []uint32 {
	var state C.nmod_berlekamp_massey_struct
	C.nmod_berlekamp_massey_init(&state, C.ulong(p))
	defer C.nmod_berlekamp_massey_clear(&state)
	limbs := make([]C.ulong, len(sequence))
	setResidues(first(limbs), sequence)
	C.nmod_berlekamp_massey_add_points(&state, first(limbs), C.slong(len(limbs)))
	C.nmod_berlekamp_massey_reduce(&state)
	return p.compute(func(r *C.nmod_poly_struct, _ []C.nmod_poly_struct) {
		C.nmod_poly_make_monic(r, C.nmod_berlekamp_massey_V_poly(&state))
	})
}

// Echelon returns the nonzero rows of the reduced row echelon form of a matrix, and their pivot columns.
func (p Field) Echelon(matrix [][]uint32) (rows [][]uint32, pivots []int) {
	if len(matrix) == 0 || len(matrix[0]) == 0 {
		return nil, nil
	}
	var m C.nmod_mat_struct
	C.nmod_mat_init(&m, C.slong(len(matrix)), C.slong(len(matrix[0])), C.ulong(p))
	defer C.nmod_mat_clear(&m)
	for i, row := range matrix {
		setResidues(C.nmod_mat_entry_ptr(&m, C.slong(i), 0), row)
	}
	for i := range C.nmod_mat_rref(&m) {
		row := residuesOf(C.nmod_mat_entry_ptr(&m, i, 0), m.c)
		rows, pivots = append(rows, row), append(pivots, slices.Index(row, 1))
	}
	return rows, pivots
}
