package msolveglue

/*
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <gmp.h>

// As in msolve-data.h, which cannot be included on its own.
typedef struct { mpz_t numer; long k; unsigned int isexact; int sign_left; } interval;
#include <msolve/usolve/libusolve.h>

static mpz_t *import_all(size_t n, const long *sizes, const mp_limb_t *limbs)
{
    mpz_t *c = malloc(n * sizeof(mpz_t)), view;
    for (size_t i = 0; i < n; limbs += labs(sizes[i++]))
        mpz_init_set(c[i], mpz_roinit_n(view, limbs, sizes[i]));
    return c;
}

static void free_all(mpz_t *c, size_t n, interval *roots, size_t count)
{
    for (size_t i = 0; i < n; i++)
        mpz_clear(c[i]);
    for (size_t i = 0; i < count; i++)
        mpz_clear(roots[i].numer);
    free(c);
    free(roots);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"unsafe"

	"realdim/flint"
)

// An Interval holds exactly one root: either Low = High, or the polynomial has opposite nonzero signs at its ends.
type Interval struct{ Low, High *big.Rat }

// ErrUnconfirmed means that msolve's intervals failed the check by signs.
var ErrUnconfirmed = errors.New("msolve's isolating intervals are not confirmed by signs")

// RealRoots returns disjoint isolating intervals for the real roots of a squarefree u, in increasing order.
// msolve can crash on very close roots, so keep flint's RealRoots behind it.
func RealRoots(u *flint.UPoly) ([]Interval, error) {
	if u.Degree() < 0 || u.GCD(u.Derivative()).Degree() > 0 {
		return nil, fmt.Errorf("%w: a polynomial that is not squarefree", ErrPrecondition)
	}
	if u.Degree() == 0 {
		return nil, nil
	}
	roots := isolate(u.Coefficients())
	slices.SortFunc(roots, func(a, b Interval) int { return a.Low.Cmp(b.Low) })
	for i := range roots {
		roots[i] = offRoots(u, roots[i])
		r := roots[i]
		low, high := u.SignAt(r.Low), u.SignAt(r.High)
		exact := r.Low.Cmp(r.High) == 0 && low == 0
		if !exact && low*high >= 0 || i > 0 && roots[i-1].High.Cmp(r.Low) > 0 {
			return nil, ErrUnconfirmed
		}
	}
	if (u.Degree()-len(roots))%2 != 0 {
		return nil, ErrUnconfirmed
	}
	return roots, nil
}

// offRoots moves inward each end that is another root, as msolve's open intervals may have. Between such an end and the
// root inside, u has the sign that its slope at the end gives.
func offRoots(u *flint.UPoly, r Interval) Interval {
	const mostHalvings = 4096
	for side, end := range []**big.Rat{&r.Low, &r.High} {
		if r.Low.Cmp(r.High) == 0 || u.SignAt(*end) != 0 {
			continue
		}
		inward := 1 - 2*side
		beside, width := inward*u.Derivative().SignAt(*end), new(big.Rat).Sub(r.High, r.Low)
		for k := 1; k < mostHalvings; k++ {
			x := flint.Dyadic(big.NewInt(int64(inward)), -k)
			if x.Add(*end, x.Mul(x, width)); u.SignAt(x) == beside {
				*end = x
				break
			}
		}
	}
	return r
}

func isolate(coefficients []*big.Int) []Interval {
	var sizes []C.long
	var limbs []big.Word
	for _, c := range coefficients {
		sizes, limbs = append(sizes, C.long(len(c.Bits())*c.Sign())), append(limbs, c.Bits()...)
	}
	engine.Lock()
	defer engine.Unlock()
	n := C.size_t(len(sizes))
	poly := C.import_all(n, &sizes[0], (*C.mp_limb_t)(unsafe.Pointer(&limbs[0])))
	var positive, negative C.ulong
	const noRefinement = -1
	found := C.real_roots(poly, n-1, &positive, &negative, noRefinement, 1, 0)
	defer C.free_all(poly, n, found, positive+negative)

	var roots []Interval
	for _, r := range unsafe.Slice(found, positive+negative) {
		z := r.numer[0]
		numer := new(big.Int).SetBits(slices.Clone(unsafe.Slice((*big.Word)(unsafe.Pointer(z._mp_d)), max(z._mp_size, -z._mp_size))))
		if z._mp_size < 0 {
			numer.Neg(numer)
		}
		low, width := flint.Dyadic(numer, -max(int(r.k), 0)), new(big.Rat)
		if r.isexact == 0 {
			width = flint.Dyadic(big.NewInt(1), -int(r.k))
		}
		roots = append(roots, Interval{low, width.Add(width, low)})
	}
	return roots
}
