package draft

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Rank shows that the gradients of k equations F are independent, which leaves at most n − k dimensions: each λ_i lies
// in the ideal of the equations and of the entries of λᵀJ.
func (D *Draft) Rank(F []*flint.Poly) bool {
	n, k := D.N(), len(F)
	E := &Draft{sheet: D.Inner().sheet, variables: slices.Concat(D.variables, UpTo(D.n + k)[D.n:])}
	E.n += k
	F = flint.EmbedAll(F, 0, k)
	multipliers, relations := flint.Vars(n + k)[n:], slices.Repeat([]*flint.Poly{flint.Int(n+k, 0)}, n)
	sums := make([][]Product, n)
	for i, f := range F {
		for _, j := range f.Support() {
			slope := f.Normal().Derivative(j)
			relations[j], sums[j] = relations[j].Add(multipliers[i].Mul(slope)), append(sums[j], Times(1, multipliers[i], slope))
		}
	}
	norm := E.SumOfSquares(multipliers)
	E.Learn(norm, Positive)
	E.Assume(semialgebraic.Clause{Equations: relations})
	// A triangular part of J whose diagonal is known not to vanish needs no basis.
	for news := true; news; {
		news = false
		for j, sum := range sums {
			news = E.Identity(append(sum, Times(-1, relations[j]))...) || news
		}
	}
	B := E.BasisOf(nil)
	if len(B.Unreduced(multipliers)) > 0 {
		B.Absorb(slices.Concat(F, relations))
	}
	// The relations are linear in the multipliers, and so are the identities that give those.
	B.wanted = func(m flint.Monomial) bool {
		return slices.DeleteFunc(slices.Clone(m), func(p flint.VarPower) bool { return p.Variable < n }).Degree() <= 1
	}
	if len(B.Show(multipliers)) > 0 {
		return false
	}
	E.SumOfSquares(multipliers)
	D.add(certificate.Step{Rank: &certificate.Rank{Equations: E.Refs(F), Relations: E.Refs(relations), Norm: E.Ref(norm), Proof: E.Steps}})
	return true
}
