package cells

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/witness"
)

// Witness returns the point as the rest of the program takes it.
func (P *Point) Witness(s solve.Solver) witness.Point {
	order := make([]int, len(P.Coordinates))
	for k, x := range P.Coordinates {
		order[k] = x.Variable
	}
	var equations []*flint.Poly
	for _, x := range P.Coordinates {
		if x.Polynomial != nil {
			equations = append(equations, x.Polynomial.Rename(len(order), order))
		}
	}
	return witness.Regular(s, equations, P.Box)
}
