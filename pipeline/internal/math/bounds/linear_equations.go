package bounds

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
)

// linearEquations: independent linear equations are solved all at once. They come first in a normalized system.
func (V *node) linearEquations(ctx context.Context) error {
	var matrix flint.Matrix
	for _, f := range V.F {
		if f.Degree() == 1 {
			matrix = append(matrix, append(f.LinearPart(), f.ConstantTerm()))
		}
	}
	if len(matrix) < 2 {
		return nil
	}
	rows, solved := matrix.Echelon()
	values := make([]*big.Rat, V.n)
	for _, j := range solved {
		values[j] = new(big.Rat)
	}
	rows = slices.Collect(slices.Chunk(flint.Primitive(slices.Concat(rows...)), V.n+1))
	φ := flint.Fix(values)
	free := φ.Images
	φ.Images, φ.Denominator = make([]*flint.Poly, V.n), rows[0][solved[0]]
	var names []string
	for j := range V.n {
		if k := slices.Index(solved, j); k >= 0 {
			φ.Images[j] = flint.Combine(rows[k][:V.n], free).Add(flint.Constant(φ.M, rows[k][V.n])).Neg()
		} else {
			φ.Images[j], names = free[j].Scale(φ.Denominator), append(names, V.names[j])
		}
	}
	V.say(0, "solve the %d linear equations for %s", len(rows), showNames(pick(V.names, solved)...))
	return V.transport(ctx, φ, names, φ.PullAll(V.F[len(matrix):]), 0)
}
