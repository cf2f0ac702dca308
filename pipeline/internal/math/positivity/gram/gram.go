// Package gram writes a polynomial as a positive definite form qᵀGq in polynomials q of half its degree.
// See docs/internals/signs.md.
//
// Each q must vanish at the real zeros of f, or no G is definite. So floats find some zeros, lattice reduction
// recognises them as algebraic points, and their Taylor series modulo primes give linear conditions on q. All that is
// guesswork. The proof reads only f and q.
package gram

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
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
	// A task that is short of fuel starts again, and these seldom take long to fail.
	ctx = budget.Insist(ctx, budget.Second)
	blocks, err := guessTask.Do(ctx, question{F: f, Seed: stream.Uint64()})
	if len(blocks) == 0 || err != nil {
		return nil, err
	}
	if ok, err := proofTask.Do(ctx, question{f, stream.Uint64(), blocks}); !ok || err != nil {
		return nil, err
	}
	return polynomials(blocks), nil
}

type question struct {
	F      *flint.Poly
	Seed   uint64
	Blocks []block
}

var (
	guessTask = budget.Define("gram/guess", func(ctx context.Context, in question) ([]block, error) {
		return vanishingAtZeros(ctx, random.For(in.Seed), in.F)
	})
	proofTask = budget.Define("gram/proof", func(ctx context.Context, in question) (bool, error) {
		return isDefiniteIn(ctx, random.For(in.Seed), in.F, in.Blocks)
	})
)

// vanishingAtZeros guesses the polynomials that a square in f can have. It adds zeros until the next few tell nothing new.
func vanishingAtZeros(ctx context.Context, stream random.Stream, f *flint.Poly) ([]block, error) {
	const patience = 4
	classes := halfMonomials(f)
	if classes == nil {
		return nil, nil
	}
	var germs []germ
	var blocks []block
	var q approximate.System
	surface := newLandscape(f)
	for idle, unclear := 0, 0; idle < patience; idle++ {
		x := approximate.Gaussian(stream, f.N(), 1)
		found, err := surface.descend(ctx, x)
		if err != nil {
			return nil, err
		}
		if !found || germs != nil && vanishAt(q, x) {
			continue
		}
		g, err := surface.germAt(ctx, x)
		if err != nil || len(germs) == budget.GramGerms || g == nil && unclear == 2 {
			return nil, err
		} else if g == nil { // x may be a special point of its component
			unclear, idle = unclear+1, idle-1
			continue
		}
		germs, idle = append(germs, *g), -1
		if blocks, err = vanishingOn(ctx, stream, germs, classes, f); blocks == nil || err != nil {
			return nil, err
		}
		q = approximate.NewSystem(polynomials(blocks))
	}
	if germs == nil {
		return vanishingOn(ctx, stream, nil, classes, f)
	}
	return blocks, nil
}

func vanishAt(q []approximate.Poly, x []float64) bool {
	gradient := make([]float64, len(x))
	return !slices.ContainsFunc(q, func(q approximate.Poly) bool {
		value, magnitude := q.Gradient(x, gradient)
		for _, slope := range gradient {
			magnitude += math.Abs(slope)
		}
		return math.Abs(value) > 1e-5*magnitude+1e-12
	})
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
