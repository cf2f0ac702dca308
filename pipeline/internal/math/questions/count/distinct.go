package count

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
)

// Distinct returns each of some points once. Boxes tell most apart, and exact values compare the rest.
func Distinct(ctx context.Context, points []witness.Point) (distinct []witness.Point, err error) {
	const bits = 128
	boxes := make([][]job.Interval, len(points))
	for k, x := range points {
		if boxes[k], err = x.Box(ctx, bits); err != nil {
			return nil, err
		}
	}
	for _, cluster := range Clusters(boxes) {
		start := len(distinct)
	next:
		for _, k := range cluster {
			for _, earlier := range distinct[start:] {
				if order, err := witness.Compare(ctx, earlier, points[k]); err != nil {
					return nil, err
				} else if order == 0 {
					continue next
				}
			}
			distinct = append(distinct, points[k])
		}
	}
	return distinct, nil
}

// Clusters sorts the indices of boxes by the first side, then by the second where a chain of first sides overlaps, and so
// on. Boxes that no side tells apart are in one cluster.
func Clusters(boxes [][]job.Interval) (clusters [][]int) {
	var split func(group []int, i int)
	split = func(group []int, i int) {
		if len(group) == 1 || i == len(boxes[0]) {
			clusters = append(clusters, group)
			return
		}
		slices.SortStableFunc(group, func(a, b int) int { return boxes[a][i].Low.Cmp(boxes[b][i].Low) })
		start, reach := 0, boxes[group[0]][i].High
		for k, a := range group {
			side := boxes[a][i]
			if side.Low.Cmp(reach) > 0 {
				split(group[start:k], i+1)
				start = k
			}
			if side.High.Cmp(reach) > 0 {
				reach = side.High
			}
		}
		split(group[start:], i+1)
	}
	all := make([]int, len(boxes))
	for k := range all {
		all[k] = k
	}
	if len(all) > 0 {
		split(all, 0)
	}
	return clusters
}
