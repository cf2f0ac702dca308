package cells

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/wire/job"
)

// A Partition cuts an axis at m points, so that the fibers of a set are alike on each of the 2m + 1 parts.
type Partition struct {
	// Cuts increase. Each has its minimal polynomial.
	Cuts []solve.Root
	// Fibers[2i] holds just below Cuts[i], Fibers[2i+1] at it, and Fibers[2m] above them all.
	Fibers []Fiber
}

// Unsettled stands for a fiber that is not known yet.
var Unsettled = Fiber{Dimension: job.Unsettled}

// Merged returns the partition without the cuts at which nothing changes.
func (P Partition) Merged() Partition {
	cuts, fibers := Merge(P.Cuts, P.Fibers)
	return Partition{cuts, fibers}
}

// Merge is Merged for any kind of cut.
func Merge[Cut any](cuts []Cut, fibers []Fiber) (needed []Cut, between []Fiber) {
	between = slices.Clone(fibers[:1])
	for k, cut := range cuts {
		if at := fibers[2*k+1]; !at.Equal(fibers[2*k]) || !at.Equal(fibers[2*k+2]) {
			needed, between = append(needed, cut), append(between, at, fibers[2*k+2])
		}
	}
	return needed, between
}

// Sweep returns the fiber of S above each value of the variable t, with no needless cut. With counting it has the
// numbers of points. settled, unless it is nil, is told what is known on the way.
func Sweep(ctx context.Context, solver solve.Solver, S logic.Set, t int, counting bool, settled func(context.Context, Partition)) (P Partition, err error) {
	e, done := &effort{ctx: ctx, solver: solver}, map[*interval]Fiber{}
	err = e.inOrders(S, []int{t}, func(c *entrant) {
		v := c.axis
		for s := v.next(c.origin); s != nil; s = v.next(c.origin) {
			fiber, why := c.measure(s, counting)
			I := s.around(why, s.section != nil)
			if v.intervals, done[I] = append(v.intervals, I), fiber; settled != nil {
				settled(c.ctx, v.partition(done))
			}
		}
		P = v.partition(done)
	})
	return P, err
}

// fiber returns the dimension of the fiber above a sample of the first axis, or floor if that is larger, and an
// interval on which the result is the same. No fiber exceeds the ceiling.
func (c *covering) fiber(s *sample, floor, ceiling int) (int, *interval) {
	d, why := c.dimensionAbove(s, floor, ceiling)
	return d, s.around(why, s.section != nil)
}

// dimensionAbove is fiber for a sample of all the parameters, with a reason in place of the interval.
func (c *covering) dimensionAbove(s *sample, floor, ceiling int) (d int, _ reason) {
	upper := reason{claim: thin}
	for d = ceiling; d > floor && upper.claim == thin; d-- {
		out := c.search(s, c.n-1-s.level-d)
		if out.found != nil {
			return d, reason{polys: slices.Concat(out.polys, upper.polys)}
		}
		upper = out.reason
	}
	return floor, upper
}

// partition merges the places of a cover.
func (v *cover) partition(done map[*interval]Fiber) (P Partition) {
	for _, I := range v.reaching() {
		if P.Fibers = append(P.Fibers, done[I]); I == nil {
			P.Fibers[len(P.Fibers)-1] = Unsettled
		}
	}
	var roots []*root
	roots, P.Fibers = Merge(v.roots, P.Fibers)
	for _, r := range roots {
		P.Cuts = append(P.Cuts, solve.Root{W: r.owner.Univariate(), Low: r.Low, High: r.High})
	}
	return P
}
