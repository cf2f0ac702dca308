package linkage

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/newton"
)

// assemble returns the pose of a block that has the least gap found, and the gap at the file's pose.
func (l *Linkage) assemble(ctx context.Context, tolerance float64, random *rand.Rand) (best []float64, opening float64, err error) {
	const work, wide = 6000, 1e-2
	best = make([]float64, l.Freedoms())
	if _, opening = l.At(best); closes(opening, tolerance) || len(best) == 0 {
		return best, opening, nil
	}
	c, least := l.closure(), opening
	for try := 0; try < min(max(work/len(best), 3), 100) && !closes(least, tolerance); try++ {
		q := c.start(try, best, random)
		if _, err := c.solve(ctx, q); err != nil {
			return nil, 0, err
		}
		if _, gap := l.At(q); gap < least {
			best, least = q, gap
		}
	}
	if !closes(least, tolerance) || !l.Small() {
		return best, opening, nil
	}
	if opening > wide {
		if best, err = c.general(ctx, best, tolerance, random); err != nil {
			return nil, 0, err
		}
	}
	best, err = c.taut(ctx, best, tolerance, random)
	return best, opening, err
}

// start is first the file's pose, and then ever farther from it. Every other one is the best pose so far, with new
// values in its worst loop.
func (c *closure) start(try int, best []float64, random *rand.Rand) []float64 {
	q, spread := make([]float64, len(best)), make([]float64, len(best))
	for j, joint := range c.Joints {
		for f := c.First[j]; f < c.First[j+1]; f++ {
			if spread[f] = min(0.1*float64(try*try), 2); joint.Kind == mechanism.Slide {
				spread[f] /= 10
			}
		}
	}
	changed := []int(mechanism.NewClasses(len(q)))
	if try > 2 && try%2 == 1 {
		r, _ := c.rows(best)
		floats.Mul(r, r)
		q, changed = slices.Clone(best), c.supports[floats.MaxIdx(r)]
	}
	for _, f := range changed {
		q[f] += spread[f] * random.NormFloat64()
	}
	return q
}

// general leaves a closed pose for one nearby where the rank is higher. A symmetric start leads to singular poses, in
// which the file's author had no interest.
func (c *closure) general(ctx context.Context, q []float64, tolerance float64, random *rand.Rand) ([]float64, error) {
	const tries, spread, margin = 3, 0.2, 100
	there, _ := c.At(q)
	rank := there.Rank(margin * tolerance)
	for try := 0; try < tries && rank < min(c.Constraints(), len(q)); try++ {
		other := slices.Clone(q)
		for k := range other {
			other[k] += spread * random.NormFloat64()
		}
		if _, err := c.solve(ctx, other); err != nil {
			return nil, err
		}
		if there, gap := c.At(other); closes(gap, tolerance) && there.Rank(margin*tolerance) > rank {
			q, rank = other, there.Rank(margin*tolerance)
		}
	}
	return q, nil
}

// taut takes the slack out of a chain whose lengths are within the tolerance of stretching it. Such a chain closes at
// about the square root of that from its singular pose, where a stress u has Jᵀu = 0 and the loops still nearly close.
func (c *closure) taut(ctx context.Context, q []float64, tolerance float64, random *rand.Rand) ([]float64, error) {
	const h, mostFreedoms = 1e-6, 60
	there, _ := c.At(q)
	s, n, m := there.spectrum(), len(q), len(c.supports)
	k := s.rank(tolerance) - 1
	if n > mostFreedoms || k < 0 || s.distance(k) > 3*math.Sqrt(tolerance) {
		return q, nil
	}
	if e, err := there.Estimate(ctx, tolerance, random); err != nil || e.Mobility > 0 && e.Mobility == n-e.Rank { // it only passes by such a pose
		return q, err
	}
	near, stress := there.closure(), mat.Col(nil, k, &s.u)[:m]
	values := func(x []float64) []float64 { // x is a step and then u
		r, slopes := near.rows(x[:n])
		work := make([]float64, n)
		for i, row := range slopes {
			for k, slope := range row {
				work[near.supports[i][k]] += slope * x[n+i]
			}
		}
		return append(append(r, work...), floats.Dot(x[n:], stress)-1)
	}
	x, all := append(make([]float64, n), stress...), mechanism.NewClasses(n+m)
	_, err := newton.NewPattern(slices.Repeat([][]int{all}, m+n+1), all).Solve(func(x, r []float64, slopes [][]float64) bool {
		copy(r, values(x))
		for j, before := range x {
			x[j] += h
			for i, value := range values(x) {
				slopes[i][j] = (value - r[i]) / h
			}
			x[j] = before
		}
		return false
	}, x, newton.Options{Scale: 1, Spend: func(int) error { return context.Cause(ctx) }})
	if err != nil {
		return nil, err
	}
	floats.Add(x[:n], q)
	if there, gap := c.At(x[:n]); closes(gap, tolerance) && there.Rank(tolerance) <= k {
		return x[:n], nil
	}
	return q, nil
}
