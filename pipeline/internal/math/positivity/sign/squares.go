package sign

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/gram"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// monomialSquares: a positive combination of squares of monomials vanishes where they all do.
func (tester) monomialSquares(_ context.Context, f *flint.Poly) (Verdict, error) {
	if !isMonomialSquares(f) {
		return Verdict{}, nil
	}
	v := Verdict{Keeps: progress.Say(0, "it is a sum of squares of monomials")}
	for _, t := range halved(f.Terms()) {
		v.Squares = append(v.Squares, flint.NewPoly(f.N(), []flint.Term{t}).Primitive())
	}
	return v, nil
}

func isMonomialSquares(f *flint.Poly) bool {
	return isEven(f) && !slices.ContainsFunc(f.Terms(), func(t flint.Term) bool { return t.Coefficient.Sign() < 0 })
}

// quadric: a quadric is non-negative exactly when its symmetric matrix has no negative eigenvalue.
func (tester) quadric(_ context.Context, f *flint.Poly) (Verdict, error) {
	if f.Degree() == 2 {
		if _, negative := f.Select(f.Support()).Homogenize().Gram().Signature(); negative == 0 {
			return Verdict{Keeps: progress.Say(0, "it has degree 2, and completing the squares leaves none of the other sign")}, nil
		}
	}
	return Verdict{}, nil
}

// definiteGram: if f = qᵀGq with G positive definite, then f ≥ 0, and f = 0 exactly where q = 0. Unlike recoverSquares,
// this takes many q, and any of many G.
func (t tester) definiteGram(ctx context.Context, f *flint.Poly) (Verdict, error) {
	if bezout(f) < budget.GramBezout {
		return Verdict{}, nil
	}
	defer t.Meter.Phase("Gram matrix")()
	q, err := gram.Squares(ctx, t.Random("Gram matrix", f), f)
	if q == nil || err != nil {
		return Verdict{}, err
	}
	return Verdict{Squares: q, Keeps: progress.Say(progress.RandomPrimes,
		"it is a sum of squares of combinations of %d polynomials, as interval arithmetic proves", len(q))}, nil
}

// recoverSquares: if f = qᵀGq with G positive semidefinite, then f ≥ 0, and f = 0 exactly where Gq = 0. The q are
// guessed as the polynomials of half f's degree that vanish on the largest components of its singular locus. The
// identity and the signature of G are checked over Z, so the guess needs no luck.
func (t tester) recoverSquares(ctx context.Context, f *flint.Poly) (Verdict, error) {
	const mostSquares, mostMonomials = 16, 500
	n, half := f.N(), f.Degree()/2
	monomials := new(big.Int).Binomial(int64(n+half), int64(half))
	if monomials.Cmp(big.NewInt(mostMonomials)) > 0 || bezout(f) <= fewSolutions {
		return Verdict{}, nil
	}
	q, err := solve.Try(ctx, budget.Squares, func(ctx context.Context) ([]*flint.Poly, error) {
		singular := solve.Of(n, append(f.Gradient(), f)...)
		// With few squares, the singular locus is at least a curve.
		d, err := t.Dimension(ctx, singular, 0, n-2)
		if d <= 0 || err != nil {
			return nil, err
		}
		return t.TopEquations(ctx, singular, d, half, mostSquares)
	})
	if q = multiples(q, half, mostSquares); q == nil || err != nil {
		return Verdict{}, err
	}
	G := gramMatrix(f, q)
	positive, negative := G.Signature()
	if G == nil || negative > 0 {
		return Verdict{}, nil
	}
	v := Verdict{Keeps: progress.Say(0, "it is a sum of %d squares, as an exact identity shows", positive)}
	rows, _ := G.Echelon()
	for _, row := range rows {
		v.Squares = append(v.Squares, flint.Combine(row, q).Primitive())
	}
	return v, nil
}

// multiples returns the monomial multiples of the q up to a degree, or nil if they are too many.
func multiples(q []*flint.Poly, degree, most int) []*flint.Poly {
	for i := 0; i < len(q); i++ {
		for j := 0; q[i].Degree() < degree && j < q[i].N(); j++ {
			if m := q[i].Mul(flint.Var(q[i].N(), j)); !slices.ContainsFunc(q, m.Equal) {
				q = append(q, m)
			}
		}
		if len(q) > most {
			return nil
		}
	}
	return q
}

// gramMatrix returns a symmetric G such that qᵀGq is a positive multiple of f, or nil.
func gramMatrix(f *flint.Poly, q []*flint.Poly) flint.Matrix {
	var products []*flint.Poly
	for i := range q {
		for j := range i + 1 {
			products = append(products, q[i].Mul(q[j]))
		}
	}
	relations := flint.CoefficientMatrix(append(products, f.Neg())).Kernel(len(products) + 1)
	if len(relations) == 0 || relations[len(relations)-1][len(products)].Sign() == 0 {
		return nil
	}
	c, G := relations[len(relations)-1], make(flint.Matrix, len(q))
	for i := range q {
		G[i] = flint.Zeros(len(q))
		for j := range i + 1 {
			G[i][j].Add(G[i][j], c[0])
			G[j][i].Add(G[j][i], c[0])
			c = c[1:]
		}
	}
	return G
}
