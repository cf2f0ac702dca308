// Package gram writes a polynomial as a positive definite form qᵀGq in polynomials q of half its degree.
// See docs/internals/signs.md.
//
// Each q must vanish at the real zeros of f, or no G is definite. So floats find some zeros, lattice reduction
// recognises them as algebraic points, and their Taylor series modulo primes give linear conditions on q. All that is
// guesswork. The proof reads only f and q.
package gram

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// A block is a space of polynomials. G is zero between two blocks.
type block struct {
	Monomials [][]int32
	Basis     flint.Matrix // a row of coefficients for each polynomial
}

// Squares returns q such that f = qᵀGq for some real G > 0, or nil, which proves nothing. Then f ≥ 0, and its real
// zeros are those of the q. The claim rests on two random primes. f is not constant.
func Squares(ctx context.Context, stream random.Stream, f *flint.Poly) ([]*flint.Poly, error) {
	blocks, err := vanishingAtZeros(ctx, stream, f)
	if blocks == nil || err != nil {
		return nil, err
	}
	if ok, err := isDefiniteIn(ctx, stream, f, blocks); !ok || err != nil {
		return nil, err
	}
	return polynomials(blocks), nil
}

// vanishingAtZeros guesses the polynomials that a square in f can have. It adds zeros until the next few tell nothing new.
func vanishingAtZeros(ctx context.Context, stream random.Stream, f *flint.Poly) ([]block, error) {
	classes := halfMonomials(f)
	if classes == nil {
		return nil, nil
	}
	var germs []germ
	var blocks []block
	for q := []*flint.Poly{flint.Int(f.N(), 1)}; ; q = polynomials(blocks) {
		next, err := germTask.Do(ctx, hunt{f, q, stream.Uint64()})
		switch {
		case err != nil || next.Unclear || next.Germ != nil && len(germs) == budget.GramGerms:
			return nil, err
		case next.Germ != nil:
			germs = append(germs, *next.Germ)
		case germs != nil:
			return blocks, nil
		}
		if blocks, err = vanishingOn(ctx, stream, germs, classes, f); blocks == nil || germs == nil || err != nil {
			return blocks, err
		}
	}
}

func polynomials(blocks []block) (q []*flint.Poly) {
	for _, b := range blocks {
		for _, row := range b.Basis {
			var terms []flint.Term
			for j, c := range row {
				if c.Sign() != 0 {
					terms = append(terms, flint.Term{Coefficient: c, Exponents: b.Monomials[j]})
				}
			}
			q = append(q, flint.NewPoly(len(b.Monomials[0]), terms))
		}
	}
	return q
}

// single returns the block that f spans.
func single(f *flint.Poly) block {
	b := block{Basis: flint.Matrix{make([]*big.Int, f.Len())}}
	for j, t := range f.Terms() {
		b.Monomials, b.Basis[0][j] = append(b.Monomials, t.Exponents), t.Coefficient
	}
	return b
}

func pick[T any](items []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = items[i]
	}
	return picked
}
