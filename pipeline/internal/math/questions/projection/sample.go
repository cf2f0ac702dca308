package projection

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Part returns a set without quantifiers whose points begin with points of S. It is not empty, as S is not. If it is
// whole, they begin with all points of S.
func Part(ctx context.Context, s solve.Solver, S logic.Set) (_ semialgebraic.Set, whole bool, err error) {
	M, whole := S.Matrix()
	for _, rewrite := range []func(logic.Set, context.Context) (logic.Set, error){logic.Set.Simplified, logic.Set.Eliminated} {
		if !whole && err == nil {
			S, err = rewrite(S, ctx)
			M, whole = S.Matrix()
		}
	}
	if whole || err != nil {
		return M, whole, err
	}
	P := semialgebraic.Set{Names: S.Names[:S.N]}
	found, err := cells.Quantified(ctx, s, S, func() (int, int) { return -1, S.N }, nil)
	if err != nil || found.Point == nil {
		return P.Zeros(flint.Int(S.N, 1)), false, err
	}
	var order []int
	for _, c := range found.Point.Coordinates {
		order = append(order, c.Variable)
	}
	for _, c := range found.Point.Coordinates {
		if x := flint.Var(S.N, c.Variable); c.Polynomial == nil {
			P = P.Adjoin(x.Minus(c.Low))
		} else {
			P = P.Adjoin(c.Polynomial.Rename(S.N, order)).And(between(x, c.Low, c.High))
		}
	}
	return P, false, nil
}
