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
	root, work, err := s.aside(ctx, S, floor, S.N()+1, budget.Unlimited)
	if err != nil {
		return rule.Finding{}, err
	}
	d := max(floor, root.upper)
	return rule.Finding{Dimension: d, Core: func(ctx context.Context, thorough bool) ([]int, progress.Chance, error) {
		parts, chance, left := S.Conjuncts(), root.proof(-1, d).Chance(), budget.CoreSearches*max(work, budget.Millisecond)
		// What counts is that a new search finds the bound from the core alone.
		suffices := func(ctx context.Context, places []int) (bool, error) {
			again, used, err := s.aside(ctx, S.Where(semialgebraic.Conjunction(rule.Pick(parts, places))), d, d+1, min(left, 2*work+budget.Millisecond))
			if left -= used; again == nil || err != nil || again.upper > d {
				return false, ctx.Err()
			}
			chance |= again.proof(-1, d).Chance()
			return true, nil
		}
		core := semialgebraic.Indices(len(parts))
		if proposed := root.needs(d); len(proposed) < len(core)/2 {
			if enough, err := suffices(ctx, proposed); enough || err != nil {
				return proposed, chance, err
			}
		}
		if !thorough {
			return core, chance, nil
		}
		core, err := Minimal(ctx, core, suffices)
		return core, chance, err
	}}, nil
}

// Minimal returns some of the places, in order, that pass a test as all of them do. If the test is monotone, none can be
// left out. This is Junker's QuickXplain.
func Minimal(ctx context.Context, places []int, passes func(context.Context, []int) (bool, error)) ([]int, error) {
	// among returns suspects that pass with the given places. grown means that those may pass already.
	var among func(given []int, grown bool, suspects []int) ([]int, error)
	among = func(given []int, grown bool, suspects []int) ([]int, error) {
		if grown {
			if passed, err := passes(ctx, slices.Sorted(slices.Values(given))); passed || err != nil {
				return nil, err
			}
		}
		if len(suspects) < 2 {
			return suspects, nil
		}
		first, second := suspects[:len(suspects)/2], suspects[len(suspects)/2:]
		late, err := among(slices.Concat(given, first), true, second)
		if err != nil {
			return nil, err
		}
		early, err := among(slices.Concat(given, late), len(late) > 0, first)
		return slices.Concat(early, late), err
	}
	return among(nil, false, places)
}

// aside searches another set by every rule, as far as its dimension is above floor, and until it is seen to be enough.
// The root is nil if the limit came first.
func (s *shared) aside(ctx context.Context, S semialgebraic.Set, floor, enough int, limit int64) (root *node, work int64, _ error) {
	return budget.Within(ctx, limit, func(ctx context.Context) (*node, error) {
		return (&shared{solver: s.solver, tactics: Strategy, floor: floor, ceiling: S.N(), enough: enough}).grow(ctx, S)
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
