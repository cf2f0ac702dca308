package bounds

import (
	"context"
	"time"

	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// complexDimension: the real dimension is at most the complex one.
func (V *node) complexDimension(ctx context.Context) error {
	if V.measured {
		return nil
	}
	d, err := V.Dimension(ctx, V.ideal(), V.level(), V.n-1)
	if err != nil {
		return err
	}
	V.measured, V.complex = true, d
	const chance = progress.RandomPrimes | progress.GenericChoices
	switch {
	case d < 0:
		V.say(chance, "there is no complex solution, so the set is empty")
	case d <= V.floor:
		V.say(chance, "complex dimension at most %d", d)
	default:
		V.say(chance, "complex dimension %d, so at most %d", d, d)
	}
	V.atMost(d)
	return nil
}

// quickComplexDimension is complexDimension if it is cheap. It spares the splitting of a system that is already settled.
func (V *node) quickComplexDimension(ctx context.Context) error {
	if !V.splits() {
		return V.complexDimension(ctx)
	}
	_, err := solve.Try(ctx, budget.Limit{Time: 150 * time.Millisecond}, func(ctx context.Context) (bool, error) {
		return true, V.complexDimension(ctx)
	})
	return err
}
