package convex

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/flint"
	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/bounds/rules/points"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/math/solve"
)

// Stress: a combination Σ ω_i·f_i of the quadratic equations vanishes on S. If it is positive semidefinite, so does its
// gradient, which is linear. For a framework of bars, ω is a self-stress. Floats propose ω, and its signature decides.
var Stress = &rule.Rule{
	Name:      "stress",
	Statement: "if a combination of the quadratic equations is semidefinite, add its gradient",
	Cost:      budget.Quick, Scope: rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: stress,
}

func stress(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S := p.S
	quadrics := slices.DeleteFunc(slices.Clone(S.Equations), func(f *flint.Poly) bool { return f.Degree() != 2 })
	const mostEntries = 4000
	if len(quadrics) < 2 || len(quadrics)*S.N() > mostEntries {
		return nil, nil
	}
	const starts, most = 8, 8
	zeros := slices.Collect(points.Approximate(ctx, p, 0, starts, most))
	for _, tolerance := range []float64{1e-10, 1e-6, 1e-3} {
		if q := semidefiniteCombination(equilibria(quadrics, zeros, tolerance)); q != nil {
			return rule.Same(S.Adjoin(q.Gradient()...)).
				Say(0, "the combination %s of the equations is a semidefinite quadric, so its gradient vanishes on the set", p.Show(q)), nil
		}
		if len(zeros) == 0 {
			break
		}
	}
	return nil, nil
}

// equilibria guesses a basis of the combinations of the quadrics whose gradients vanish at the approximate zeros.
func equilibria(quadrics []*flint.Poly, zeros [][]float64, tolerance float64) []*flint.Poly {
	if len(zeros) == 0 {
		return quadrics
	}
	system, shift := guide.NewSystem(quadrics), 0
	for _, f := range system {
		shift = max(shift, f.Shift)
	}
	relations := func() [][]float64 {
		gradients := make([][]float64, len(system))
		for i, f := range system {
			for _, x := range zeros {
				gradient := make([]float64, len(x))
				f.At(x, gradient)
				floats.Scale(1/(1+floats.Norm(x, 2))/float64(uint64(1)<<min(shift-f.Shift, 60)), gradient)
				gradients[i] = append(gradients[i], gradient...)
			}
		}
		return guide.Relations(gradients, max(1e-6, tolerance))
	}
	stresses := relations()
	if len(stresses) > 0 && tolerance < 1e-6 {
		zeros = sharpened(quadrics, zeros, stresses[0])
		stresses = relations()
	}
	var basis []*flint.Poly
	for _, ω := range stresses {
		c, _ := flint.CommonDenominator(guide.AllNear(ω, tolerance))
		basis = append(basis, flint.Combine(c, quadrics))
	}
	return basis
}

// sharpened deflates singular zeros, which floats find to half their digits only, by asking for a stress near ω too.
func sharpened(quadrics []*flint.Poly, zeros [][]float64, ω []float64) [][]float64 {
	m, n := len(quadrics), len(zeros[0])
	deflated := guide.NewSystem(slices.Concat(
		flint.EmbedAll(quadrics, m, 0),
		slices.DeleteFunc(solve.Lagrange(quadrics, flint.Int(n, 0)), (*flint.Poly).IsZero),
		[]*flint.Poly{flint.Var(m+n, floats.MaxIdx(ω)).Sub(flint.Int(m+n, 1))},
	))
	sharp := slices.Clone(zeros)
	for k, x := range zeros {
		if y, ok := deflated.Polish(slices.Concat(ω, x)); ok {
			sharp[k] = y[m:]
		}
	}
	return sharp
}

// semidefiniteCombination returns a combination of the quadrics that is positive semidefinite and not constant, or nil.
func semidefiniteCombination(quadrics []*flint.Poly) *flint.Poly {
	if quadrics = slices.DeleteFunc(slices.Clone(quadrics), func(q *flint.Poly) bool { return q.Degree() != 2 }); len(quadrics) == 0 {
		return nil
	}
	shift := 0
	for _, q := range quadrics {
		shift = max(shift, q.Bits())
	}
	scaled, matrices := make([]*flint.Poly, len(quadrics)), make([][]float64, len(quadrics))
	for i, q := range quadrics {
		scaled[i] = q.Scale(new(big.Int).Lsh(big.NewInt(1), uint(shift-q.Bits())))
		matrices[i] = guide.Floats(slices.Concat(scaled[i].Homogenize().Gram()...), shift)
	}
	c, ok := guide.Semidefinite(matrices)
	if !ok {
		return nil
	}
	floats.Scale(1/floats.Norm(c, math.Inf(1)), c)
	for _, tolerance := range []float64{1e-2, 1e-4, 1e-6, 1e-12} {
		rounded, _ := flint.CommonDenominator(guide.AllNear(c, tolerance))
		if q := flint.Combine(rounded, scaled).Primitive(); q.Degree() == 2 {
			if _, negative := q.Homogenize().Gram().Signature(); negative == 0 {
				return q
			}
		}
	}
	return nil
}
