package bounds

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/job"
)

// blocks: if the equations fall into groups with no variable in common, V is a product, and dimensions add.
// Every variable occurs.
func (V *node) blocks(ctx context.Context) error {
	var supports [][]int
	for _, f := range V.F {
		supports = append(supports, f.Support())
	}
	groups := connected(supports)
	if len(groups) < 2 {
		return nil
	}
	V.say(0, "the set is a product of %d sets in separate variables", len(groups))
	total, points := 0, make([]Witness, len(groups))
	err := solve.Waves(ctx, len(groups), func(ctx context.Context, k int) (Result, error) {
		var F []*flint.Poly
		for i, f := range V.F {
			if slices.Contains(groups[k], supports[i][0]) {
				F = append(F, f.Select(groups[k]))
			}
		}
		W := V.global(pick(V.names, groups[k]), F)
		W.local = V.local
		return W.dimension(ctx)
	}, func(k int, factor Result) bool {
		V.argue(factor.Proof.Under("the one in %s has dimension %d", showNames(pick(V.names, groups[k])...), factor.Dimension))
		total, points[k] = plus(total, factor.Dimension), factor.Point
		return total < 0
	})
	if err != nil {
		return err
	}
	V.atLeast(total, func(ctx context.Context, bits int) ([]job.Interval, error) {
		box := make([]job.Interval, V.n)
		for k, point := range points {
			sides, err := point(ctx, bits)
			if err != nil {
				return nil, err
			}
			for j, i := range groups[k] {
				box[i] = sides[j]
			}
		}
		return box, nil
	})
	V.atMost(total)
	return nil
}

// connected merges the sets that overlap, and returns them with the smallest first.
func connected(sets [][]int) [][]int {
	var groups [][]int
	for _, set := range sets {
		merged := slices.Clone(set)
		groups = slices.DeleteFunc(groups, func(group []int) bool {
			overlaps := slices.ContainsFunc(group, func(i int) bool { return slices.Contains(set, i) })
			if overlaps {
				merged = append(merged, group...)
			}
			return overlaps
		})
		slices.Sort(merged)
		groups = append(groups, slices.Compact(merged))
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return len(a) - len(b) })
	return groups
}
