package flint

// #include "poly.h"
import "C"

import (
	"runtime"
	"slices"
)

// Compose returns f(images), a polynomial in m variables, as each image is.
func (f *Poly) Compose(m int, images []*Poly) *Poly {
	if len(images) != f.n {
		panic("flint: the wrong number of images")
	}
	if max(f.n, m) <= manyVariables {
		return f.compose(m, images)
	}
	// FLINT's cost for each term grows with the product of the numbers of variables.
	support := f.Support()
	if len(support) > manyVariables && f.Len() > 1 {
		terms := f.SparseTerms()
		half := len(terms) / 2
		return NewSparse(f.n, terms[:half]).Compose(m, images).Add(NewSparse(f.n, terms[half:]).Compose(m, images))
	}
	var reached []int
	for _, i := range support {
		if images[i].n != m {
			panic("flint: an image is in another ring")
		}
		reached = append(reached, images[i].Support()...)
	}
	slices.Sort(reached)
	reached = slices.Compact(reached)
	own := make([]*Poly, len(support))
	for k, i := range support {
		own[k] = images[i].Select(reached)
	}
	return f.Select(support).compose(len(reached), own).Rename(m, reached)
}

func (f *Poly) compose(m int, images []*Poly) *Poly {
	if f.n == 0 {
		return f.Rename(m, nil)
	}
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pointers := make([]*C.fmpz_mpoly_struct, f.n)
	for i, g := range images {
		if g.n != m {
			panic("flint: an image is in another ring")
		}
		pinner.Pin(g.mpoly)
		pointers[i] = g.ptr()
	}
	return makePoly(m, func(r *C.fmpz_mpoly_struct) {
		succeed(C.fmpz_mpoly_compose_fmpz_mpoly(r, f.ptr(), &pointers[0], f.ring, ringOf(m)))
	})
}
