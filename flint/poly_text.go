package flint

// #include <stdlib.h>
// #include "poly.h"
import "C"

import (
	"fmt"
	"strings"
	"unsafe"
)

// Format writes f with the given names for its variables.
func (f *Poly) Format(names []string) string {
	if f.IsZero() {
		return "0"
	}
	var b strings.Builder
	for _, t := range f.SparseTerms() {
		switch {
		case t.Coefficient.Sign() < 0 && b.Len() == 0:
			b.WriteString("-")
		case t.Coefficient.Sign() < 0:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		var factors []string
		if t.Coefficient.BitLen() > 1 || t.Degree() == 0 {
			factors = append(factors, t.Coefficient.Abs(t.Coefficient).String())
		}
		for _, p := range t.Monomial {
			if p.Exponent == 1 {
				factors = append(factors, names[p.Variable])
			} else {
				factors = append(factors, fmt.Sprintf("%s^%d", names[p.Variable], p.Exponent))
			}
		}
		b.WriteString(strings.Join(factors, "*"))
	}
	return b.String()
}

// Names returns prefix1, …, prefixn.
func Names(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}

func (f *Poly) String() string { return f.Format(Names("x", f.n)) }

// MustParse reads polynomials over Z in the comma-separated variables, for tests and examples.
func MustParse(variables string, texts ...string) []*Poly {
	var names []*C.char
	for name := range strings.SplitSeq(variables, ",") {
		names = append(names, C.CString(name))
		defer C.free(unsafe.Pointer(names[len(names)-1]))
	}
	polys := make([]*Poly, len(texts))
	for i, text := range texts {
		polys[i] = makePoly(len(names), func(r *C.fmpz_mpoly_struct) {
			s := C.CString(text)
			defer C.free(unsafe.Pointer(s))
			if C.fmpz_mpoly_set_str_pretty(r, s, &names[0], ringOf(len(names))) != 0 {
				panic("flint: cannot read " + text)
			}
		})
	}
	return polys
}
