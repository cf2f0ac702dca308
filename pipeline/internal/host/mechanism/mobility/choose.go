package mobility

import (
	"context"
	"iter"
	"slices"

	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/special"
)

const (
	// sharp is the tolerance at which floats see an exact model as it is.
	sharp = 1e-11
	// A coincidence within nearMiss times the tolerance gets a warning. One within farMiss times can still look to the
	// probes like a motion.
	nearMiss, farMiss = 100, 1000
)

// A block is an exact model of a part that nothing ties to the rest.
type block struct {
	*special.Model
	kinds special.Kinds // that were looked for
	peeling
	cores []*core
	// excused is set if the model only looks less special than another because that one is outside the tolerance.
	excused bool
	// miss, unless nil, is a more special model that is just outside the tolerance.
	miss *block
}

func (b *block) sum(of func(*core) int) (sum int) {
	for _, c := range b.cores {
		sum += of(c)
	}
	return sum
}

// corank is the dimension to first order, and mobility the one that floats suggest.
func (b *block) corank() int { return b.spare + b.sum((*core).corank) }
func (b *block) mobility() int {
	return b.spare + b.sum(func(c *core) int { return c.estimate.Mobility })
}
func (b *block) image() int { return b.sum(func(c *core) int { return c.estimate.Image }) }

// faithful reports whether floats see nothing within the tolerance that the model does not have exactly.
func (b *block) faithful() bool {
	return !slices.ContainsFunc(b.cores, func(c *core) bool { return !c.faithful })
}

// choose returns the first faithful model, or else the most special one that it could build.
func (a *analysis) choose(ctx context.Context, l *linkage.Linkage) (best *block, err error) {
	for b, err := range a.models(ctx, l, a.Tolerance) {
		if err != nil {
			return nil, err
		}
		if b.faithful() {
			return b, a.findMiss(ctx, l, b)
		} else if best == nil || b.corank() > best.corank() {
			best = b
		}
	}
	seen := best.spare + best.sum(func(c *core) int { return c.Freedoms() - c.estimate.Rank })
	for _, times := range []float64{10, nearMiss, farMiss} {
		best.miss, err = a.looser(ctx, l, times, func(b *block) bool {
			return b.faithful() && b.corank() >= seen && b.mobility() >= best.mobility() && b.image() <= best.image()+b.mobility()-best.mobility()
		})
		if err != nil || best.miss != nil {
			best.excused = best.miss != nil && best.miss.Moved > a.blur*a.Tolerance
			break
		}
	}
	return best, err
}

// findMiss looks for a more special model, if floats see one just outside the tolerance.
func (a *analysis) findMiss(ctx context.Context, l *linkage.Linkage, own *block) (err error) {
	const mostProbed = 20
	for _, c := range own.cores {
		suspect := c.Small() && c.Rank(nearMiss*a.Tolerance) < c.rank
		if !suspect && c.estimate.Mobility < c.corank() && c.Freedoms() <= mostProbed {
			wider, err := c.Estimate(ctx, nearMiss*a.Tolerance, a.guide)
			if suspect = wider.Mobility > c.estimate.Mobility; err != nil {
				return err
			}
		}
		for _, times := range []float64{10, nearMiss} {
			if suspect && own.miss == nil && err == nil {
				own.miss, err = a.looser(ctx, l, times, func(b *block) bool {
					return b.faithful() && (b.corank() > own.corank() || b.mobility() > own.mobility())
				})
			}
		}
		if suspect {
			break
		}
	}
	return err
}

// looser returns the first wanted model that is outside the tolerance, but within so many times that.
func (a *analysis) looser(ctx context.Context, l *linkage.Linkage, times float64, wanted func(*block) bool) (*block, error) {
	const widest = 0.02
	for b, err := range a.models(ctx, l, min(times*a.Tolerance, widest)) {
		if err != nil || b.Moved > a.Tolerance && wanted(b) {
			return b, err
		}
	}
	return nil, nil
}

