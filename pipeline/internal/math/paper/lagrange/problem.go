package lagrange

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// A problem asks for the critical points of H on the zeros of F = (f_1, …, f_s) in C^n.
type problem struct {
	F []*flint.Poly
	H *flint.Poly
}

// lagrangian is a multiple of h − Σ λ_i·f_i in the variables (λ, x), with each polynomial scaled to one size.
func (P problem) lagrangian() *flint.Poly {
	s, bits := len(P.F), P.H.Bits()
	terms := []*flint.Poly{P.H.Embed(s, 0)}
	for i, f := range P.F {
		terms, bits = append(terms, flint.Var(s+f.N(), i).Mul(f.Embed(s, 0)).Neg()), max(bits, f.Bits())
	}
	scales := make([]*big.Int, len(terms))
	for i, term := range terms {
		scales[i] = new(big.Int).Lsh(big.NewInt(1), uint(bits-term.Bits()))
	}
	return flint.Combine(scales, terms)
}

// saved is 1 if h = x_n, and otherwise 0. Then the first n − 1 derivatives of the Lagrangian fix λ up to a factor, and
// the last only that factor, so one multiplier and one equation can be left out.
func (P problem) saved() int {
	if n := P.H.N(); len(P.F) > 0 && P.H.Equal(flint.Var(n, n-1)) {
		return 1
	}
	return 0
}

// degree is a D ≥ 2 that no polynomial of the problem exceeds.
func (P problem) degree() int {
	D := max(2, P.H.Degree())
	for _, f := range P.F {
		D = max(D, f.Degree())
	}
	return D
}

// bezout bounds the number of irreducible components of the critical set, of any dimension, by
// Π deg f_i·(D − 1)^(n−s)·C(n − saved, s − saved). That set is cut from the zeros of F, times the projective space of
// the multipliers, by forms of bidegree (1, D − 1), which are hyperplanes of one embedding.
func (P problem) bezout() float64 {
	n, s := P.H.N(), len(P.F)
	bound := math.Pow(float64(P.degree()-1), float64(n-s)) * binomial(n-P.saved(), n-s)
	for _, f := range P.F {
		bound *= float64(f.Degree())
	}
	return math.Round(bound)
}

func binomial(n, k int) float64 { return flint.Multinomial([]int32{int32(k), int32(n - k)}) }

// isDense guesses that the bound is attained: the equations have one degree, and most monomials of it.
func (P problem) isDense() bool {
	terms, D := 0, P.degree()
	for _, f := range P.F {
		if f.Degree() < D {
			return false
		}
		terms += f.Part(D).Len()
	}
	return 2*float64(terms) > float64(len(P.F))*binomial(P.H.N()+D-1, D)
}

// guesses returns the ends (λ, x) of a batch's paths.
func (P problem) guesses(ctx context.Context, b batch) (ends [][]complex128, _ error) {
	n, s := P.H.N(), len(P.F)
	G, k := P.lagrangian().Gradient(), s-P.saved()
	last := approximate.NewPoly(G[s+n-1])
	if k < s {
		// The last multiplier is set to 1, which it can be unless h is special.
		others := slices.Delete(approximate.Indices(s+n), k, s)
		G = G[:s+n-1]
		for i, g := range G {
			G[i] = g.Select(others)
		}
	}
	degrees := slices.Repeat([]bidegree{{1, P.degree() - 1}}, len(G))
	for i, f := range P.F {
		degrees[i] = bidegree{0, f.Degree()}
	}
	H := newHomotopy(G, degrees, k, random.For(b.Seed, "start system", b.Pass))
	tr := &paths.Tracker{Newton: H.newton, Aim: 0.05 / math.Pow(4, float64(b.Pass)), Shortest: 1e-13}
	choices := starts(degrees, k)
	for _, choice := range choices[b.First:min(b.First+batchSize, len(choices))] {
		tr.Steps = 0
		z := H.track(tr, H.start(choice))
		if err := budget.Spend(ctx, tr.Steps*(H.target.Work()+H.n*H.n*H.n/300)); err != nil {
			return nil, err
		} else if z == nil {
			continue
		}
		if k < s {
			// The last derivative is affine in λ. Scale λ so that it vanishes.
			z = slices.Insert(z, k, 1)
			gradient := make(paths.Vector, s+n)
			value := last.ComplexAt(z, 1, gradient)
			factor := 1 - value/z[:s].Conjugate().Dot(gradient)
			for i := range s {
				z[i] *= factor
			}
		}
		ends = append(ends, z)
	}
	return ends, nil
}
