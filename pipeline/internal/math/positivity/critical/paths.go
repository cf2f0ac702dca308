package critical

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/math/run/budget"
)

// A start names a path: a critical point of the chart below, and one of the D − 1 branches that leave it.
type start struct {
	Point  paths.Vector
	Branch int
}

// An end is a unit vector that may be a critical point off F = 0.
type end struct {
	Point paths.Vector
	Sure  bool // as far as floats can tell
}

type trackRequest struct {
	F      *flint.Poly
	Angle  float64
	Pass   int
	Starts []start
}

var trackTask = budget.Define("critical/track", func(ctx context.Context, in trackRequest) (ends []end, _ error) {
	tr := newTracker(in.F, in.Angle, in.Pass)
	for _, s := range in.Starts {
		tr.Steps = 0
		if first, ok := tr.leave(s.Point, s.Branch); ok {
			if x, sure := tr.track(first); x != nil {
				ends = append(ends, end{x, sure})
			}
		}
		if err := budget.Spend(ctx, tr.Steps*stepWork(in.F)); err != nil {
			return nil, err
		}
	}
	return ends, nil
})

// stepWork is that of a step of Newton's method, which evaluates each second derivative of a dense form.
func stepWork(F *flint.Poly) int {
	m := F.N()
	return 2 + m*m*m/200 + m*m*int(flint.Multinomial([]int32{int32(F.Degree() - 2), int32(m - 1)}))/1500
}
