package flint

// #include <flint/fmpz_mpoly_factor.h>
// #include "poly.h"
// #include "survive.h"
import "C"

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"unsafe"
)

// A Factor is a power of a primitive polynomial with a positive leading coefficient.
type Factor struct {
	Base     *Poly
	Exponent int
}

// Factors returns the irreducible factors of f, which is not zero. Its constant factor has the sign LeadingSign.
func (f *Poly) Factors() []Factor {
	return f.factors(func(r *C.fmpz_mpoly_factor_struct, g *Poly) C.int { return C.rd_factor_or_fail(r, g.ptr(), g.ring) })
}

// SquarefreeFactors is like Factors, but the bases are only squarefree and coprime.
func (f *Poly) SquarefreeFactors() []Factor {
	return f.factors(func(r *C.fmpz_mpoly_factor_struct, g *Poly) C.int {
		return C.fmpz_mpoly_factor_squarefree(r, g.ptr(), g.ring)
	})
}

func (f *Poly) factors(factor func(*C.fmpz_mpoly_factor_struct, *Poly) C.int) []Factor {
	const mostDegreeOnALine = 64
	if f.isThin() {
		support := f.Support()
		factors := f.Select(support).factors(factor)
		for i := range factors {
			factors[i].Base = factors[i].Base.Rename(f.n, support)
		}
		return factors
	}
	// Factors of f restrict to factors on any line where it keeps its degree.
	if f.n > manyVariables && f.Degree() <= mostDegreeOnALine {
		if u := f.onSomeLine(); u.Degree() == f.Degree() {
			if factors := u.factors(factor); len(factors) == 1 && factors[0].Exponent == 1 {
				return []Factor{{f.Normal(), 1}}
			}
		}
	}
	// Before 3.2.0, FLINT aborts on a rare product whose leading coefficient it shares out wrongly at the point of its
	// choice. A shift of the variables changes that point.
	const mostShifts = 8
	for k := range int64(mostShifts) {
		if factors, ok := f.shifted(k).tryFactors(factor); ok {
			for i := range factors {
				factors[i].Base = factors[i].Base.shifted(-k).Normal()
			}
			return factors
		}
	}
	panic("flint: a polynomial could not be factored")
}

// shifted returns f with x_i + k·(i + 1) for each x_i.
func (f *Poly) shifted(k int64) *Poly {
	if k == 0 {
		return f
	}
	x := Vars(f.n)
	for i := range x {
		x[i] = x[i].Add(Int(f.n, k*int64(i+1)))
	}
	return f.Compose(f.n, x)
}

func (f *Poly) tryFactors(factor func(*C.fmpz_mpoly_factor_struct, *Poly) C.int) ([]Factor, bool) {
	var c C.fmpz_mpoly_factor_struct
	C.fmpz_mpoly_factor_init(&c, f.ring)
	defer C.fmpz_mpoly_factor_clear(&c, f.ring)
	if factor(&c, f) == 0 {
		return nil, false
	}
	C.fmpz_mpoly_factor_sort(&c, f.ring)
	bases, factors := unsafe.Slice(c.poly, c.num), make([]Factor, c.num)
	for i := range factors {
		base := makePoly(f.n, func(r *C.fmpz_mpoly_struct) { C.fmpz_mpoly_swap(r, &bases[i], f.ring) })
		factors[i] = Factor{base, int(C.fmpz_mpoly_factor_get_exp_si(&c, C.slong(i), f.ring))}
	}
	return factors, true
}

// onSomeLine restricts f to a fixed line with no pattern.
func (f *Poly) onSomeLine() *Poly {
	source, line := rand.New(rand.NewPCG(1, 1)), make([]*Poly, f.n)
	for i := range line {
		line[i] = NewSparse(1, []SparseTerm{{big.NewInt(source.Int64N(1 << 16)), Monomial{{0, 1}}}, {big.NewInt(source.Int64N(1 << 16)), nil}})
	}
	return f.Compose(1, line)
}

// Squarefree returns the product of the distinct irreducible factors of f, and 0 for f = 0.
func (f *Poly) Squarefree() *Poly {
	// A square factor needs a variable of degree 2, and the square of a linear form has all products of its variables.
	k := len(f.highest())
	if !slices.ContainsFunc(f.highest(), func(p VarPower) bool { return p.Exponent > 1 }) || f.Degree() == 2 && f.Len() < k*(k+1)/2 {
		return f.Normal()
	}
	factors := f.SquarefreeFactors()
	if len(factors) == 1 && factors[0].Exponent == 1 {
		return f.Normal()
	}
	product := factors[0].Base
	for _, factor := range factors[1:] {
		product = product.Mul(factor.Base)
	}
	return product
}
