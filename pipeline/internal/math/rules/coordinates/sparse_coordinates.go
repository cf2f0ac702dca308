package coordinates

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// sparseCoordinates: the directions v with deg ∂_v f ≤ k form a subspace, which grows with k. Axes taken from these
// subspaces, the smallest first, give f low degrees in some variables, whatever coordinates it came in.
// The linear change keeps the dimension, and is made only if it removes a good share of the terms.
func sparseCoordinates(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S, f := p.S, p.S.Equations[0]
	var equations, directions flint.Matrix
	for d := f.Degree(); d > 0; d-- {
		equations, _ = append(equations, flint.Relations(f.Part(d).Gradient())...).Echelon()
		kernel := equations.Kernel(S.N())
		if kernel == nil {
			break
		}
		directions = append(kernel, directions...)
	}
	if directions == nil {
		return nil, nil
	}
	for j := range S.N() {
		directions = append(directions, flint.Unit(S.N(), j))
	}
	_, independent := directions.Transpose(S.N()).Echelon()
	φ := flint.LinearMap(flint.Matrix(rule.Pick(directions, independent)).Transpose(S.N()))
	g := φ.Pull(f)
	if 4*g.Len() > 3*f.Len() {
		return nil, nil
	}
	names := rule.FreshNames(S.Names, S.N())
	return rule.Transport(semialgebraic.Set{Names: names, Germ: S.Germ}.Zeros(g), φ, 0).
		Say(0, "in new variables %s, which are linear in the old ones, the equation has %d terms and degrees %v", rule.ShowNames(names...), g.Len(), g.Degrees()), nil
}
