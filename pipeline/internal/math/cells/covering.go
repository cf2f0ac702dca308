package cells

import (
	"slices"

	"realdim/pipeline/internal/math/sets/logic"
)

// A covering is the search in one order of the variables.
type covering struct {
	*table
	n              int     // the free variables
	width          int     // the variables of the polynomials
	φ              formula // of S
	implied        formula // the same, with more equations
	equations      [][]formula
	coefficientsOf map[*poly][][]*poly

	// parameters counts the first variables, whose fibers the search is for.
	parameters int
	origin     *sample
	axis       *cover // of the first variable; it outlives a search
	spare      int    // the sections that the axis's thin claims allow for
}

// prepare reads a formula whose quantifiers have one variable each. levels has those of its free variables.
func (c *covering) prepare(φ *logic.Formula, levels []int) {
	c.width = c.n + nesting(φ)
	c.φ = conjunction(c.formulaOf(φ, levels, c.width))
	c.implied = c.withResultants(c.φ, c.n)
	for level := range c.n {
		c.equations = append(c.equations, equationsOf(c.implied, level))
	}
	c.coefficientsOf = map[*poly][][]*poly{}
	c.origin = &sample{point: &point{effort: c.effort, level: -1}}
	c.axis = &cover{line: c.lineAbove(c.origin.point)}
}

// An outcome is the result of a search above a sample. It is one of these:
//   - found is a point of S, in a cell that has a sector wherever the point was chosen in one;
//   - retry is a line on which the sample turned out to be a root, which that line now knows;
//   - with neither, the reason's claim holds.
type outcome struct {
	found *sample
	retry *line
	reason
}

// find looks for a cell of S of dimension at least d. It takes up the work of an earlier call.
func (c *covering) find(d int) outcome {
	if c.n-d > c.spare {
		c.axis.intervals = slices.DeleteFunc(c.axis.intervals, func(I *interval) bool { return I.claim == thin })
	}
	c.spare = c.n - d
	return c.search(c.origin, c.spare)
}

// search looks above s for a cell of S with at most `spare` more sections.
func (c *covering) search(s *sample, spare int) outcome {
	c.spend(3 + len(c.implied.parts)/2)
	switch value, why := c.implied.at(s); value {
	case isFalse:
		return outcome{reason: why}
	case isTrue:
		return c.cellAround(s)
	}
	if why, ok := c.forced(s.point, spare); ok {
		return outcome{reason: why}
	}
	v := c.axis
	if s != c.origin {
		v = &cover{line: c.lineAbove(s.point)}
	}
	for {
		var next *sample
		var out outcome
		if from, to, open := v.gap(); open {
			next = v.sampleSector(s, from, to)
			out = c.search(next, spare)
		} else if chain, missed := v.chain(); spare > 0 && missed != nil {
			next = v.sampleSection(s, missed)
			out = c.search(next, spare-1)
		} else {
			return outcome{reason: v.conclude(chain, missed == nil, s.sectors > 0)}
		}
		switch {
		case out.retry == v.line:
		case out.retry != nil || out.found != nil:
			return out
		default:
			v.intervals = append(v.intervals, next.around(out.reason, next.section != nil))
		}
	}
}

// cellAround checks that the sectors of a point of S are those of a cell. Any small piece of a cell will do, for which
// only the polynomials that vanish at the point matter. But above an interval of a parameter it must reach all the way,
// and the outcome's reason says how far it does.
func (c *covering) cellAround(found *sample) outcome {
	_, why := c.φ.at(found)
	local := found.below(c.parameters-1).sectors == 0
	for s := found; s.level >= c.parameters && s.sectors > 0; s = s.parent {
		if local {
			why.polys = slices.DeleteFunc(slices.Clone(why.polys), func(p *poly) bool { return s.sign(p) != 0 })
		}
		I := s.around(why, false)
		switch {
		case I.isSection() && s.section == nil:
			return outcome{retry: s.line}
		case s.parent.sectors == 0:
			return outcome{found: found}
		case local && len(I.own) == 1 && s.signOf(s.reduce(I.own[0].Derivative(s.level))) != 0:
			why.polys = I.polys // by the implicit function theorem
		default:
			I.projected = I.projected || !I.isSection() // the sector must not close up
			why.polys = distinct(s.line.project(I))
		}
		why.projected = true
	}
	if local {
		why = reason{}
	}
	return outcome{found: found, reason: why}
}

// below is the sample of a level, or of a lower one, that s lies above.
func (s *sample) below(level int) *sample {
	for s.level > level {
		s = s.parent
	}
	return s
}

// A cover is a line with the intervals that are done.
type cover struct {
	*line
	intervals []*interval
}

// span returns the first and the last place of an interval.
func (v *cover) span(I *interval) (from, to int) {
	inset := 1
	if I.isSection() || I.claim == clear {
		inset = 0
	}
	from, to = 0, v.last()
	if I.low.root != nil {
		from = I.low.place + inset
	}
	if I.high.root != nil {
		to = I.high.place - inset
	}
	return from, to
}

// reaching returns, for each place, the interval that holds it and reaches farthest to the right, or nil.
func (v *cover) reaching() []*interval {
	v.spend(1 + (len(v.intervals)+v.last())/40)
	best := make([]*interval, v.last()+1)
	reach := func(I *interval) int {
		if I == nil {
			return -1
		}
		_, to := v.span(I)
		return to
	}
	for _, I := range v.intervals {
		if from, to := v.span(I); to > reach(best[from]) {
			best[from] = I
		}
	}
	for place := 1; place < len(best); place++ {
		if to := reach(best[place-1]); to >= place && to >= reach(best[place]) {
			best[place] = best[place-1]
		}
	}
	return best
}

// gap returns the first run of sectors that no interval holds.
func (v *cover) gap() (from, to int, open bool) {
	best := v.reaching()
	for from < len(best) && best[from] != nil {
		from += 2
	}
	for to = from; to+2 < len(best) && best[to+2] == nil; {
		to += 2
	}
	return from, to, from < len(best)
}

// chain returns few intervals, from left to right, that hold all that is done, and the first section that they miss.
// There is no gap.
func (v *cover) chain() (chain []*interval, missed *root) {
	best := v.reaching()
	for place := 0; place < len(best); place++ {
		if I := best[place]; I != nil {
			chain = append(chain, I)
			_, place = v.span(I)
		} else if missed == nil {
			missed = v.rootAt(place)
		}
	}
	return chain, missed
}

// conclude returns the reason of a chain, which is complete if it misses no section. Neighbours go on meeting as they
// do while their resultant keeps its order. A base without a sector is a cell by itself, and needs no polynomials.
func (v *cover) conclude(chain []*interval, complete, hasSector bool) reason {
	why := reason{projected: true, claim: thin}
	if complete {
		why.claim = slices.MinFunc(chain, func(I, J *interval) int { return int(I.claim - J.claim) }).claim
	}
	for i := 0; hasSector && i < len(chain); i++ {
		if why.polys = append(why.polys, v.project(chain[i])...); i > 0 {
			why.polys = append(why.polys, v.resultant(chain[i-1].high.poly, chain[i].low.poly)...)
		}
	}
	why.polys = distinct(why.polys)
	return why
}
