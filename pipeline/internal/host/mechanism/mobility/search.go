package mobility

import (
	"context"
	"errors"
	"math"

	"realdim/pipeline/internal/host/mechanism/linkage"
)

// A Germ asks for the dimension at the origin of the set of these equations, or of its projection.
type Germ struct {
	Equations       string
	Variables, Onto []string
	// Known is what need not be found again.
	Known Bounds
}

// A Finding is what the search has established of a germ.
type Finding struct {
	Bounds
	RestsOn, Explanation []string
}

// search hands over what the bounds leave open of a core.
func (a *analysis) search(ctx context.Context, c *core) error {
	open := func() bool { return !c.image.Met() || !a.projecting() && !c.dimension.Met() }
	if !open() {
		return nil
	}
	if ties := c.ties(); !c.dimension.Met() && ties != nil {
		slice := c.dimension
		slice.Lower = 0
		if err := a.ask(ctx, c, "where some joints turn alike", &slice, c.whole.Linkage, ties, false); err != nil {
			return err
		}
		c.dimension.Lower = max(c.dimension.Lower, slice.Lower)
		a.project(c)
	}
	if open() && !c.dimension.Met() {
		if err := a.ask(ctx, c, "at the pose", &c.dimension, c.whole.Linkage, nil, false); err != nil {
			return err
		}
		a.project(c)
	}
	if open() && !c.image.Met() {
		return a.ask(ctx, c, "in the projection", &c.image, c.Linkage, nil, true)
	}
	return nil
}

// ask narrows some bounds by the search.
func (a *analysis) ask(ctx context.Context, c *core, where string, bounds *Bounds, l *linkage.Linkage, ties []tie, project bool) error {
	germ, err := write(l, ties...)
	if refusal, ok := errors.AsType[linkage.Refusal](err); ok {
		c.say("the search cannot go on: %s", refusal)
		return nil
	}
	if germ.Known = *bounds; !project {
		germ.Onto = nil
	}
	found, err := a.Search(ctx, germ)
	*bounds, a.restsOn = bounds.within(found.Bounds), append(a.restsOn, found.RestsOn...)
	c.say("the search finds that the exact equations have a dimension %s %s", *bounds, where)
	for _, line := range found.Explanation {
		c.say("  %s", line)
	}
	return err
}

// A tie says that the variable of a hinge or a slide is that of a leader times −1, 0 or 1.
type tie struct{ joint, leader, sign int }

// ties returns those that the sample has. A symmetric motion is much easier to find among the poses that keep them.
func (c *core) ties() (ties []tie) {
	l := c.whole.Linkage
	for j := 0; j < len(l.Joints) && c.sample != nil; j++ {
		for leader := 0; leader <= j && l.Joints[j].Kind.Freedoms() == 1; leader++ {
			q, p := c.sample[l.First[j]], c.sample[l.First[leader]]
			if math.Abs(q) < equal {
				ties = append(ties, tie{j, j, 0})
				break
			}
			if leader < j && math.Abs(math.Abs(q)-math.Abs(p)) < equal && alike(l.Joints[j]) == alike(l.Joints[leader]) {
				ties = append(ties, tie{j, leader, int(math.Copysign(1, p*q))})
				break
			}
		}
	}
	return ties
}
