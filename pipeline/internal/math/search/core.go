package search

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// ask returns the larger of floor and the dimension of S, and a way to the constraints that keep it from being more.
func (s *shared) ask(ctx context.Context, S semialgebraic.Set, floor int) (rule.Finding, error) {
	root, work, err := s.aside(ctx, S, floor, budget.Unlimited)
	if err != nil {
		return rule.Finding{}, err
	}
	d := max(floor, root.upper)
	return rule.Finding{Dimension: d, Core: func(ctx context.Context) ([]int, progress.Chance, error) {
		parts := S.Conjuncts()
		all := make([]int, len(parts))
		for i := range all {
			all[i] = i
		}
		// The steps only propose a core. What counts is that a new search finds the bound from it alone.
		if core := root.needs(d); len(core) < len(all) {
			again, _, err := s.aside(ctx, S.Where(semialgebraic.Conjunction(rule.Pick(parts, core))), d, 2*work+budget.Quick.Turn(0))
			if err != nil {
				return all, 0, err
			} else if again != nil && again.upper <= d {
				return core, again.proof(-1, d).Chance(), nil
			}
		}
		return all, root.proof(-1, d).Chance(), nil
	}}, nil
}

// aside searches another set by every rule, as far as its dimension is above floor. The root is nil if the limit came first.
func (s *shared) aside(ctx context.Context, S semialgebraic.Set, floor int, limit int64) (root *node, work int64, _ error) {
	return budget.Within(ctx, limit, func(ctx context.Context) (*node, error) {
		return (&shared{solver: s.solver, tactics: Strategy, floor: floor, ceiling: S.N()}).grow(ctx, S)
	})
}

// needs returns the constraints from which dim ≤ upper follows, as places among the set's conjuncts.
func (n *node) needs(upper int) []int {
	_, d := n.grounds(-1, upper)
	if d == nil {
		return nil
	}
	var places []int
	for e := d; e != nil; e = e.earlier {
		var needed [][]int
		for _, p := range e.pieces[len(e.pieces)-len(e.step.Pieces):] {
			if d.step.Claim == rule.Product && upper < 0 && p.upper >= 0 {
				needed = append(needed, nil)
			} else {
				needed = append(needed, p.needs(d.needs(p, upper)))
			}
		}
		places = append(places, e.step.Needs(n.set, needed, upper < 0)...)
	}
	slices.Sort(places)
	return slices.Compact(places)
}
