package cells

import (
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Partition cuts an axis at m points, so that the fibers of a set have one dimension on each of the 2m + 1 parts.
// No cut can be left out.
type Partition struct {
	// Cuts increase. Each has its minimal polynomial.
	Cuts []solve.Root
	// Dimensions[2i] holds just below Cuts[i], Dimensions[2i+1] at it, and Dimensions[2m] above them all.
	Dimensions []int
}

// Sweep returns the dimension of the fiber of S above each value of the variable t. S is no germ.
func Sweep(ctx context.Context, solver solve.Solver, S semialgebraic.Set, t int) (P Partition, err error) {
	e, done := &effort{ctx: ctx, solver: solver}, map[*interval]int{}
	err = e.race(S.Clause, S.N(), []int{t}, func(c *entrant) {
		for v := c.axis; ; {
			var s *sample
			if from, to, open := v.gap(); open {
				s = v.sampleSector(c.origin, from, to)
			} else if _, missed := v.chain(); missed != nil {
				s = v.sampleSection(c.origin, missed)
			} else {
				P = v.partition(done)
				return
			}
			d, I := c.fiber(s, -1, c.n-1)
			v.intervals, done[I] = append(v.intervals, I), d
		}
	})
	return P, err
}

// fiber returns the dimension of the fiber above a sample of the first axis, or floor if that is larger, and an
// interval on which the result is the same. No fiber exceeds the ceiling.
func (c *covering) fiber(s *sample, floor, ceiling int) (d int, _ *interval) {
	upper := reason{claim: thin}
	for d = ceiling; d > floor && upper.claim == thin; d-- {
		out := c.search(s, c.n-1-d)
		if out.found != nil {
			return d, s.around(reason{polys: append(out.polys[:len(out.polys):len(out.polys)], upper.polys...)}, s.section != nil)
		}
		upper = out.reason
	}
	return floor, s.around(upper, s.section != nil)
}

// partition merges the places of a complete cover.
func (v *cover) partition(dimension map[*interval]int) Partition {
	best := v.reaching()
	P := Partition{Dimensions: []int{dimension[best[0]]}}
	for _, r := range v.roots {
		before, at, after := dimension[best[r.place-1]], dimension[best[r.place]], dimension[best[r.place+1]]
		if before != at || at != after {
			P.Cuts = append(P.Cuts, solve.Root{W: r.owner.Univariate(), Low: r.Low, High: r.High})
			P.Dimensions = append(P.Dimensions, at, after)
		}
	}
	return P
}
