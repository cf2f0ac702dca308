package solve

import (
	"math/big"
	"slices"

	"realdim/flint"
)

// Exact returns the root as an algebraic number.
func (r Root) Exact() *flint.Algebraic {
	low, high, factors := flint.NewAlgebraic(r.Low), flint.NewAlgebraic(r.High), r.W.Factors()
	w := factors[slices.IndexFunc(factors, func(w *flint.UPoly) bool { return w.SignAt(r.Low)*w.SignAt(r.High) <= 0 })]
	roots := w.AlgebraicRoots()
	return roots[slices.IndexFunc(roots, func(t *flint.Algebraic) bool { return low.Cmp(t) <= 0 && t.Cmp(high) <= 0 })]
}

// At returns g(x) as an algebraic number.
func (x RealPoint) At(g *flint.Poly) *flint.Algebraic {
	if x.Sign(g) == 0 { // which spares the minimal polynomial
		return flint.NewAlgebraic(new(big.Rat))
	}
	top, bottom := g.Homogenize().ComposeUnivariate(append(slices.Clip(x.set.V), x.set.D)), flint.Int(1, 1).Univariate()
	for range g.Degree() {
		bottom = bottom.Mul(x.set.D)
	}
	return x.root.Exact().Ratio(top, bottom)
}
