package bounds

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
)

// linearVariable: if an equation f has a constant derivative c ≠ 0 in some direction v, then each line y + t·v meets
// {f = 0} once, at t = −f(y)/c. So V is a graph over a set with one variable and one equation fewer.
// The substitution is made if it raises no degree.
func (V *node) linearVariable(ctx context.Context) error { return V.solveLinearly(ctx, V.degree()) }

// graph is linearVariable for when the cheaper rules have failed, and some growth is worth an equation fewer.
func (V *node) graph(ctx context.Context) error { return V.solveLinearly(ctx, max(8, 2*V.degree())) }

func (V *node) solveLinearly(ctx context.Context, mostDegree int) error {
	for i, f := range V.F {
		for _, v := range linearDirections(f) {
			others := slices.Delete(slices.Clone(V.F), i, i+1)
			if slices.ContainsFunc(others, func(g *flint.Poly) bool { return substitutedDegree(g, v, f.Degree()) > mostDegree }) {
				continue
			}
			k := 0
			for j := range v {
				if v[j].Sign() != 0 && (v[k].Sign() == 0 || v[j].CmpAbs(v[k]) < 0) {
					k = j
				}
			}
			values := make([]*big.Rat, V.n)
			values[k] = new(big.Rat)
			φ := flint.Fix(values)
			height, c := f.Compose(φ.M, φ.Images), flint.Combine(v, f.Gradient()).ConstantTerm()
			if c.Sign() < 0 {
				height, c = height.Neg(), c.Neg(c)
			}
			for j, y := range φ.Images {
				φ.Images[j] = y.Scale(c).Sub(height.Scale(v[j]))
			}
			φ.Denominator = c
			if len(flint.Linear(v).Support()) == 1 {
				V.say(0, "solve %s = 0 for %s", V.show(f), showNames(V.names[k]))
			} else {
				V.say(0, "%s = 0 is a graph in an oblique direction; project along it to eliminate %s", V.show(f), showNames(V.names[k]))
			}
			return V.transport(ctx, φ, slices.Delete(slices.Clone(V.names), k, k+1), φ.PullAll(others), 0)
		}
	}
	return nil
}

// linearDirections returns directions in which the derivative of f is a nonzero constant.
func linearDirections(f *flint.Poly) [][]*big.Int {
	gradient, slope := f.Gradient(), f.LinearPart()
	if !slices.ContainsFunc(slope, func(a *big.Int) bool { return a.Sign() != 0 }) {
		return nil
	}
	curved := make([]*flint.Poly, len(gradient))
	for j, g := range gradient {
		curved[j] = g.Sub(flint.Constant(f.N(), slope[j]))
	}
	return slices.DeleteFunc(flint.CoefficientMatrix(curved).Kernel(f.N()), func(v []*big.Int) bool {
		return flint.Combine(v, gradient).IsZero()
	})
}

// substitutedDegree bounds the degree of g(y + t·v), by Taylor's formula, when t has degree d.
func substitutedDegree(g *flint.Poly, v []*big.Int, d int) int {
	degree := g.Degree()
	for k := 0; d > 1 && !g.IsZero(); k++ {
		degree, g = max(degree, g.Degree()+k*d), flint.Combine(v, g.Gradient())
	}
	return degree
}
