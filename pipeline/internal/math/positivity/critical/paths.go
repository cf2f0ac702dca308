package critical

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/wire/task"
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

var trackTask = task.Define("critical/track", func(in trackRequest) (ends []end, _ error) {
	tr := newTracker(in.F, in.Angle, in.Pass)
	for _, s := range in.Starts {
		if first, ok := tr.leave(s.Point, s.Branch); ok {
			if x, sure := tr.track(first); x != nil {
				ends = append(ends, end{x, sure})
			}
		}
	}
	return ends, nil
})
