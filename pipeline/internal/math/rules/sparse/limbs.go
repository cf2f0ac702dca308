package sparse

import (
	"context"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// mostLimbs bounds the circles that are forgotten, as each set of them is a case.
const mostLimbs = 6

// Limbs: let each of some circles have equations that no other is in, as when each limb of a platform has its own crank.
// Over a point of the other variables a circle is then finite, unless those equations hold on all of it. So dim S ≤ d if, for
// each j of the circles, the points where those are free have an image of dimension at most d − j. That holds if
// d − j + 1 generic hyperplanes in the other variables miss it. Such slices leave the circles apart, unlike generic ones.
var Limbs = &rule.Rule{
	Name:      "limbs",
	Statement: "if circles have equations of their own, bound the image in the other variables by slices, and where circles turn freely",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		n := p.S.N()
		free, base := limbsOf(p.S.N(), p.S.Equations)
		d := max(p.Floor(), n-len(p.S.Equations))
		if len(free) < 2 || d < 0 || d >= p.Ceiling() || d >= len(base) {
			return nil, nil
		}
		var hyperplanes []*flint.Poly
		for _, h := range p.Random("limbs").Hyperplanes(d+1, len(base), random.ModularBits) {
			hyperplanes = append(hyperplanes, h.Rename(n, base))
		}
		for set := range uint(1) << len(free) {
			F := slices.Clone(p.S.Equations)
			for k := range free {
				if set>>k&1 == 1 {
					F = append(F, free[k]...)
				}
			}
			I := solve.Of(n, F...).Slice(hyperplanes[:max(0, d+1-bits.OnesCount(set))]...)
			if dimension, _, err := p.Measure(ctx, I); dimension >= 0 || err != nil {
				return nil, err
			}
		}
		return rule.Upper(d).Using(p.S.Equations...).Say(rule.Lucky,
			"%d generic hyperplanes in the variables off %s miss the set, and fewer miss it where circles turn freely, so at most %d",
			d+1, rule.Count(len(free), "circle"), d), nil
	},
}

// HasLimbs is the condition under which Limbs is likely to beat the rules for any system: quadrics are peeled faster.
func HasLimbs(S semialgebraic.Set) bool {
	const large = 12
	if S.N() < large || S.N() > budget.DenseVariables || S.Degree() < 3 {
		return false
	}
	free, _ := limbsOf(S.N(), S.Equations)
	return len(free) > 1
}

// limbsOf returns, for each circle, the polynomials that vanish where it turns freely, and the variables that are neither
// on a circle nor pinned by an equation of their own. A circle's equations are the combinations that no other is in.
// It returns nothing unless each has some.
func limbsOf(n int, equations []*flint.Poly) (free [][]*flint.Poly, base []int) {
	spheres, others := spheresOf(n, equations)
	var circles []*flint.Poly
	circleOf, pinned := make([]*flint.Poly, n), make([]bool, n)
	for _, g := range spheres {
		if support := g.Support(); len(support) == 2 {
			circles, circleOf[support[0]], circleOf[support[1]] = append(circles, g), g, g
		} else if len(support) == 1 {
			pinned[support[0]] = true
		}
	}
	if len(circles) > mostLimbs || len(others) == 0 {
		return nil, nil
	}
	for _, g := range circles {
		foreign := make([]*flint.Poly, len(others))
		for k, f := range others {
			foreign[k] = flint.NewSparse(n, slices.DeleteFunc(f.SparseTerms(), func(t flint.SparseTerm) bool {
				return !slices.ContainsFunc(t.Monomial, func(p flint.VarPower) bool { return circleOf[p.Variable] != nil && circleOf[p.Variable] != g })
			}))
		}
		var vanishing []*flint.Poly
		c, s := g.Support()[0], g.Support()[1]
		for _, combination := range flint.Relations(foreign).Kernel(len(others)) {
			// The circle is irreducible, so it lies in the zeros of f only if the remainder is 0.
			if f := flint.Combine(combination, others).Modulo(g); f.DegreeIn(c) > 0 || f.DegreeIn(s) > 0 {
				for _, coefficient := range coefficients(f, c) {
					vanishing = append(vanishing, coefficients(coefficient, s)...)
				}
			}
		}
		if free = append(free, vanishing); vanishing == nil {
			return nil, nil
		}
	}
	for i := range n {
		if circleOf[i] == nil && !pinned[i] {
			base = append(base, i)
		}
	}
	return free, base
}
