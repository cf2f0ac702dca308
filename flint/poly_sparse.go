package flint

// #include "poly.h"
import "C"

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"runtime"
	"slices"
	"unsafe"
)

// FLINT packs a monomial into fields of equal size: one for each variable in order, and a last for the degree. Among
// thousands of variables nearly all words are zero. This file reads and writes only the others.

// manyVariables is the size of a ring from which an operation first moves to its operands' own variables.
const manyVariables = 32

// A VarPower is x_Variable^Exponent, with a positive exponent.
type VarPower struct{ Variable, Exponent int }

// A Monomial lists its powers by increasing variable.
type Monomial []VarPower

// A SparseTerm is a term that names only the variables that it has.
type SparseTerm struct {
	Coefficient *big.Int
	Monomial
}

// Degree is the sum of the exponents.
func (m Monomial) Degree() (d int) {
	for _, p := range m {
		d += p.Exponent
	}
	return d
}

// Key identifies m in a map.
func (m Monomial) Key() string { return string(m.appendTo(nil)) }

func (m Monomial) appendTo(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(m)))
	for _, p := range m {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p.Variable)), uint64(p.Exponent))
	}
	return key
}

// Compare is the grevlex order.
func (m Monomial) Compare(other Monomial) int {
	order := cmp.Compare(m.Degree(), other.Degree())
	for i, j := len(m)-1, len(other)-1; order == 0 && i >= 0; i, j = i-1, j-1 {
		order = cmp.Or(cmp.Compare(other[j].Variable, m[i].Variable), cmp.Compare(other[j].Exponent, m[i].Exponent))
	}
	return order
}

// packed is a view of a polynomial's exponents, valid while it lives.
type packed struct {
	words                  []uint64
	n, size, perWord, step int // variables, bits in a field, fields in a word, words in a monomial
}

func packing(f *C.fmpz_mpoly_struct, n int) packed {
	p := packed{n: max(n, 1), size: int(f.bits)}
	if p.size > 64 {
		panic("flint: an exponent is too large")
	}
	p.perWord = 64 / p.size
	p.step = p.n/p.perWord + 1
	p.words = unsafe.Slice((*uint64)(unsafe.Pointer(f.exps)), p.step*int(f.length))
	return p
}

func (p packed) field(t, i int) int {
	return int(p.words[t*p.step+i/p.perWord] >> (i % p.perWord * p.size) & (1<<p.size - 1))
}

func (p packed) add(t, i, e int) {
	p.words[t*p.step+i/p.perWord] += uint64(e) << (i % p.perWord * p.size)
}

// appendPowers appends the powers of term t.
func (p packed) appendPowers(m Monomial, t int) Monomial {
	for w, word := range p.words[t*p.step : (t+1)*p.step] {
		for i := w * p.perWord; word != 0 && i < p.n; i, word = i+1, word>>p.size {
			if e := word & (1<<p.size - 1); e != 0 {
				m = append(m, VarPower{i, int(min(e, math.MaxInt32))})
			}
		}
	}
	return m
}

// degreeOf is the degree of term t.
func (f *Poly) degreeOf(t int) int {
	defer runtime.KeepAlive(f)
	p := packing(f.ptr(), f.n)
	return p.field(t, p.n)
}

// Monomials returns the monomials of the terms, in order.
func (f *Poly) Monomials() []Monomial {
	defer runtime.KeepAlive(f)
	p, monomials := packing(f.ptr(), f.n), make([]Monomial, f.Len())
	all := make(Monomial, 0, f.Len()*max(0, min(f.Degree(), f.n, 4)))
	for t := range monomials {
		start := len(all)
		all = p.appendPowers(all, t)
		monomials[t] = slices.Clip(all[start:])
	}
	return monomials
}

// SparseTerms returns a copy of the terms, in order.
func (f *Poly) SparseTerms() []SparseTerm {
	defer runtime.KeepAlive(f)
	terms, coefficients := make([]SparseTerm, f.Len()), integers(f.c.coeffs, f.Len())
	for t, m := range f.Monomials() {
		terms[t] = SparseTerm{coefficients[t], m}
	}
	return terms
}

// NewSparse returns the sum of the terms, in n variables.
func NewSparse(n int, terms []SparseTerm) *Poly {
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b SparseTerm) int { return b.Compare(a.Monomial) })
	coefficients, degree := make([]*big.Int, len(terms)), 0
	for t, term := range terms {
		coefficients[t], degree = term.Coefficient, max(degree, term.Degree())
	}
	return makePoly(n, func(f *C.fmpz_mpoly_struct) {
		C.rd_poly_blank(f, C.slong(len(terms)), C.ulong(bits.Len(uint(degree))+1), ringOf(n))
		setIntegers(f.coeffs, coefficients)
		p := packing(f, n)
		for t, term := range terms {
			for _, power := range term.Monomial {
				if power.Variable < 0 || power.Variable >= n {
					panic("flint: a variable is not in the ring")
				}
				p.add(t, power.Variable, power.Exponent)
			}
			p.add(t, p.n, term.Degree())
		}
		C.fmpz_mpoly_combine_like_terms(f, ringOf(n))
	})
}

// highest returns the highest power of each variable that occurs. It is shared.
func (f *Poly) highest() Monomial {
	if known := f.powers.Load(); known != nil {
		return *known
	}
	defer runtime.KeepAlive(f)
	var highest, m Monomial
	p, degrees := packing(f.ptr(), f.n), make([]int32, f.n)
	for t := range f.Len() {
		m = p.appendPowers(m[:0], t)
		for _, power := range m {
			if degrees[power.Variable] == 0 {
				highest = append(highest, power)
			}
			degrees[power.Variable] = max(degrees[power.Variable], int32(power.Exponent))
		}
	}
	for k, power := range highest {
		highest[k].Exponent = int(degrees[power.Variable])
	}
	slices.SortFunc(highest, byVariable)
	f.powers.Store(&highest)
	return highest
}

func byVariable(a, b VarPower) int { return a.Variable - b.Variable }

// Exponent is the exponent of x_i.
func (m Monomial) Exponent(i int) int {
	if k, found := slices.BinarySearchFunc(m, VarPower{Variable: i}, byVariable); found {
		return m[k].Exponent
	}
	return 0
}

// Key identifies f among the polynomials of its ring. Its length does not grow with the number of variables.
func (f *Poly) Key() string {
	var key []byte
	for _, t := range f.SparseTerms() {
		key = appendInteger(t.appendTo(key), t.Coefficient)
	}
	return string(key)
}

// renamed returns f in m variables, with x_i renamed x_{to(i)}, or set to 1 if that is negative.
func (f *Poly) renamed(m int, to func(int) int) *Poly {
	terms := f.SparseTerms()
	for t, term := range terms {
		for k, p := range term.Monomial {
			term.Monomial[k].Variable = to(p.Variable)
		}
		terms[t].Monomial = term.tidy()
	}
	return NewSparse(m, terms)
}

// tidy turns any list of powers into a monomial, in place. It drops negative variables.
func (m Monomial) tidy() Monomial {
	slices.SortFunc(m, byVariable)
	merged := m[:0]
	for _, p := range m {
		if last := len(merged) - 1; last >= 0 && merged[last].Variable == p.Variable {
			merged[last].Exponent += p.Exponent
		} else if p.Variable >= 0 && p.Exponent > 0 {
			merged = append(merged, p)
		}
	}
	return merged
}

// isThin reports whether f has few of its ring's many variables.
func (f *Poly) isThin() bool { return f.n > manyVariables && 2*len(f.highest()) < f.n }
