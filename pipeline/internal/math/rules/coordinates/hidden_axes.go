package coordinates

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// hiddenAxes: the candidates are read off f in ways that do not depend
// on the coordinates it came in, and one is taken only if it halves the number of terms.
func hiddenAxes(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	if !rule.IsHypersurface(p.S) {
		return nil, nil
	}
	f, n := p.S.Equations[0], p.S.N()
	origin, found := centre(f)
	if step := change(p, origin, linearFactors(f.Part(f.Degree()))); step != nil || !found {
		return step, nil
	}
	g := flint.Translate(origin).Pull(f)
	if slices.ContainsFunc(g.Terms(), func(t flint.Term) bool { return t.Degree()%2 == 1 }) {
		return nil, nil
	}
	frames, err := mirrorsTask.Do(ctx, g)
	for _, forms := range frames {
		if step := change(p, origin, forms); step != nil {
			return step, nil
		}
		if err := budget.Spend(ctx, 10*n*f.Len()); err != nil {
			return nil, err
		}
	}
	return nil, err
}

// centre returns a point about which f has no terms of degree D − 1, or else the origin.
func centre(f *flint.Poly) (x []*big.Rat, found bool) {
	n, D := f.N(), f.Degree()
	x = flint.Rationals(flint.Zeros(n))
	relations := flint.CoefficientMatrix(append(f.Part(D).Gradient(), f.Part(D-1))).Kernel(n + 1)
	if len(relations) == 0 || relations[len(relations)-1][n].Sign() == 0 {
		return x, false
	}
	c := relations[len(relations)-1]
	for i := range x {
		x[i].SetFrac(c[i], c[n])
	}
	return x, true
}

func linearFactors(form *flint.Poly) (forms flint.Matrix) {
	for _, factor := range form.Factors() {
		if factor.Base.Degree() == 1 {
			forms = append(forms, factor.Base.LinearPart())
		}
	}
	return forms
}

// change takes the first independent forms, and then old variables, as coordinates about an origin, if that pays.
func change(p *rule.Pass, origin []*big.Rat, forms flint.Matrix) *rule.Step {
	f, n := p.S.Equations[0], p.S.N()
	if forms == nil {
		return nil
	}
	for j := range n {
		forms = append(forms, flint.Unit(n, j))
	}
	_, independent := forms.Transpose(n).Echelon()
	linear, φ := flint.Matrix(rule.Pick(forms, independent)).Inverse(), flint.Translate(origin)
	for i, x := range φ.Images {
		φ.Images[i] = linear.Images[i].Scale(φ.Denominator).Add(x.Part(0).Scale(linear.Denominator))
	}
	φ.Denominator = new(big.Int).Mul(φ.Denominator, linear.Denominator)
	g := φ.Pull(f)
	if 2*g.Len() > f.Len() {
		return nil
	}
	names := rule.FreshNames(p.S.Names, n)
	return rule.Transport(semialgebraic.Set{Names: names}.Zeros(g), φ, 0).
		Say(0, "a linear change to the coordinates %s leaves the equation only %d terms", rule.ShowNames(names...), g.Len())
}
