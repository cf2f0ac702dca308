package bounds

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// finite: finitely many complex solutions are found exactly, and V has dimension 0 if one is real.
func (V *node) finite(ctx context.Context) error {
	if !V.measured || V.complex != 0 {
		return nil
	}
	return V.solveFinite(ctx, V.ideal())
}

// solveFinite settles V, all of whose points that could matter are among the finitely many zeros of I ⊃ F.
func (V *node) solveFinite(ctx context.Context, I solve.Ideal) error {
	points, err := V.RealPoints(ctx, I)
	if err != nil {
		return err
	}
	if points = V.admissible(points, nil); len(points) > 0 {
		V.say(progress.RandomPrimes, "solved exactly: there is a real point, so at least 0")
		V.atLeast(0, algebraic(points[0]))
	} else {
		V.say(progress.RandomPrimes, "solved exactly: none of the finitely many complex solutions is a point of the set")
	}
	V.close()
	return nil
}

// admissible keeps the points, of a slice if there is one, that satisfy V's inequalities.
func (V *node) admissible(points []solve.RealPoint, slice *flint.Map) []solve.RealPoint {
	for _, c := range V.open {
		if slice != nil {
			c.G = slice.Pull(c.G)
		}
		points = slices.DeleteFunc(points, func(x solve.RealPoint) bool { return !c.Relation.Holds(x.Sign(c.G)) })
	}
	return points
}
