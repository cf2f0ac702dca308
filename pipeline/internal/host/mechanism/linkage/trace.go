package linkage

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Trace follows a linkage with one degree of freedom both ways from its pose, until it comes back or has gone far.
// It returns the poses in order, and the index of its own.
func (l *Linkage) Trace(ctx context.Context, tolerance float64, random *rand.Rand) (poses [][]float64, own int, err error) {
	const step, work = 0.06, 30_000
	c, n, inf := l.closure(), l.Freedoms(), math.Inf(1)
	first, err := c.nearby(ctx, step, tolerance, random)
	if first == nil || err != nil {
		return nil, 0, err
	}
	poses = [][]float64{make([]float64, n)}
	for _, sign := range []float64{-1, 1} {
		floats.Scale(sign, first)
		slices.Reverse(poses)
		own = len(poses) - 1
		last, heading := poses[own], first
		for k := 0; k < min(200, work/n); k++ {
			q := floats.AddScaledTo(make([]float64, n), last, step/floats.Norm(heading, inf), heading)
			gap, err := c.solve(ctx, q)
			if err != nil {
				return nil, 0, err
			}
			if heading = floats.SubTo(make([]float64, n), q, last); gap > 10*tolerance || floats.Norm(heading, inf) < step/20 {
				break
			}
			if last, poses = q, append(poses, q); k > 4 && l.returned(q, step) {
				return append(poses, poses[own]), own, nil
			}
		}
	}
	return poses, own, nil
}

// returned reports whether every joint is about as at the pose.
func (l *Linkage) returned(q []float64, about float64) bool {
	for j, joint := range l.Joints {
		if l.reach(l.Motion(j, q), joint.Point) > about {
			return false
		}
	}
	return true
}
