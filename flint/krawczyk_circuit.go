package flint

/*
#include <flint/acb.h>
#include "poly.h"

static void multiply_out(acb_ptr table, acb_srcptr x, slong n, const int32_t *factors, slong products, slong prec)
{
    acb_one(table);
    _acb_vec_set(table + 1, x, n);
    for (slong i = 0; i < products; i++)
        acb_mul(table + 1 + n + i, table + factors[2 * i], table + factors[2 * i + 1], prec);
}

static void sum_terms(acb_t r, const fmpz_mpoly_t f, const int32_t *places, acb_srcptr table, slong prec)
{
    acb_ptr borrowed = flint_malloc((f->length + 1) * sizeof(acb_struct));
    for (slong t = 0; t < f->length; t++)
        borrowed[t] = table[places[t]];
    acb_dot_fmpz(r, NULL, 0, borrowed, 1, f->coeffs, 1, f->length, prec);
    flint_free(borrowed);
}
*/
import "C"

import "slices"

// An acbs is a temporary array of complex balls. Its creator frees it.
type acbs []C.acb_struct

func newAcbs(n int) acbs {
	v := make(acbs, n)
	for i := range v {
		C.acb_init(&v[i])
	}
	return v
}

func (v acbs) free() {
	for i := range v {
		C.acb_clear(&v[i])
	}
}

// A circuit evaluates polynomials in n variables on complex balls, with one product for each of their monomials.
// Its table starts with 1, x_0, …, x_{n−1}, and each later entry is the product of two earlier ones.
type circuit struct {
	n       int
	polys   []*Poly
	places  [][]int32 // in the table, of the monomials of each polynomial
	factors []int32   // two places for each product
	origin  []int     // where each polynomial first occurs in polys
}

func newCircuit(n int, polys []*Poly) *circuit {
	c := &circuit{n: n, polys: polys, places: make([][]int32, len(polys))}
	known, seen := map[string]int32{}, map[*Poly]int{}
	for i, f := range polys {
		if j, ok := seen[f]; ok {
			c.origin = append(c.origin, j)
			continue
		}
		c.origin, seen[f] = append(c.origin, i), i
		for monomial := range slices.Chunk(f.exponents(), n) {
			c.places[i] = append(c.places[i], c.place(monomial, known))
		}
	}
	return c
}

// place adds a monomial to the table. It splits off the first variable's power, and halves a pure power.
func (c *circuit) place(monomial []int32, known map[string]int32) int32 {
	key := MonomialKey(monomial)
	if p, ok := known[key]; ok {
		return p
	}
	i := slices.IndexFunc(monomial, func(e int32) bool { return e > 0 })
	if i < 0 {
		return 0
	}
	power, rest := make([]int32, c.n), slices.Clone(monomial)
	power[i], rest[i] = monomial[i], 0
	if slices.Max(rest) == 0 {
		if power[i] == 1 {
			return int32(1 + i)
		}
		rest[i] = power[i] / 2
		power[i] -= rest[i]
	}
	a, b := c.place(power, known), c.place(rest, known)
	known[key] = int32(1 + c.n + len(c.factors)/2)
	c.factors = append(c.factors, a, b)
	return known[key]
}

// evaluate sets out to enclosures of the polynomials at x.
func (c *circuit) evaluate(out, x acbs, prec C.slong) {
	size := C.slong(1 + c.n + len(c.factors)/2)
	table := C._acb_vec_init(size)
	defer C._acb_vec_clear(table, size)
	C.multiply_out(table, &x[0], C.slong(c.n), (*C.int32_t)(first(c.factors)), C.slong(len(c.factors)/2), prec)
	for i, f := range c.polys {
		if j := c.origin[i]; j < i {
			C.acb_set(&out[i], &out[j])
		} else {
			C.sum_terms(&out[i], f.ptr(), (*C.int32_t)(first(c.places[i])), table, prec)
		}
	}
}
