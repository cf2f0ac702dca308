package sweep

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// reduced returns S without the variables that an equation a·x + b = 0 gives, as far as they are easily substituted, and
// the new places of the parameters. Where a is never 0, forgetting x is one to one, so the fibers stay as they are.
func reduced(ctx context.Context, S logic.Set, parameters []int) (logic.Set, []int, error) {
	parameters = slices.Clone(parameters)
	for x := S.N - 1; x >= 0; x-- {
		if slices.Contains(parameters, x) {
			continue
		}
		if given, err := isGiven(ctx, S, x); err != nil {
			return S, nil, err
		} else if !given {
			continue
		}
		others := slices.Delete(semialgebraic.Indices(S.N), x, x+1)
		T, err := S.Onto(others).Simplified(ctx)
		if err != nil {
			return S, nil, err
		} else if T.IsQuantified() {
			continue
		}
		for k, t := range parameters {
			parameters[k] = slices.Index(others, t)
		}
		S, x = T.Onto(semialgebraic.Indices(T.N)), T.N
	}
	return S, parameters, nil
}

// isGiven reports whether S has an equation of degree 1 in x, whose coefficient is evidently not 0 on it.
func isGiven(ctx context.Context, S logic.Set, x int) (bool, error) {
	for _, part := range S.Conjuncts() {
		if part.Kind != logic.IsAtom || part.Signs != logic.Zero || part.G.DegreeIn(x) != 1 {
			continue
		}
		degenerate := logic.And(S.Formula, logic.Atom(part.G.Coefficient(x, 1), logic.Zero), logic.Atom(part.G.Coefficient(x, 0), logic.Zero))
		if T, err := S.Where(degenerate).Simplified(ctx); err != nil || T.Formula == logic.False {
			return err == nil, err
		}
	}
	return false, nil
}
