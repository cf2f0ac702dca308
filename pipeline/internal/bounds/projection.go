package bounds

import (
	"context"
	"math/big"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/progress"
	"realdim/pipeline/internal/sign"
	"realdim/pipeline/internal/solve"
)

// projection is the descent for systems. With d the complex dimension, a linear map π takes the complex zeros into a
// hypersurface g = 0 of C^(d+1).
//
// If g keeps its sign, ∇g∘π vanishes on V, whatever π is; for most π that lowers the complex dimension. If g changes
// sign, a line crosses its zeros, and for most π a real point of V lies above the crossing: the slice rule decides.
func (V *node) projection(ctx context.Context) error {
	const mostDegree, mostTerms = 32, 2000
	d := V.complex
	if V.projected == d {
		return nil
	}
	_, degree, err := V.Measure(ctx, V.GenericSlice(V.ideal(), d))
	if terms := new(big.Int).Binomial(int64(d+1+degree), int64(degree)); err != nil || degree > mostDegree || terms.Cmp(big.NewInt(mostTerms)) > 0 {
		return err
	}
	// π is the last d + 1 coordinates after a shear, which is undone by φ.
	stream, c, π, φ := V.Random("projection", V.F), V.n-d-1, []*flint.Poly{}, flint.Map{M: V.n, Images: flint.Vars(V.n), Denominator: big.NewInt(1)}
	for i := c; i < V.n; i++ {
		shear := flint.Linear(stream.Vector(c, 3)).Embed(0, d+1)
		π, φ.Images[i] = append(π, φ.Images[i].Add(shear)), φ.Images[i].Sub(shear)
	}
	var g *flint.Poly
	verdict, err := solve.Try(ctx, solve.Budget{Primes: 1000, Time: time.Minute}, func(ctx context.Context) (sign.Verdict, error) {
		image, err := V.Image(ctx, V.ideal(), π...)
		if err != nil || len(image) == 0 {
			return sign.Verdict{}, err
		}
		g = image[0].Squarefree()
		return sign.Test(ctx, V.Solver, g, sign.Complete)
	})
	switch {
	case err != nil:
		return err
	case verdict.Changes():
		return V.sliceAcross(ctx, π, g, verdict)
	case verdict.Keeps == nil:
		return nil
	}
	V.argue(verdict.Keeps.Then(progress.Say(progress.RandomPrimes, "it is found by elimination")).
		Under("a projection to R^%d lies in a hypersurface of degree %d whose equation keeps its sign, so its gradient vanishes on the set", d+1, g.Degree()))
	if verdict.Squares != nil {
		verdict.Vanishing = verdict.Squares
	}
	V.projected, V.irreducible = d, false
	names := slices.Concat(V.names[:c], freshNames(V.names, d+1))
	V.say(0, "let %s be the coordinates of that projection", showNames(names[c:]...))
	return V.transport(ctx, φ, names, append(φ.PullAll(V.F), flint.EmbedAll(verdict.Vanishing, c, 0)...), 0)
}

// sliceAcross cuts V by the preimage of a line parallel to the one between the two signs of g, at a random offset.
func (V *node) sliceAcross(ctx context.Context, π []*flint.Poly, g *flint.Poly, verdict sign.Verdict) error {
	a, b := slices.Clone(verdict.Positive), slices.Clone(verdict.Negative)
	offset, bits := V.Random("offset", V.F), V.randomBits()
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
	points, err := V.slicePoints(ctx, V.ideal().Slice(line...), manyPrimes)
	if len(points) > 0 {
		V.say(progress.RandomPrimes|progress.GenericChoices, "a random slice across a projection of the set has a real point, so at least %d", len(line))
		V.atLeast(len(line), algebraic(points[0]))
	}
	return err
}
