package compute

import (
	"context"
	"fmt"

	"realdim/pipeline/internal/math/bounds"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
)

// between returns the dimension of a set that lies between S and its part inner, if those two have the same.
// Otherwise it returns a refusal.
func between(ctx context.Context, s solve.Solver, m solution, S, inner semialgebraic.Set) (_ bounds.Result, refusal string, err error) {
	outer, err := m(ctx, s, S, func(_, upper int, chance progress.Chance) { s.Meter.Bounds(-1, upper, chance) })
	if err != nil || outer.Dimension < 0 {
		return outer, "", err
	}
	result, err := m(ctx, s, inner, func(lower, _ int, chance progress.Chance) { s.Meter.Bounds(lower, outer.Dimension, chance) })
	if err == nil && result.Dimension != outer.Dimension {
		refusal = fmt.Sprintf("the dimension is from %d to %d, and changes too close to the edge of the box to tell: take another radius", result.Dimension, outer.Dimension)
	}
	result.Proof = outer.Proof.Under("in a box a little larger the dimension is %d", outer.Dimension).
		Then(result.Proof.Under("in a box a little smaller it is %d too", result.Dimension))
	return result, refusal, err
}
