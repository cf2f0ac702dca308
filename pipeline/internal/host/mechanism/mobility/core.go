package mobility

import (
	"context"
	"fmt"

	"realdim/pipeline/internal/host/mechanism/linkage"
)

// Bounds hold a dimension.
type Bounds struct{ Lower, Upper int }

// Met reports whether the dimension is known.
func (b Bounds) Met() bool { return b.Lower == b.Upper }

func (b Bounds) String() string {
	if b.Met() {
		return fmt.Sprint("of ", b.Lower)
	}
	return fmt.Sprintf("from %d to %d", b.Lower, b.Upper)
}

func (b Bounds) plus(c Bounds) Bounds   { return Bounds{b.Lower + c.Lower, b.Upper + c.Upper} }
func (b Bounds) within(c Bounds) Bounds { return Bounds{max(b.Lower, c.Lower), min(b.Upper, c.Upper)} }

// A core is a block of an exact model from which no ear comes off.
type core struct {
	*linkage.Linkage
	rank int
	// dimension is that of the closed poses at the pose, and image that of the watched joints.
	dimension, image Bounds
	// smooth is set once the dimension is known to be the corank. The closed poses are then a manifold.
	smooth bool
	// whole has all values of the joints. chart, unless nil, holds a manifold of closed poses.
	whole chart
	chart *chart
	// lucky is set if a bound rests on the prime or on a random point.
	lucky    bool
	argument []string

	// What floats see within the tolerance, whether the model has it, and a pose of the whole chart on the largest branch.
	estimate linkage.Estimate
	faithful bool
	sample   []float64
}

func (c *core) corank() int { return c.Freedoms() - c.rank }

func (c *core) say(format string, args ...any) {
	c.argument = append(c.argument, fmt.Sprintf(format, args...))
}

// core bounds the dimension by the rank, which settles it if that is constant.
func (p prover) core(l *linkage.Linkage) *core {
	whole := p.bare(l)
	rank := whole.tangent().Rank()
	c := &core{Linkage: l, whole: whole, rank: rank + l.Freedoms() - whole.Freedoms()}
	c.dimension.Upper, c.image.Upper = c.corank(), min(c.corank(), l.Watched())
	c.say("%s meet %s of rank %d, which leaves at most %d", count(whole.Freedoms(), "freedom"), count(whole.Constraints(), "constraint"), rank, c.corank())
	if whole.regular(rank) {
		c.dimension.Lower, c.smooth, c.chart = c.corank(), true, &whole
		if c.lucky = rank < min(whole.Constraints(), whole.Freedoms()); c.lucky {
			c.say("that rank is the same at all values of the joints nearby, so it leaves exactly %d", c.corank())
		}
	}
	return c
}

// keep takes a pose of the core, or nil, for its sample.
func (c *core) keep(q []float64) {
	for j, k := 0, 0; q != nil && k < len(c.whole.Joints); j++ {
		if c.Joints[j].ID == c.whole.Joints[k].ID {
			c.sample, k = append(c.sample, q[c.First[j]:c.First[j+1]]...), k+1
		}
	}
}

// narrow tries a branch for the lower bound, and the terms of higher order for the upper one.
func (p prover) narrow(c *core) {
	for _, relate := range []bool{false, true} {
		if c.smooth || c.sample == nil {
			break
		}
		if branch, ok := branch(c.whole, c.sample, relate); ok {
			if rank := branch.tangent().Rank(); branch.parameters-rank > c.dimension.Lower && branch.regular(rank) {
				c.dimension.Lower, c.chart, c.lucky = branch.parameters-rank, &branch, true
				c.smooth = c.dimension.Met()
				c.say("with the joints tied to %s, the rank is %d everywhere, which leaves at least %d", count(branch.parameters, "parameter"), rank, c.dimension.Lower)
			}
		}
	}
	if !c.smooth {
		if _, obstructed := p.arc(c.Linkage); obstructed {
			c.dimension.Upper, c.lucky = c.corank()-1, true
			c.say("a general velocity fails at a higher order, which leaves at most %d", c.dimension.Upper)
		}
	}
	p.project(c)
}

// idle counts what the chains of a core can do between bodies that stay, as a rod spins between two balls.
func (a *analysis) idle(ctx context.Context, c *core) {
	if c.dimension.Met() || len(c.whole.Loops) < 2 {
		return
	}
	if spins := a.lower(ctx, c.whole.Pinned()); spins > c.dimension.Lower {
		c.dimension.Lower, c.lucky = spins, true
		c.say("its chains have %s even if their ends stay", count(spins, "freedom"))
		a.project(c)
	}
}

// project bounds the image. On a manifold its dimension is the general rank of the projection.
func (p prover) project(c *core) {
	const cuts = 6
	c.smooth = c.dimension.Lower == c.corank()
	if c.image.Upper = min(c.image.Upper, c.dimension.Upper-len(c.Rods())); c.Watched() == c.Freedoms() {
		c.image = c.dimension
	}
	if !c.image.Met() && !c.smooth && c.Small() { // no fiber nearby is larger than the complex one at the pose
		c.image.Lower = max(c.image.Lower, c.dimension.Lower-p.upper(c.Holding(func(j linkage.Joint) bool { return j.Watched })))
	}
	if c.image.Met() {
		return
	}
	if c.smooth && (c.chart == nil || c.chart.parameters-c.chart.tangent().Rank() < c.corank()) {
		c.chart = &c.whole
	}
	if c.chart == nil {
		return
	}
	tangent := c.chart.tangent()
	rank := tangent.Rank()
	c.image.Lower = max(c.image.Lower, c.chart.watching(tangent, nil)-rank)
	for try := 0; try < cuts && c.smooth && !c.image.Met(); try++ {
		x := c.chart.point()
		c.image.Upper, c.lucky = min(c.image.Upper, c.chart.watching(c.chart.general(x), x)-rank), true
	}
	if c.smooth && !c.image.Met() && c.Small() {
		along, _ := p.arc(c.Linkage)
		c.image.Lower = max(c.image.Lower, along.heldRank()-c.rank)
	}
	c.say("the rank of the projection gives it a dimension %s", c.image)
}

// doubted widens the bounds of a model that is not faithful, so that they hold for the more special one as well, as far
// as floats can tell.
func (c *core) doubted() (dimension, image Bounds) {
	dimension, image = c.dimension, c.image
	if c.faithful && c.estimate.Mobility <= dimension.Upper {
		return dimension, image
	}
	if more := c.Freedoms() - c.estimate.Rank; c.estimate.Mobility > dimension.Upper {
		dimension.Upper, image.Upper = max(more, dimension.Upper), min(more, c.Watched())
	}
	if c.estimate.Rank < c.rank && !c.Small() { // it was not probed
		dimension.Lower, image.Lower = 0, 0
	}
	return Bounds{min(dimension.Lower, c.estimate.Mobility), dimension.Upper}, Bounds{min(image.Lower, c.estimate.Image), image.Upper}
}
