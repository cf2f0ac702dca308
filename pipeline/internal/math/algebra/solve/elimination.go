package solve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

func (q question) basis(c *chain) (image, error) {
	b, err := c.basis(q.Ideal, q.Ideal.N-q.Project)
	if err != nil {
		return image{}, err
	}
	im := image{Dimension: b.dimension()}
	for _, g := range b.polys {
		if degree(g.Monomial(b.n, 0)) <= q.Degree {
			im.Rows, im.Supports = append(im.Rows, pack(g.Coefficients)), append(im.Supports, g.Exponents)
		}
	}
	return im, nil
}

// AnyDegree asks for a whole basis.
const AnyDegree = math.MaxInt32

// Basis returns the elements up to a degree of the reduced grevlex basis of I, by increasing leading monomial.
func (s Solver) Basis(ctx context.Context, I Ideal, maxDegree int) ([]*flint.Poly, error) {
	im, rows, err := s.ask(ctx, "bases", question{Want: wantBasis, Ideal: I, Degree: maxDegree}, always)
	return polynomials(I.N, im.Supports, rows), err
}

// Image returns the reduced basis of the ideal of the image of the zeros of I under the map hs.
func (s Solver) Image(ctx context.Context, I Ideal, hs ...*flint.Poly) ([]*flint.Poly, error) {
	im, rows, err := s.ask(ctx, "elimination", question{Want: wantBasis, Ideal: I.graph(hs...), Degree: AnyDegree, Project: I.N}, always)
	return polynomials(len(hs), im.Supports, rows), err
}

func polynomials(n int, supports [][]int32, rows [][]*big.Int) []*flint.Poly {
	polys := make([]*flint.Poly, len(rows))
	for r, row := range rows {
		terms := make([]flint.Term, len(row))
		for t, c := range row {
			terms[t] = flint.Term{Coefficient: c, Exponents: slices.Clip(supports[r][t*n : (t+1)*n])}
		}
		polys[r] = flint.NewPoly(n, terms).Primitive()
	}
	return polys
}

// HasFiniteImage reports whether h has finitely many values on the complex zeros of I.
func (s Solver) HasFiniteImage(ctx context.Context, I Ideal, h *flint.Poly) (bool, error) {
	// Of a basis up to degree −1, only the dimension is left.
	im, _, err := s.ask(ctx, "elimination", question{Want: wantBasis, Ideal: I.graph(h), Degree: -1, Project: I.N}, always)
	return im.Dimension <= 0, err
}

// Contains reports whether the ideal that F generates contains g: whether adding g leaves its leading monomials alone.
func (s Solver) Contains(ctx context.Context, F []*flint.Poly, g *flint.Poly) (bool, error) {
	ideals := []Ideal{Of(g.N(), F...), Of(g.N(), F...).Add(g)}
	shapes, err := budget.All(ctx, len(ideals), func(ctx context.Context, i int) (uint64, error) {
		im, _, err := s.ask(ctx, "bases", question{Want: wantBasis, Ideal: ideals[i], Degree: -1}, always)
		return im.Shape, err
	})
	return err == nil && shapes[0] == shapes[1], err
}
