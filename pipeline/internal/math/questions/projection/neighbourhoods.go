package projection

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// around measures a set that contains the one of the bounds.
func (b *bounds) around(S logic.Set, cost budget.Cost, what string) way {
	return way{cost, func(ctx context.Context) error {
		var larger *bounds
		larger = newBounds(b.Solver, S.N, func(_, upper int, _ progress.Chance) {
			b.atMost(upper, larger.above.Under("%s leave dimension at most %d", what, upper))
		})
		return larger.measure(ctx, S)
	}}
}

// neighbourhoods returns the projections of small parts of the description of M: the conditions on its first k variables
// alone, then those on the variables that share a condition with these, and so on.
func neighbourhoods(M semialgebraic.Set, k int) (all []logic.Set) {
	const mostSteps, fewVariables = 3, 12
	if k == 0 || M.N() <= fewVariables {
		return nil
	}
	S, distance, kept := logic.Of(M), slices.Repeat([]int{mostSteps + 1}, M.N()), make([]int, k)
	for i := range kept {
		kept[i], distance[i] = i, 0
	}
	for step, taken := 0, 0; step < mostSteps; step++ {
		isNear := func(x int) bool { return distance[x] <= step }
		var near []*logic.Formula
		for _, part := range S.Conjuncts() {
			if !slices.ContainsFunc(part.Free, func(x int) bool { return !isNear(x) }) {
				near = append(near, part)
			} else if slices.ContainsFunc(part.Free, isNear) {
				for _, x := range part.Free {
					distance[x] = min(distance[x], step+1)
				}
			}
		}
		if φ := logic.And(near...); len(near) > taken && len(near) < len(S.Conjuncts()) && 2*len(φ.Free) <= M.N() {
			all, taken = append(all, S.Where(φ).Onto(kept)), len(near)
		}
	}
	return all
}
