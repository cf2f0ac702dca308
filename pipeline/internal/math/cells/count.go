package cells

import (
	"context"
	"math/big"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/logic"
)

// A Fiber is what is asked of the part of a set above some values of its parameters.
type Fiber struct {
	Dimension int
	// Count is the number of its points. It is nil if they are infinitely many, or were not counted.
	Count *big.Int
}

// Equal reports whether two fibers are alike.
func (f Fiber) Equal(g Fiber) bool {
	return f.Dimension == g.Dimension && (f.Count == g.Count || f.Count != nil && g.Count != nil && f.Count.Cmp(g.Count) == 0)
}

// Finite is a fiber of k points.
func Finite(k *big.Int) Fiber { return Fiber{k.Sign() - 1, k} }

// Points returns the points of S, which are finitely many. The variables are taken in an order that begins with first.
func Points(ctx context.Context, solver solve.Solver, S logic.Set, first []int) (all []*Point, err error) {
	e := &effort{ctx: ctx, solver: solver}
	err = e.inOrders(S, first, func(c *entrant) {
		found, _ := c.points(c.origin)
		all = make([]*Point, len(found))
		for k, s := range found {
			all[k] = newPoint(s.point, c.order)
		}
	})
	return all, err
}

// points returns the points of S above s, which are finitely many. They stay as many wherever the reason holds: each is
// on a section of its own, the sections do not meet, and there is nothing between them.
func (c *covering) points(s *sample) (found []*sample, why reason) {
	c.spend(3)
	switch value, why := c.implied.at(s); {
	case value == isFalse:
		return nil, why
	case value == isTrue && s.level < c.n-1:
		panic("cells: the points to count are infinitely many")
	case value == isTrue:
		why.claim = thin
		return []*sample{s}, why
	}
	v, occupied := &cover{line: c.lineAbove(s.point)}, map[*interval]bool{}
	for next := v.next(s); next != nil; next = v.next(s) {
		above, why := c.points(next)
		I := next.around(why, next.section != nil)
		if occupied[I] = len(above) > 0; occupied[I] && !I.isSection() {
			panic("cells: the points to count are infinitely many")
		}
		v.intervals, found = append(v.intervals, I), append(found, above...)
	}
	chain, _ := v.chain()
	why = v.conclude(chain, true, s.sectors > 0)
	var last *interval
	for _, I := range chain {
		if occupied[I] && last != nil && s.sectors > 0 {
			why.polys = append(why.polys, v.resultant(last.low.poly, I.low.poly)...)
		}
		if occupied[I] {
			last = I
		}
	}
	return found, why
}

// next returns a sample that no interval holds, in a sector if there is one, or nil.
func (v *cover) next(parent *sample) *sample {
	if from, to, open := v.gap(); open {
		return v.sampleSector(parent, from, to)
	} else if _, missed := v.chain(); missed != nil {
		return v.sampleSection(parent, missed)
	}
	return nil
}

// measure returns the fiber above a sample of the parameters, and a reason for which it is the same around there.
func (c *covering) measure(s *sample, counting bool) (Fiber, reason) {
	d, why := c.dimensionAbove(s, -1, c.n-1-s.level)
	switch {
	case !counting || d > 0:
		return Fiber{Dimension: d}, why
	case d < 0:
		return Finite(new(big.Int)), why
	}
	found, why := c.points(s)
	return Finite(big.NewInt(int64(len(found)))), why
}