// recipes are tried in turn, on top of the parallel and meeting axes. Fewer conditions are easier to meet exactly.
var recipes = []special.Kinds{
	special.Offsets, special.Offsets | special.Coplanar, special.Coplanar,
	special.Bennett, special.LineSymmetry, special.PlaneSymmetry, special.Orthogonal,
	special.Offsets | special.Orthogonal,
	special.Offsets | special.Coplanar | special.Orthogonal,
	special.Coplanar | special.LineSymmetry,
	special.Coplanar | special.PlaneSymmetry,
	special.LineSymmetry | special.PlaneSymmetry,
	special.Offsets | special.Bennett,
}

// models yields exact models within the reach, the plainest first. There is at least one.
func (a *analysis) models(ctx context.Context, l *linkage.Linkage, reach float64) iter.Seq2[*block, error] {
	return func(yield func(*block, error) bool) {
		var base, lowest *block
		stopped := false
		try := func(from *block, kinds, required special.Kinds) *block {
			if stopped {
				return nil
			}
			b, err := a.model(ctx, l, from, kinds, required, reach)
			if b != nil && (lowest == nil || b.corank() > lowest.corank()) {
				lowest = b
			}
			stopped = (b != nil || err != nil) && (!yield(b, err) || err != nil)
			return b
		}
		for _, kinds := range []special.Kinds{special.Parallel | special.Meeting, special.Parallel, 0} {
			if base = try(nil, kinds, 0); base != nil {
				break
			}
		}
		if base == nil {
			if !stopped {
				yield(nil, linkage.Refusal("the tolerance is too small for the precision of the model's coordinates"))
			}
			return
		}
		for _, kinds := range recipes {
			try(base, base.kinds|kinds, kinds)
		}
		for _, from := range slices.Compact([]*block{lowest, base}) {
			try(from, from.kinds|special.Dependent, special.Dependent)
		}
	}
}

// model builds one, with the coincidences of the cores of another, and judges it.
func (a *analysis) model(ctx context.Context, l *linkage.Linkage, from *block, kinds, required special.Kinds, reach float64) (*block, error) {
	var cores []special.Core
	for k := 0; from != nil && k < len(from.cores); k++ {
		if c := from.cores[k]; c.Small() {
			cores = append(cores, special.Core{Linkage: c.Linkage})
			if kinds&special.Dependent != 0 && len(c.Couplings) == 0 {
				cores[len(cores)-1].Stresses = c.Stresses(reach, c.rank)
			}
		}
	}
	if from != nil && cores == nil {
		return nil, nil
	}
	m, err := special.Make(ctx, l, cores, kinds, required, reach, a.guide)
	if m == nil {
		return nil, err
	}
	b, margin := &block{Model: m, kinds: kinds}, a.Tolerance
	if l.Small() {
		margin *= nearMiss
	}
	a.peel(m.Linkage, margin, &b.peeling)
	for _, part := range b.peeling.cores {
		c := a.core(part)
		if err := a.judge(ctx, c); err != nil {
			return nil, err
		}
		b.cores = append(b.cores, c)
	}
	return b, context.Cause(ctx)
}

// judge compares a core with what floats see within the tolerance.
func (a *analysis) judge(ctx context.Context, c *core) (err error) {
	rank := min(c.rank, c.Rank(a.Tolerance))
	if c.faithful = rank == c.rank && c.smooth && c.Watched() == 0; c.faithful {
		c.estimate = linkage.Estimate{Rank: rank, Mobility: c.corank()}
		return nil
	}
	if c.estimate, err = c.Estimate(ctx, a.Tolerance, a.guide); err != nil || rank < c.rank {
		return err
	}
	if c.smooth {
		c.estimate.Mobility = c.corank()
	}
	var own linkage.Estimate
	if c.estimate.Mobility > 0 {
		own, err = c.Estimate(ctx, sharp, a.guide)
	}
	c.keep(own.Sample)
	c.faithful = (c.smooth || own.Mobility >= c.estimate.Mobility) && own.Image <= c.estimate.Image
	return err
}
