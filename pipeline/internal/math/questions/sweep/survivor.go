package sweep

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
)

// bySurvivor: let the events be finite. Near any other point the fiber is like those on both sides, so it is no larger
// than they are. A regular point shows that it is as large as the equations allow.
func (w sweeper) bySurvivor(ctx context.Context, c cut) (cells.Fiber, progress.Proof, error) {
	const starts, bits = 60, 512
	d := w.t - len(w.S.Equations)
	if min(c.left.Dimension, c.right.Dimension) != d || d < 0 || w.Count && d == 0 {
		return cells.Fiber{}, nil, nil
	}
	if finite, err := w.areFinite(ctx, c); !finite {
		return cells.Fiber{}, nil, err
	}
	at := c.Refined(bits)
	for range count.RegularPoints(ctx, w.S, flint.NewBall(at.Low, at.High, 2*bits), w.Random("survivor", at.Low.String()), starts) {
		return cells.Fiber{Dimension: d}, progress.Say(rule.Lucky, "it has a point where the Jacobian has full rank, and finitely many critical ones"), nil
	}
	return cells.Fiber{}, nil, ctx.Err()
}
