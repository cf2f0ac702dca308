package bounds

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// Dimension returns the dimension of a set. report, if not nil, is told of bounds as they are established.
//
// Inequalities only shrink the set, so the upper bounds of the equations hold. Strict ones are open, so a regular point
// or a random slice gives its lower bound if the signs are right there. Variables are added only if that is not enough.
func Dimension(ctx context.Context, s solve.Solver, S semialgebraic.Set, report func(lower, upper int)) (Result, error) {
	V := newNode(s, S.Names, S.Equations, report)
	if len(S.Inequalities) == 0 {
		return V.dimension(ctx)
	}
	if err := V.openSubset(ctx, S); err != nil || V.settled() {
		return V.best, err
	}
	lifted := S.Algebraic(true)
	V.say(0, "the inequalities become equations in further variables, which keeps the dimension")
	W := newNode(s, lifted.Names, lifted.Equations, V.report)
	W.floor, W.upper = V.level(), V.upper
	err := V.settleBy(ctx, W, 0, func(w Witness) Witness {
		return func(ctx context.Context, bits int) ([]job.Interval, error) {
			box, err := w(ctx, bits)
			return box[:min(len(box), V.n)], err
		}
	})
	return V.best, err
}

func (V *node) openSubset(ctx context.Context, S semialgebraic.Set) error {
	if V.F = normalized(V.F); len(V.F) > 0 && V.F[0].Degree() == 0 {
		return V.normalize(ctx)
	}
	if len(V.F) > 0 {
		V.atMost(V.n - 1)
	}
	strict := S
	strict.Equations, strict.Inequalities = V.F, slices.Clone(S.Inequalities)
	for i, c := range strict.Inequalities {
		if c.Relation == system.NonNegative {
			strict.Inequalities[i].Relation = system.Positive
		}
	}
	lifted := strict.Algebraic(false)
	V.open, V.zeros = strict.Inequalities, V.newSearch(len(lifted.Names), slices.DeleteFunc(lifted.Equations, (*flint.Poly).IsZero))
	if err := V.regularPoint(ctx); err != nil || len(V.F) == 0 || V.settled() {
		return err
	}
	if err := V.complexDimension(ctx); err != nil || V.settled() {
		return err
	}
	if V.complex == 0 {
		V.open = S.Inequalities
		return V.finite(ctx)
	}
	return V.slice(ctx)
}
