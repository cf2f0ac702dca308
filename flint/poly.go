package flint

// #include "poly.h"
import "C"

import (
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// A Poly is a polynomial over Z in variables x_0 > … > x_{n−1}, with terms in decreasing grevlex order.
// The operands of an operation have the same n.
type Poly struct {
	*mpoly
	n      int
	powers atomic.Pointer[Monomial] // see highest
}

// An mpoly owns the C object. C is given its address, so it holds no pointer into Go's memory.
type mpoly struct {
	c    C.fmpz_mpoly_struct
	ring *C.fmpz_mpoly_ctx_struct
}

// A Term is a coefficient and the exponents of its monomial.
type Term struct {
	Coefficient *big.Int
	Exponents   []int32
}

var rings sync.Map // number of variables → its context, in C memory and kept for ever

func ringOf(n int) *C.fmpz_mpoly_ctx_struct {
	ring, ok := rings.Load(n)
	if !ok {
		ctx := (*C.fmpz_mpoly_ctx_struct)(C.flint_malloc(C.sizeof_fmpz_mpoly_ctx_struct))
		C.fmpz_mpoly_ctx_init(ctx, C.slong(max(n, 1)), C.ORD_DEGREVLEX)
		ring, _ = rings.LoadOrStore(n, ctx)
	}
	return ring.(*C.fmpz_mpoly_ctx_struct)
}

// makePoly returns the polynomial that set writes into a zero one.
func makePoly(n int, set func(*C.fmpz_mpoly_struct)) *Poly {
	f := &Poly{mpoly: &mpoly{ring: ringOf(n)}, n: n}
	C.fmpz_mpoly_init(f.ptr(), f.ring)
	set(f.ptr())
	runtime.SetFinalizer(f.mpoly, (*mpoly).free)
	account((64 + n) * f.Len())
	return f
}

func (f *mpoly) free() { C.fmpz_mpoly_clear(&f.c, f.ring) }

// ptr hands out the C object alone; passing it to C keeps its owner alive for the call.
func (f *Poly) ptr() *C.fmpz_mpoly_struct { return &f.c }

// NewPoly returns the sum of the terms, each with n exponents.
func NewPoly(n int, terms []Term) *Poly {
	if n > manyVariables {
		return NewSparse(n, sparse(n, terms))
	}
	coefficients, exps := make([]*big.Int, len(terms)), make([]int32, 0, n*len(terms))
	for i, t := range terms {
		if len(t.Exponents) != n {
			panic("flint: a term has the wrong number of exponents")
		}
		coefficients[i], exps = t.Coefficient, append(exps, t.Exponents...)
	}
	v := newVector(coefficients...)
	defer v.free()
	return makePoly(n, func(f *C.fmpz_mpoly_struct) {
		C.rd_poly_set(f, first(v), (*C.int32_t)(first(exps)), C.slong(len(terms)), C.slong(n), ringOf(n))
	})
}

func sparse(n int, terms []Term) []SparseTerm {
	listed := make([]SparseTerm, len(terms))
	for k, t := range terms {
		if len(t.Exponents) != n {
			panic("flint: a term has the wrong number of exponents")
		}
		listed[k].Coefficient = t.Coefficient
		for i, e := range t.Exponents {
			if e > 0 {
				listed[k].Monomial = append(listed[k].Monomial, VarPower{i, int(e)})
			}
		}
	}
	return listed
}

// Constant returns c as a polynomial in n variables.
func Constant(n int, c *big.Int) *Poly { return NewSparse(n, []SparseTerm{{c, nil}}) }

// Int is Constant for a small c.
func Int(n int, c int64) *Poly { return Constant(n, big.NewInt(c)) }

// Var returns x_i as a polynomial in n variables.
func Var(n, i int) *Poly {
	return makePoly(n, func(f *C.fmpz_mpoly_struct) { C.fmpz_mpoly_gen(f, C.slong(i), ringOf(n)) })
}

// Vars returns x_0, …, x_{n−1}.
func Vars(n int) []*Poly {
	x := make([]*Poly, n)
	for i := range x {
		x[i] = Var(n, i)
	}
	return x
}

// Linear returns Σ c_i·x_i, in len(c) variables.
func Linear(c []*big.Int) *Poly {
	var terms []SparseTerm
	for i := range c {
		if c[i].Sign() != 0 {
			terms = append(terms, SparseTerm{c[i], Monomial{{i, 1}}})
		}
	}
	return NewSparse(len(c), terms)
}

// N is the number of variables of f's ring.
func (f *Poly) N() int { return f.n }

// Len is the number of terms.
func (f *Poly) Len() int { return int(f.c.length) }

// IsZero reports whether f = 0.
func (f *Poly) IsZero() bool { return f.Len() == 0 }

// Degree is the total degree, −1 for the zero polynomial.
func (f *Poly) Degree() int {
	if f.IsZero() {
		return -1
	}
	return f.degreeOf(0)
}

// Degrees is the degree in each variable.
func (f *Poly) Degrees() []int {
	if f.IsZero() {
		return slices.Repeat([]int{-1}, f.n)
	}
	degrees := make([]int, f.n)
	for _, p := range f.highest() {
		degrees[p.Variable] = p.Exponent
	}
	return degrees
}

// Bits is the size of the largest coefficient.
func (f *Poly) Bits() int {
	bits := int(C.fmpz_mpoly_max_bits(f.ptr()))
	return max(bits, -bits)
}

// Equal reports whether f = g.
func (f *Poly) Equal(g *Poly) bool {
	return f == g || f.n == g.n && f.Len() == g.Len() && C.fmpz_mpoly_equal(f.ptr(), g.ptr(), f.ring) != 0
}

// LeadingSign is the sign of the first coefficient, 0 for the zero polynomial.
func (f *Poly) LeadingSign() int {
	if f.IsZero() {
		return 0
	}
	defer runtime.KeepAlive(f)
	return int(C.fmpz_sgn(f.c.coeffs))
}

func (f *Poly) exponents() []int32 {
	defer runtime.KeepAlive(f)
	var m Monomial
	p, exps := packing(f.ptr(), f.n), make([]int32, f.n*f.Len())
	for t := range f.Len() {
		m = p.appendPowers(m[:0], t)
		for _, power := range m {
			exps[t*f.n+power.Variable] = int32(power.Exponent)
		}
	}
	return exps
}

// Terms returns a copy of the terms, in order.
func (f *Poly) Terms() []Term {
	defer runtime.KeepAlive(f)
	exps, terms := f.exponents(), make([]Term, f.Len())
	for i, c := range integers(f.c.coeffs, f.Len()) {
		terms[i] = Term{c, slices.Clip(exps[i*f.n : (i+1)*f.n])}
	}
	return terms
}

// Mod returns f's exponents, n for each term, and its coefficients modulo p, some of which may be zero.
func (f *Poly) Mod(p uint32) (exponents []int32, residues []uint32) {
	return f.exponents(), f.Residues(p)
}

// Residues is Mod without the exponents.
func (f *Poly) Residues(p uint32) []uint32 {
	residues := make([]uint32, f.Len())
	C.rd_poly_mod((*C.uint32_t)(first(residues)), f.ptr(), C.ulong(p))
	return residues
}

// Degree is the degree of the term's monomial.
func (t Term) Degree() int {
	d := 0
	for _, e := range t.Exponents {
		d += int(e)
	}
	return d
}
