package sweep

import (
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// byLimits is the paper's Algorithm 2, which keeps only the dimension constant. It needs t to be proper, which slack
// variables keep for weak inequalities alone.
func (w sweeper) byLimits(ctx context.Context) (*Result, error) {
	if len(w.S.Choices) > 0 || slices.ContainsFunc(w.S.Inequalities, semialgebraic.Inequality.Strict) {
		return nil, nil
	}
	V := w.S.Algebraic(false)
	cuts, err := fibers.Changes(ctx, w.Solver, fibers.Problem{N: V.N(), F: V.Equations}, flint.Var(V.N(), w.t), false)
	if errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
		return nil, nil
	}
	factors := map[*flint.UPoly][]*flint.UPoly{}
	for k, cut := range cuts {
		if factors[cut.W] == nil && cut.Low.Cmp(cut.High) != 0 {
			factors[cut.W] = cut.W.Factors()
		}
		cuts[k] = among(cut, factors[cut.W])
	}
	return &Result{Partition: cells.Partition{Cuts: cuts}, Proof: w.proper.Then(progress.Say(rule.Lucky,
		"%s has %s, between which the dimension is constant", w.S.Names[w.t], rule.Count(len(cuts), "limit critical value")))}, err
}
