package fibers

import (
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/run/budget"
)

// cutsOut reports whether ⟨J⟩ contains f and the minors of size c + 1 of its Jacobian. Then, where the Jacobian has
// rank c, the differentials are free of rank n − c, and in characteristic 0 that makes the zeros smooth of that dimension.
func (r recursion) cutsOut(ctx context.Context, J []*flint.Poly, c int, f *flint.Poly) (bool, error) {
	if inside, err := r.Contains(ctx, J, f); !inside || len(J) == c || err != nil {
		return inside, err
	}
	J, n := withoutLinear(J)
	c -= f.N() - n
	if minorTerms(J, c+1, c+1) > budget.MostTermsOfMinors {
		return false, errManyMinors
	}
	stream := r.Random("minor", J)
	rows := make([][]*flint.Poly, c+1)
	for i := range rows {
		rows[i] = stream.Combination(J).Gradient()
	}
	return r.Contains(ctx, J, stream.Combination(append(flint.Minors(rows, nil, 0), J[0])))
}

// withoutLinear projects the zeros of a reduced basis, one to one, along the leading variables of its linear elements.
// No other element has those variables.
func withoutLinear(J []*flint.Poly) (rest []*flint.Poly, n int) {
	var kept []int
	for i := range J[0].N() {
		if !slices.ContainsFunc(J, func(g *flint.Poly) bool { return g.Degree() == 1 && g.Support()[0] == i }) {
			kept = append(kept, i)
		}
	}
	for _, g := range J {
		if g.Degree() > 1 {
			rest = append(rest, g.Select(kept))
		}
	}
	return rest, len(kept)
}

// describe returns the component of dimension k that J cuts out, or nil if its limit points would be hard to come by:
// if it is no complete intersection, and has a curve of singular points.
func (r recursion) describe(ctx context.Context, J []*flint.Poly, k int) (*variety, error) {
	J, n := withoutLinear(J)
	c := n - k
	if len(J) == c {
		W, _, err := r.prepare(ctx, Problem{N: n, F: J}, sign.Certificates)
		return &W, err
	}
	// The gradients of n generic equations have full rank at every smooth point, and the first are the lowest.
	for size := n; ; size *= 2 {
		normals := J[:min(size, len(J))]
		if minorTerms(normals, len(normals), c) > budget.MostTermsOfMinors {
			return nil, errManyMinors
		}
		finite, err := r.isBelow(ctx, solve.Of(n, slices.Concat(J, flint.Minors(nil, jacobian(normals), c))...), 1)
		if finite && err == nil {
			return &variety{n: n, F: J, codimension: c, normals: normals}, nil
		}
		if size >= len(J) || err != nil {
			return nil, err
		}
	}
}

var errManyMinors = errors.New("the minors of the Jacobian are too large")

// minorTerms bounds the terms in all minors of size c of the gradients of some combinations of F.
func minorTerms(F []*flint.Poly, combinations, c int) float64 {
	n := F[0].N()
	return binomial(combinations, c) * binomial(n, c) * binomial(n+c*(degree(F)-1), n)
}

func degree(F []*flint.Poly) (d int) {
	for _, f := range F {
		d = max(d, f.Degree())
	}
	return d
}

func binomial(n, k int) float64 { return flint.Multinomial([]int32{int32(k), int32(n - k)}) }

func jacobian(F []*flint.Poly) (rows [][]*flint.Poly) {
	for _, f := range F {
		rows = append(rows, f.Gradient())
	}
	return rows
}
