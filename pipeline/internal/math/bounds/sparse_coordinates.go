package bounds

import (
	"context"

	"realdim/flint"
)

// sparseCoordinates: the directions v with deg ∂_v f ≤ k form a subspace, which grows with k. Axes taken from these
// subspaces, the smallest first, give f low degrees in some variables, whatever coordinates it came in.
// The linear change keeps the dimension, and is made only if it removes a good share of the terms.
func (V *node) sparseCoordinates(ctx context.Context) error {
	if len(V.F) != 1 || V.F[0].Degree() < 4 {
		return nil
	}
	f := V.F[0]
	var conditions, directions flint.Matrix
	for d := f.Degree(); d > 0; d-- {
		conditions, _ = append(conditions, flint.CoefficientMatrix(f.Part(d).Gradient())...).Echelon()
		kernel := conditions.Kernel(V.n)
		if kernel == nil {
			break
		}
		directions = append(kernel, directions...)
	}
	if directions == nil {
		return nil
	}
	for j := range V.n {
		directions = append(directions, flint.Unit(V.n, j))
	}
	_, independent := directions.Transpose(V.n).Echelon()
	φ := flint.LinearMap(flint.Matrix(pick(directions, independent)).Transpose(V.n))
	g := φ.Pull(f)
	if 4*g.Len() > 3*f.Len() {
		return nil
	}
	names := freshNames(V.names, V.n)
	V.say(0, "in suitable linear coordinates %s, it has %d terms and degrees %v", showNames(names...), g.Len(), g.Degrees())
	return V.transport(ctx, φ, names, []*flint.Poly{g}, 0)
}
