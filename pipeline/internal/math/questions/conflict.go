package questions

import (
	"context"
	"fmt"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// withConflict adds entries of the input that have no common solution, as the whole has none, and of which none can be
// left out. Each test is a search within a limit; an entry whose test is not decided stays, and a note says so.
func withConflict(ctx context.Context, s solve.Solver, sys system.System, S semialgebraic.Set, answer *job.Answer) error {
	if sys.Sources == nil {
		return nil
	}
	defer s.Meter.Phase("the conflict")()
	s.Meter = progress.NewMeter(S.N(), nil)
	c := conflict{Solver: s, S: S, parts: S.Conjuncts(), left: budget.Conflict}
	// The conjuncts have the equations first.
	for _, equations := range []bool{true, false} {
		for i, constraint := range sys.Constraints {
			if (constraint.Relation == system.Zero) == equations {
				c.sources = append(c.sources, sys.Sources.Constraints[i])
			}
		}
	}
	c.sources = append(c.sources, sys.Sources.Choices...)
	entries, err := search.Minimal(ctx, slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.sources...)))), c.isEmpty)
	for _, i := range entries {
		answer.Conflict = append(answer.Conflict, describe(sys.Sources.Entries[i]))
	}
	if c.undecided {
		answer.Notes = append(answer.Notes, "the constraints named in conflict have no solution, but fewer of them may have none too")
	}
	return err
}

func describe(e system.Entry) string {
	if e.Line == 0 {
		return e.Text
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Text)
}

// A conflict is the search for one. sources has the entries that imply each part of S.
type conflict struct {
	solve.Solver
	S         semialgebraic.Set
	parts     []semialgebraic.Clause
	sources   [][]int
	left      int64
	undecided bool
}

func (c *conflict) isEmpty(ctx context.Context, entries []int) (bool, error) {
	var parts []semialgebraic.Clause
	for i, part := range c.parts {
		if !slices.ContainsFunc(c.sources[i], func(e int) bool { _, found := slices.BinarySearch(entries, e); return !found }) {
			parts = append(parts, part)
		}
	}
	result, used, err := budget.Within(ctx, c.left/4, func(ctx context.Context) (*search.Result, error) {
		// Rewriting counts little of its work.
		if err := budget.Spend(ctx, len(parts)*(20+c.S.N()/10)); err != nil {
			return nil, err
		}
		result, err := search.Point(ctx, c.Solver, c.S.Where(semialgebraic.Conjunction(parts)))
		return &result, err
	})
	if err != nil && ctx.Err() == nil { // a part may be past a limit that the whole was not
		result, err = nil, nil
	}
	c.left, c.undecided = c.left-used, c.undecided || result == nil
	return result != nil && result.Dimension < 0, err
}
