package flint

// #include "square.h"
import "C"

import (
	"math/big"
	"math/bits"
	"runtime"
	"slices"
	"unsafe"
)

// A Pivot pairs an equation with the variable that it is to determine.
type Pivot struct{ Equation, Variable int }

// A Square is k ≥ 1 equations in k unknowns, with the other variables as parameters. Gaussian elimination on its
// Jacobian J follows a given list of pivots, and touches only the entries that this fills.
type Square struct {
	variables []int   // all that occur; the arrays below use places in this list
	unknowns  []int32 // in the order of the pivots
	// code has for each equation its number of terms, and for each term its number of powers. A power is its variable,
	// its exponent and the entry of J that it adds to, or −1.
	code         []int32
	coefficients []*big.Int
	// Row i of J has the entries from starts[i] on, in increasing columns.
	starts, columns, diagonal []int32
	// Operations counts the products in one evaluation and elimination.
	Operations int
}

// NewSquare selects the pivots' equations among fs. No equation or variable is in two pivots.
func NewSquare(fs []*Poly, pivots []Pivot) *Square {
	s := &Square{starts: []int32{0}}
	places := map[int]int32{}
	place := func(variable int) int32 {
		if _, seen := places[variable]; !seen {
			places[variable], s.variables = int32(len(s.variables)), append(s.variables, variable)
		}
		return places[variable]
	}
	for _, pivot := range pivots {
		s.unknowns = append(s.unknowns, place(pivot.Variable))
	}
	k := int32(len(pivots))
	filled, entry := make([]bool, k), make([]int32, k)
	for i, pivot := range pivots {
		f := fs[pivot.Equation]
		filled[i] = true
		for _, variable := range f.Support() {
			if j := place(variable); j < k {
				filled[j] = true
			}
		}
		for j := range k {
			if !filled[j] {
				continue
			}
			filled[j], entry[j], s.columns = false, int32(len(s.columns)), append(s.columns, j)
			if int(j) < i {
				for _, later := range s.columns[s.diagonal[j]+1 : s.starts[j+1]] {
					filled[later] = true
					s.Operations++
				}
			}
		}
		s.starts, s.diagonal, s.code = append(s.starts, int32(len(s.columns))), append(s.diagonal, entry[i]), append(s.code, int32(f.Len()))
		for _, t := range f.SparseTerms() {
			s.coefficients, s.code = append(s.coefficients, t.Coefficient), append(s.code, int32(len(t.Monomial)))
			s.Operations += (1 + len(t.Monomial)) * (1 + len(t.Monomial))
			for _, p := range t.Monomial {
				j, to := place(p.Variable), int32(-1)
				if j < k {
					to = entry[j]
				}
				s.code = append(s.code, j, int32(p.Exponent), to)
			}
		}
	}
	return s
}

// A workspace holds the C objects of one call on a square system.
type workspace struct {
	*Square
	k, size            C.slong
	c                  vector
	x, values, entries C.arb_ptr
}

func (s *Square) at(x []*Ball, use func(workspace)) {
	defer runtime.KeepAlive(x)
	n, w := C.slong(len(s.variables)), workspace{Square: s, k: C.slong(len(s.unknowns)), size: C.slong(len(s.columns)), c: newVector(s.coefficients...)}
	defer w.c.free()
	w.x, w.values, w.entries = C._arb_vec_init(n), C._arb_vec_init(w.k), C._arb_vec_init(w.size)
	defer C._arb_vec_clear(w.x, n)
	defer C._arb_vec_clear(w.values, w.k)
	defer C._arb_vec_clear(w.entries, w.size)
	for j, variable := range s.variables {
		C.arb_set(w.coordinate(j), &x[variable].c)
	}
	use(w)
}

func (w workspace) coordinate(j int) *C.arb_struct {
	return &unsafe.Slice((*C.arb_struct)(w.x), len(w.variables))[j]
}

func int32s(s []int32) *C.int32_t { return (*C.int32_t)(first(s)) }

func (w workspace) linearize(values C.arb_ptr, prec int) {
	C.rd_linearize(values, w.entries, w.k, w.size, first(w.c), int32s(w.code), w.x, C.slong(prec))
}

func (w workspace) solve(roughly C.int, prec int) bool {
	return C.rd_solve(w.entries, w.values, w.k, int32s(w.starts), int32s(w.columns), int32s(w.diagonal), roughly, C.slong(prec)) != 0
}

func (w workspace) within(bits int) bool {
	return C.rd_within(w.x, w.values, int32s(w.unknowns), w.k, C.slong(bits)) != 0
}

// Isolate runs Newton's method on the unknowns from the centre of x, at twice prec bits. If ok, then for all values of the
// parameters in x the box holds exactly one solution, and J is invertible on it. An unknown's radius is 2^−prec times
// its size, or 1 if that is more. If the method only converged, a larger prec may succeed. A failure proves nothing.
//
// Theorem (interval Newton). Let X be a box with centre c. If all matrices A in J(X) are invertible, and c − A⁻¹·f(c)
// lies in X for each, then f has exactly one zero in X.
func (s *Square) Isolate(x []*Ball, prec int) (box []*Ball, converged, ok bool) {
	s.at(x, func(w workspace) {
		C.rd_widen(w.x, int32s(s.unknowns), w.k, -1)
		for step := 0; !converged; step++ {
			if w.linearize(w.values, 2*prec); step > 2+bits.Len(uint(prec)) || !w.solve(1, 2*prec) {
				return
			}
			C.rd_move(w.x, w.values, int32s(s.unknowns), w.k, C.slong(2*prec))
			converged = w.within(prec * 5 / 8)
		}
		w.linearize(w.values, 2*prec)
		C.rd_widen(w.x, int32s(s.unknowns), w.k, C.slong(prec))
		unused := C._arb_vec_init(w.k)
		defer C._arb_vec_clear(unused, w.k)
		w.linearize(unused, 2*prec)
		// The spare bit keeps the zero away from the sides, so that a finer box fits in this one.
		if ok = w.solve(0, 2*prec) && w.within(prec+1); ok {
			box = slices.Clone(x)
			for j, variable := range s.variables[:w.k] {
				box[variable] = makeBall(func(r *C.arb_struct) { C.arb_set(r, w.coordinate(j)) })
			}
		}
	})
	return box, converged, ok
}

// IsRegular reports that J is invertible on all of a box, if it can tell. With dense, it also spends k³ operations on a
// test that copes with wider boxes.
func (s *Square) IsRegular(box []*Ball, dense bool) (regular bool) {
	const prec = 64
	s.at(box, func(w workspace) {
		w.linearize(w.values, prec)
		if regular = w.solve(0, prec); !regular && dense {
			w.linearize(w.values, prec)
			regular = C.rd_regular_preconditioned(w.entries, w.k, int32s(s.starts), int32s(s.columns), prec) != 0
		}
	})
	return regular
}
