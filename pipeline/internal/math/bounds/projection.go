package bounds

import (
	"context"
	"math/big"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/random"
	"realdim/pipeline/internal/math/sign"
	"realdim/pipeline/internal/math/solve"
)

// projection is the descent for systems. With d the complex dimension, a linear map π takes the complex zeros into a
// hypersurface g = 0 of C^(d+1).
//
// If g keeps its sign, ∇g∘π vanishes on V, whatever π is; for most π that lowers the complex dimension. If g changes
// sign, a line crosses its zeros, and for most π a real point of V lies above the crossing: the slice rule decides.
func (V *node) projection(ctx context.Context) error {
	d := V.complex
	if V.projected == d {
		return nil
	}
	_, degree, err := V.Measure(ctx, V.GenericSlice(V.ideal(), d))
	if err != nil || !isModest(d+1, degree) {
		return err
	}
	p, err := V.project(ctx, V.Random("projection", V.F))
	switch {
	case err != nil:
		return err
	case p.Changes():
		return V.sliceAcross(ctx, p.π, p.g, p.Verdict)
	case p.Keeps == nil:
		return nil
	}
	V.projected, V.irreducible = d, false
	c := V.n - d - 1
	names := slices.Concat(V.names[:c], freshNames(V.names, d+1))
	V.say(0, "let %s be the coordinates of that projection", showNames(names[c:]...))
	// ∇g also vanishes where π is two to one: in dimension d − 1, and in a degree that grows as the square of g's.
	// Another projection is two to one elsewhere.
	F := slices.Clone(V.F)
	if d > 1 && c > 0 && isModest(V.n, degree) {
		other, err := V.project(ctx, V.Random("second projection", V.F))
		if err != nil {
			return err
		}
		for _, h := range other.Vanishing {
			F = append(F, h.Compose(V.n, other.π))
		}
	}
	return V.transport(ctx, p.φ, names, append(p.φ.PullAll(F), flint.EmbedAll(p.Vanishing, c, 0)...), 0)
}

// isModest reports whether a dense polynomial of this degree in n variables is small enough to work with.
func isModest(n, degree int) bool {
	const mostDegree, mostTerms = 32, 2000
	return degree <= mostDegree && new(big.Int).Binomial(int64(n+degree), int64(degree)).Cmp(big.NewInt(mostTerms)) <= 0
}

// A shadow is a hypersurface g = 0 that holds π(V), with the verdict on g. π is the last d + 1 coordinates after a
// shear, which φ undoes.
type shadow struct {
	π []*flint.Poly
	φ flint.Map
	g *flint.Poly
	sign.Verdict
}

// project draws a shadow of V. If g keeps its sign, that joins the argument.
func (V *node) project(ctx context.Context, stream random.Stream) (p shadow, err error) {
	m := V.complex + 1
	p.φ = flint.Map{M: V.n, Images: flint.Vars(V.n), Denominator: big.NewInt(1)}
	for i := V.n - m; i < V.n; i++ {
		shear := flint.Linear(stream.Vector(V.n-m, 3)).Embed(0, m)
		p.π, p.φ.Images[i] = append(p.π, p.φ.Images[i].Add(shear)), p.φ.Images[i].Sub(shear)
	}
	p.Verdict, err = solve.Try(ctx, budget.Limit{Primes: 1000, Time: time.Minute}, func(ctx context.Context) (sign.Verdict, error) {
		image, err := V.Image(ctx, V.ideal(), p.π...)
		if err != nil || len(image) == 0 {
			return sign.Verdict{}, err
		}
		p.g = image[0].Squarefree()
		return sign.Test(ctx, V.Solver, p.g, sign.Complete)
	})
	if p.Keeps == nil || err != nil {
		return p, err
	}
	V.argue(p.Keeps.Then(progress.Say(progress.RandomPrimes, "it is found by elimination")).
		Under("a projection to R^%d lies in a hypersurface of degree %d whose equation keeps its sign, so its gradient vanishes on the set", m, p.g.Degree()))
	if p.Squares != nil {
		p.Vanishing = p.Squares
	}
	return p, nil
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
