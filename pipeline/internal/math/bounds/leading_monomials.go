package bounds

import (
	"context"

	"realdim/pipeline/internal/math/solve"
)

// leadingMonomials: an ideal has the dimension of its leading monomials, and those of the equations are among them.
// So these alone give an upper bound, with no basis and no prime. It is sharp if they are pairwise coprime.
// It is used only if it settles V, since the complex dimension comes next.
func (V *node) leadingMonomials(context.Context) error {
	const mostEquations = 64
	var monomials [][]int32
	for _, f := range V.F[:min(len(V.F), mostEquations)] {
		monomials = append(monomials, f.Terms()[0].Exponents)
	}
	d := solve.MonomialDimension(V.n, monomials)
	if V.report(V.best.Dimension, max(d, V.floor)); d <= V.level() {
		V.say(0, "complex dimension at most %d, by the equations' leading monomials", d)
		V.atMost(d)
	}
	return nil
}
