package algebraic

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
)

// Projection is the descent for systems. With d the complex dimension, a linear map π takes the complex zeros into a
// hypersurface g = 0 of C^(d+1).
//
// If g keeps its sign, ∇g∘π vanishes on S, whatever π is; for most π that lowers the complex dimension. If g changes
// sign, a line crosses its zeros, and for most π a real zero lies above the crossing: a random slice decides.
var Projection = &rule.Rule{
	Name:      "projection",
	Statement: "project to a hypersurface g = 0 in R^(d+1), d the complex dimension; if g keeps its sign add ∇g, else slice across it",
	Cost:      budget.Costly, Scope: rule.Whole, Hypothesis: rule.IsSystem,
	Apply: projection,
}

// shadows is the evidence, by which the rule also knows that it has projected a set of this complex dimension.
type shadows struct{ rule.Eliminants }

func projection(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S := p.S
	d, err := rule.ComplexDimension.Of(ctx, p)
	if d < 1 || err != nil {
		return nil, err
	}
	for earlier := range rule.Earlier[shadows](p) {
		if earlier.Dimension == d {
			return nil, nil
		}
	}
	_, degree, err := p.Measure(ctx, p.GenericSlice(p.Ideal(), d))
	if err != nil || !isModest(d+1, degree) {
		return nil, err
	}
	first, err := project(ctx, p, d+1, p.Random("projection", S.Equations))
	switch {
	case err != nil:
		return nil, err
	case first.Changes() && p.Matters(d):
		return sliceAcross(ctx, p, first.π, first.g, first.Verdict)
	case first.Keeps == nil:
		return nil, nil
	}
	c, proof := S.N()-d-1, first.Keeps
	names := slices.Concat(S.Names[:c], rule.FreshNames(S.Names, d+1))
	proof = proof.Then(progress.Say(0, "call those combinations %s", rule.ShowNames(names[c:]...)))
	// ∇g also vanishes where π is two to one: in dimension d − 1, and in a degree that grows as the square of g's.
	// Another projection is two to one elsewhere.
	if d > 1 && c > 0 && isModest(S.N(), degree) {
		second, err := project(ctx, p, d+1, p.Random("second projection", S.Equations))
		if err != nil {
			return nil, err
		}
		for _, h := range second.Vanishing {
			S = S.Adjoin(h.Compose(S.N(), second.π))
		}
		if second.Keeps != nil {
			proof = proof.Then(second.Keeps)
		}
	}
	T := S.Pull(first.φ, names).Adjoin(flint.EmbedAll(first.Vanishing, c, 0)...)
	return rule.Transport(T, first.φ, 0).By(shadows{rule.Eliminants{Dimension: d}}).Argue(proof), nil
}

// isModest reports whether a dense polynomial of this degree in n variables is small enough to work with.
func isModest(n, degree int) bool {
	return degree <= budget.ProjectionDegree && new(big.Int).Binomial(int64(n+degree), int64(degree)).Cmp(big.NewInt(budget.ProjectionTerms)) <= 0
}

// A shadow is a hypersurface g = 0 that holds π(S), with the verdict on g. π is the last d + 1 coordinates after a
// shear, which φ undoes.
type shadow struct {
	π []*flint.Poly
	φ flint.Map
	g *flint.Poly
	sign.Verdict
}

// project draws a shadow of S in R^m.
func project(ctx context.Context, p *rule.Pass, m int, stream random.Stream) (h shadow, err error) {
	n := p.S.N()
	h.φ = flint.Map{M: n, Images: flint.Vars(n), Denominator: big.NewInt(1)}
	for i := n - m; i < n; i++ {
		shear := flint.Linear(stream.Vector(n-m, 3)).Embed(0, m)
		h.π, h.φ.Images[i] = append(h.π, h.φ.Images[i].Add(shear)), h.φ.Images[i].Sub(shear)
	}
	h.Verdict, err = solve.Try(ctx, budget.Projection, func(ctx context.Context) (sign.Verdict, error) {
		image, err := p.Image(ctx, p.Ideal(), h.π...)
		if err != nil || len(image) == 0 {
			return sign.Verdict{}, err
		}
		h.g = image[0].Squarefree()
		return sign.Test(ctx, p.Solver, h.g, sign.Complete)
	})
	if h.Keeps == nil || err != nil {
		return h, err
	}
	h.Keeps = h.Keeps.Then(progress.Say(progress.RandomPrimes, "it is found by eliminating the other variables")).
		Under("%d random combinations of the variables satisfy an equation of degree %d that keeps its sign, so its derivatives vanish too", m, h.g.Degree())
	if h.Squares != nil {
		h.Vanishing = h.Squares
	}
	return h, nil
}

// sliceAcross cuts S by the preimage of a line parallel to the one between the two signs of g, at a random offset.
func sliceAcross(ctx context.Context, p *rule.Pass, π []*flint.Poly, g *flint.Poly, verdict sign.Verdict) (*rule.Step, error) {
	a, b := slices.Clone(verdict.Positive), slices.Clone(verdict.Negative)
	offset, bits := p.Random("offset", p.S.Equations), points.RandomBits(p.S)
	for window := 4; window == 4 || g.At(a).Sign() <= 0 || g.At(b).Sign() >= 0; window *= 2 {
		for i := range a {
			ε := flint.Dyadic(offset.Natural(bits), -bits-window)
			a[i], b[i] = new(big.Rat).Add(verdict.Positive[i], ε), new(big.Rat).Add(verdict.Negative[i], ε)
		}
	}
	for i := range b {
		b[i].Sub(b[i], a[i])
	}
	direction, _ := flint.CommonDenominator(b)
	var line []*flint.Poly
	for _, form := range (flint.Matrix{direction}).Kernel(len(a)) {
		line = append(line, flint.Combine(form, π).Minus(flint.Linear(form).At(a)))
	}
	zeros, err := points.Within(ctx, p, p.Ideal().Slice(line...), budget.PromisingSlice)
	if point := points.Admissible(p.S, zeros); point != nil {
		return rule.Lower(len(line), point).Say(rule.Lucky, "a real solution is left when %d combinations of the variables get random values, so at least %[1]d", len(line)), err
	}
	return nil, err
}
