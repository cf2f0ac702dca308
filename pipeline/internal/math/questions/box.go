package questions

import (
	"context"
	"fmt"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// between returns the dimension of a set that lies between S and its part inner, if those two have the same.
// Otherwise it returns a refusal.
func between(ctx context.Context, s solve.Solver, m solution, S, inner semialgebraic.Set) (_ search.Result, refusal string, err error) {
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
