package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Map partitions the space of several parameters into regions, one for each answer.
type Map struct {
	Regions []Region
	// Dimension is that of the whole set.
	Dimension int
	Proof     progress.Proof

	cells.Decomposition
	regionOf []int // for each cell
	needed   []int // the polynomials whose signs tell the regions apart
}

// A Region is all values of the parameters that have one answer. Where that is "infinite", the dimension is the largest.
type Region struct {
	cells.Fiber
	Condition string
}

// Over returns the regions of some variables of S.
func (q Question) Over(ctx context.Context, S logic.Set, parameters []int) (*Map, error) {
	names := rule.Pick(S.Names, parameters)
	S, parameters, err := reduced(ctx, S, parameters)
	if err != nil {
		return nil, err
	}
	D, err := cells.Decompose(ctx, q.Solver, S, parameters, q.Count)
	if err != nil {
		return nil, err
	}
	M := &Map{Decomposition: D, Dimension: -1, Proof: progress.Say(0,
		"%s cut the space of %s into %s, and a cylindrical covering gives the fibers above each",
		rule.Count(len(D.Polynomials), "polynomial"), rule.ShowNames(names...), rule.Count(len(D.Cells), "cell"))}
	M.group(q.order)
	M.needed = M.fewest()
	for r := range M.Regions {
		M.Regions[r].Condition = M.condition(r, names)
	}
	return M, nil
}

// order compares the answers that two fibers give.
func (q Question) order(f, g cells.Fiber) int {
	switch {
	case !q.Count:
		return f.Dimension - g.Dimension
	case f.Count == nil || g.Count == nil:
		return min(f.Dimension, 1) - min(g.Dimension, 1)
	}
	return f.Count.Cmp(g.Count)
}

// group makes a region of each answer, in increasing order.
func (M *Map) group(order func(f, g cells.Fiber) int) {
	var answers []cells.Fiber
	for _, c := range M.Cells {
		if answers = append(answers, c.Fiber); c.Fiber.Dimension >= 0 {
			M.Dimension = max(M.Dimension, c.Fiber.Dimension+dimensionOf(c))
		}
	}
	slices.SortFunc(answers, func(f, g cells.Fiber) int { return cmp.Or(order(f, g), g.Dimension-f.Dimension) })
	answers = slices.CompactFunc(answers, func(f, g cells.Fiber) bool { return order(f, g) == 0 })
	for _, answer := range answers {
		M.Regions = append(M.Regions, Region{Fiber: answer})
	}
	for _, c := range M.Cells {
		r, _ := slices.BinarySearchFunc(answers, c.Fiber, order)
		M.regionOf = append(M.regionOf, r)
	}
}

// dimensionOf counts the sectors of a cell.
func dimensionOf(c cells.Cell) (d int) {
	for _, place := range c.Index {
		d += 1 - place%2
	}
	return d
}

// fewest drops each polynomial that the regions can be told apart without, the most complicated first.
func (M *Map) fewest() []int {
	needed := semialgebraic.Indices(len(M.Polynomials))
	size := func(i int) [3]int { p := M.Polynomials[i]; return [3]int{p.Degree(), p.Len(), p.Bits()} }
	slices.SortStableFunc(needed, func(i, j int) int { a, b := size(i), size(j); return slices.Compare(a[:], b[:]) })
	for k := len(needed) - 1; k >= 0; k-- {
		fewer, region := slices.Delete(slices.Clone(needed), k, k+1), map[string]int{}
		enough := true
		for i, c := range M.Cells {
			key := fmt.Sprint(rule.Pick(c.Signs, fewer))
			if r, seen := region[key]; seen && r != M.regionOf[i] {
				enough = false
				break
			}
			region[key] = M.regionOf[i]
		}
		if enough {
			needed = fewer
		}
	}
	return needed
}
