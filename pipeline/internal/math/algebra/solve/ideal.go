package solve

import (
	"slices"

	"realdim/flint"
)

// An Ideal of Q[x_0, …, x_{N−1}] is given by a chain of steps. The whole chain runs modulo each prime, so that only its
// end is lifted.
type Ideal struct {
	N     int
	Steps []Step
}

// A Step adds generators to the ideal so far. They may involve Auxiliary further variables, which come first and are
// then eliminated.
type Step struct {
	Auxiliary  int
	Generators []*flint.Poly
}

// Of returns the ideal that polynomials in n variables generate.
func Of(n int, generators ...*flint.Poly) Ideal { return Ideal{n, []Step{{0, generators}}} }

// Eliminate returns (I + ⟨generators⟩) ∩ Q[x], where the generators have k auxiliary variables before x.
func (I Ideal) Eliminate(k int, generators ...*flint.Poly) Ideal {
	steps, step := slices.Clone(I.Steps), Step{k, generators}
	if last := steps[len(steps)-1]; last.Auxiliary == 0 {
		steps, step.Generators = steps[:len(steps)-1], append(flint.EmbedAll(last.Generators, k, 0), generators...)
	}
	return Ideal{I.N, append(steps, step)}
}

// Add returns I + ⟨generators⟩.
func (I Ideal) Add(generators ...*flint.Poly) Ideal { return I.Eliminate(0, generators...) }

// Saturate returns I : g^∞, by eliminating t from t·g − 1.
func (I Ideal) Saturate(g *flint.Poly) Ideal {
	return I.Eliminate(1, flint.Var(I.N+1, 0).Mul(g.Embed(1, 0)).Sub(flint.Int(I.N+1, 1)))
}

// Slice adds hyperplanes to the first step. For generic hyperplanes and later steps that saturate, the zeros are
// those of Add, and every step is cheaper.
func (I Ideal) Slice(hyperplanes ...*flint.Poly) Ideal {
	steps := slices.Clone(I.Steps)
	steps[0].Generators = slices.Concat(steps[0].Generators, flint.EmbedAll(hyperplanes, steps[0].Auxiliary, 0))
	return Ideal{I.N, steps}
}

// graph returns the ideal of the graph of the map hs, whose values are new last variables.
func (I Ideal) graph(hs ...*flint.Poly) Ideal { return I.widened(len(hs)).defining(hs...) }

// widened adds k last variables.
func (I Ideal) widened(k int) Ideal {
	steps := make([]Step, len(I.Steps))
	for i, step := range I.Steps {
		steps[i] = Step{step.Auxiliary, flint.EmbedAll(step.Generators, 0, k)}
	}
	return Ideal{I.N + k, steps}
}

// defining says that the last variables are the functions hs of the others.
func (I Ideal) defining(hs ...*flint.Poly) Ideal {
	k, steps := len(hs), slices.Clone(I.Steps)
	last := &steps[len(steps)-1]
	last.Generators = slices.Clip(last.Generators)
	for j, h := range hs {
		last.Generators = append(last.Generators, h.Embed(0, k).Sub(flint.Var(I.N, I.N-k+j)).Embed(last.Auxiliary, 0))
	}
	return Ideal{I.N, steps}
}

// withValue is graph for one function, unless that is the last variable already.
func (I Ideal) withValue(h *flint.Poly) Ideal {
	if h.Equal(flint.Var(I.N, I.N-1)) {
		return I
	}
	return I.graph(h)
}

// IsTiny guesses, by Bézout's bound, that a basis costs less than waking a second worker.
func (I Ideal) IsTiny() bool {
	bound := 1
	for _, step := range I.Steps {
		for _, g := range step.Generators {
			if bound *= max(g.Degree(), 1); bound > 128 {
				return false
			}
		}
	}
	return true
}

// isSparse guesses that a basis of the first step costs less than slices, which would make its generators dense.
func (I Ideal) isSparse() bool {
	terms := 0
	for _, g := range I.Steps[0].Generators {
		terms += g.Len()
	}
	return terms <= 200
}

// Lagrange returns Σ λ_i·∇g_i − ∇h, in the variables (λ, x).
func Lagrange(g []*flint.Poly, h *flint.Poly) []*flint.Poly {
	k := len(g)
	equations := make([]*flint.Poly, h.N())
	for j := range equations {
		equations[j] = h.Derivative(j).Embed(k, 0).Neg()
		for i := range g {
			equations[j] = equations[j].Add(flint.Var(k+h.N(), i).Mul(g[i].Derivative(j).Embed(k, 0)))
		}
	}
	return equations
}

// Pull substitutes φ in every step. Like Slice, it restricts the zeros if φ is generic and the later steps saturate.
func (I Ideal) Pull(φ flint.Map) Ideal {
	steps := make([]Step, len(I.Steps))
	for i, step := range I.Steps {
		ψ := flint.Map{M: step.Auxiliary + φ.M, Denominator: φ.Denominator}
		for j := range step.Auxiliary {
			ψ.Images = append(ψ.Images, flint.Var(ψ.M, j).Scale(φ.Denominator))
		}
		ψ.Images = append(ψ.Images, flint.EmbedAll(φ.Images, step.Auxiliary, 0)...)
		steps[i] = Step{step.Auxiliary, ψ.PullAll(step.Generators)}
	}
	return Ideal{φ.M, steps}
}
