package sign

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/progress"
)

// A level of a cylindrical decomposition holds irreducible polynomials, and the variable that is projected away next.
type level struct {
	polys    []*flint.Poly
	variable int
}

// cylindrical: off the zeros of their leading coefficients, discriminants and resultants in y, the zeros of some
// polynomials are disjoint graphs over the other variables. By induction, finitely many rational points meet every
// region where f has one sign. This explodes on dense input, so it goes on only while the polynomials stay small.
//
// A polynomial that keeps its sign has only multiple roots in y, so its zeros lie above those of the next level.
func (t tester) cylindrical(ctx context.Context, f *flint.Poly) (Verdict, error) {
	levels := projections(f)
	if levels == nil {
		return Verdict{}, nil
	}
	points, keep := [][]*big.Rat{flint.Rationals(flint.Zeros(f.N()))}, make([]bool, len(levels))
	for k, l := range slices.Backward(levels) {
		var err error
		if points, err = t.lift(ctx, l, points); points == nil || err != nil {
			return Verdict{}, err
		}
		keep[k] = k == 0 || !slices.ContainsFunc(l.polys, func(g *flint.Poly) bool {
			sign := g.At(points[0]).Sign()
			return slices.ContainsFunc(points[1:], func(x []*big.Rat) bool { return g.At(x).Sign() != sign })
		})
	}
	if i := slices.IndexFunc(points, func(x []*big.Rat) bool { return f.At(x).Sign() < 0 }); i >= 0 {
		return Verdict{Negative: points[i]}, nil
	}
	v := Verdict{Keeps: progress.Say(0, "it has one sign at a point of each open cell of a cylindrical decomposition")}
	// Only then does each factor of f keep its sign too.
	squarefree := !slices.ContainsFunc(f.SquarefreeFactors(), func(g flint.Factor) bool { return g.Exponent > 1 })
	for k := 1; squarefree && k < len(levels) && keep[k-1]; k++ {
		if g := product(f.N(), levels[k].polys); g != nil {
			if v.Vanishing = append(v.Vanishing, g); keep[k] {
				v.Vanishing = append(v.Vanishing, g.Gradient()...)
			}
			v.Exhausted = append(v.Exhausted, g)
		}
	}
	return v, nil
}

// projections returns a level for each variable of f, or nil if that is too costly.
func projections(f *flint.Poly) (levels []level) {
	const mostPolys = 16
	variables, polys := f.Support(), []*flint.Poly{f}
	for len(variables) > 0 {
		degree := func(y int) (d int) {
			for _, g := range polys {
				d = max(d, g.Degrees()[y])
			}
			return d
		}
		y := slices.MinFunc(variables, func(x, y int) int { return degree(x) - degree(y) })
		if len(levels) == 0 && !isSmall(f, y) {
			return nil
		}
		if polys = withRealZeros(polys); len(polys) > mostPolys {
			return nil
		}
		levels = append(levels, level{polys, y})
		if variables = slices.DeleteFunc(variables, func(x int) bool { return x == y }); len(variables) == 0 {
			break
		}
		if slices.ContainsFunc(polys, func(g *flint.Poly) bool { return !isSmall(g, y) }) {
			return nil
		}
		polys = projection(polys, y)
	}
	return levels
}

// isSmall guesses that a discriminant of g in y takes milliseconds.
func isSmall(g *flint.Poly, y int) bool {
	d, variables := g.Degrees()[y], len(g.Support())
	return d == 0 || variables == 1 || variables == 2 && g.Degree() <= 16 || variables <= 8 && d <= 4 && g.Len()*d*d <= 1000
}

func projection(polys []*flint.Poly, y int) (below []*flint.Poly) {
	var involved []*flint.Poly
	for _, g := range polys {
		d := g.Degrees()[y]
		if below = append(below, g.Coefficient(y, d)); d == 0 {
			continue
		}
		below = append(below, g.Discriminant(y))
		for _, h := range involved {
			below = append(below, g.Resultant(h, y))
		}
		involved = append(involved, g)
	}
	return below
}

// withRealZeros returns the distinct irreducible factors, less those that are visibly positive.
func withRealZeros(polys []*flint.Poly) (factors []*flint.Poly) {
	for _, g := range polys {
		for _, factor := range g.Factors() {
			if h := factor.Base; !slices.ContainsFunc(factors, h.Equal) && (!isMonomialSquares(h) || h.ConstantTerm().Sign() == 0) {
				factors = append(factors, h)
			}
		}
	}
	return factors
}

// lift returns a point of each interval between the level's zeros above each of the points, or nil if they are too many.
func (t tester) lift(ctx context.Context, l level, points [][]*big.Rat) (above [][]*big.Rat, _ error) {
	const mostPoints = 400
	for _, x := range points {
		values := slices.Clone(x)
		values[l.variable] = nil
		u := flint.Int(1, 1)
		for _, g := range flint.Fix(values).PullAll(l.polys) {
			u = u.Mul(g)
		}
		samples, err := t.samples(ctx, u.Univariate())
		if err != nil || len(above)+len(samples) > mostPoints {
			return nil, err
		}
		for _, values[l.variable] = range samples {
			above = append(above, slices.Clone(values))
		}
	}
	return above, nil
}

// product is nil if it grows large.
func product(n int, polys []*flint.Poly) *flint.Poly {
	const mostTerms = 300
	g := flint.Int(n, 1)
	for _, h := range polys {
		if g = g.Mul(h); g.Len() > mostTerms {
			return nil
		}
	}
	return g
}
