package cells

import (
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Decomposition is a cylindrical one of the space of k parameters. The polynomials keep their signs on each cell, and
// those signs determine the fiber.
type Decomposition struct {
	// Polynomials are irreducible, in the parameters alone, and the simplest come first.
	Polynomials []*flint.Poly
	// Cells are in lexicographic order.
	Cells []Cell
}

// A Cell is a connected set of values of the parameters.
type Cell struct {
	// Index has its place on each line, among the roots of the polynomials: even for a sector, and odd for a section.
	Index  []int
	Sample *Point
	Signs  []int
	Fiber  Fiber
}

// Decompose cuts the space of some variables of S into cells, above each of which the fibers have one dimension and,
// with counting, one number of points.
//
// It starts from no polynomial. Each cell asks for those that its fiber rests on, until no cell asks for a new one.
func Decompose(ctx context.Context, solver solve.Solver, S logic.Set, parameters []int, counting bool) (D Decomposition, err error) {
	e := &effort{ctx: ctx, solver: solver}
	err = e.inOrders(S, parameters, func(c *entrant) {
		d := &decomposer{table: c.table, root: &stack{sample: c.origin}, P: make([][]*poly, len(parameters))}
		d.measure = func(s *sample) (Fiber, reason) { return c.measure(s, counting) }
		D = d.decomposition()
	})
	return D, err
}

// A decomposer keeps its cells while it gains polynomials, so that no sample is measured twice.
type decomposer struct {
	*table
	measure func(*sample) (Fiber, reason)
	root    *stack
	P       [][]*poly // by level
	size    int       // of P
}

// A stack is a cell, with the cells above it or else its fiber.
type stack struct {
	*sample
	line  *line
	roots []*root // of the decomposer's polynomials; the line may know others
	above []*stack
	fiber *Fiber
}

func (d *decomposer) decomposition() Decomposition {
	// The open cells ask for most polynomials, and are cheap to cut again.
	for d.refine(false) {
	}
	for {
		for d.refine(true) {
		}
		P := distinct(slices.Concat(d.P...))
		var D Decomposition
		for _, p := range P {
			D.Polynomials = append(D.Polynomials, p.Select(semialgebraic.Indices(len(d.P))))
		}
		d.collect(&D, P, d.root, nil)
		if !d.separate(D.Cells) {
			return D
		}
	}
}

// refine visits the open cells, or all, and reports whether one asked for a new polynomial.
func (d *decomposer) refine(all bool) bool {
	before := d.size
	d.visit(d.root, all)
	return d.size > before
}

func (d *decomposer) visit(v *stack, all bool) {
	level := v.level + 1
	if level == len(d.P) {
		if v.fiber == nil {
			fiber, why := d.measure(v.sample)
			d.require(v.sample, why.polys)
			v.fiber = &fiber
		}
		return
	}
	if v.line == nil {
		v.line = d.lineAbove(v.point)
	}
	d.cut(v, level)
	for place := 0; place <= 2*len(v.roots); place++ {
		if all || place%2 == 0 {
			d.visit(v.cell(place), all)
		}
	}
}

// cut finds the roots above a cell, and asks for the polynomials that keep them apart on all of it.
func (d *decomposer) cut(v *stack, level int) {
	l, I := v.line, &interval{reason: reason{projected: true}}
	l.sort(I, d.P[level])
	I.own = distinct(I.own)
	var roots []*root
	for i, p := range I.own {
		d.add(p)
		if roots = append(roots, l.zeros[p].roots...); v.sectors == 0 {
			continue
		}
		I.polys = append(I.polys, l.delineating(p)...)
		for _, q := range I.own[:i] {
			if len(l.zeros[p].roots) > 0 && len(l.zeros[q].roots) > 0 {
				I.polys = append(I.polys, l.resultant(p, q)...)
			}
		}
	}
	d.require(v.sample, I.polys)
	slices.SortFunc(roots, func(r, s *root) int { return r.place - s.place })
	if roots = slices.Compact(roots); len(roots) == len(v.roots) && v.above != nil {
		return
	}
	above := make([]*stack, 2*len(roots)+1)
	for _, old := range v.above {
		if old == nil {
			continue
		}
		i, on := slices.BinarySearchFunc(roots, old.place(), func(r *root, place int) int { return r.place - place })
		if !on {
			above[2*i] = old
		} else if old.section != nil {
			above[2*i+1] = old
		}
	}
	v.roots, v.above = roots, above
}

// cell returns the cell at a place above v.
func (v *stack) cell(place int) *stack {
	if v.above[place] != nil {
		return v.above[place]
	}
	if place%2 == 1 {
		v.above[place] = &stack{sample: v.line.sampleSection(v.sample, v.roots[place/2])}
		return v.above[place]
	}
	from, to := 0, v.line.last()
	if place > 0 {
		from = v.roots[place/2-1].place + 1
	}
	if place/2 < len(v.roots) {
		to = v.roots[place/2].place - 1
	}
	v.above[place] = &stack{sample: v.line.sampleSector(v.sample, from, to)}
	return v.above[place]
}

// require sees to it that some polynomials keep their orders on the cell of s. On a section it is enough that their
// projections do, so only a sector adds to the decomposer's polynomials.
func (d *decomposer) require(s *sample, P []*poly) {
	for ; s.sectors > 0; s = s.parent {
		if s.section == nil {
			for _, p := range P {
				if p.level == s.level {
					d.add(p)
				}
			}
			P = slices.DeleteFunc(slices.Clone(P), func(p *poly) bool { return p.level == s.level })
			continue
		}
		i := slices.IndexFunc(d.P[s.level], func(p *poly) bool { return slices.Contains(s.line.zerosOf(p).roots, s.section) })
		P = distinct(s.line.project(s.around(reason{polys: append(slices.Clip(P), d.P[s.level][i]), projected: true}, true)))
	}
}

func (d *decomposer) add(p *poly) {
	if !slices.Contains(d.P[p.level], p) {
		d.P[p.level], d.size = append(d.P[p.level], p), d.size+1
	}
}

// collect appends the cells at and above v.
func (d *decomposer) collect(D *Decomposition, P []*poly, v *stack, index []int) {
	if v.section != nil {
		for _, p := range d.P[v.level] {
			if slices.Contains(v.sample.line.zerosOf(p).roots, v.section) {
				v.note(p, 0)
			}
		}
	}
	for place, above := range v.above {
		d.collect(D, P, above, append(slices.Clip(index), place))
	}
	if v.fiber != nil {
		cell := Cell{Index: index, Sample: newPoint(v.point, semialgebraic.Indices(len(index))), Fiber: *v.fiber}
		for _, p := range P {
			cell.Signs = append(cell.Signs, v.sign(p))
		}
		D.Cells = append(D.Cells, cell)
	}
}

// separate looks for cells with equal signs and different fibers, and reports whether it has added polynomials against
// that. It takes derivatives of those with a root between the cells, which by Thom's lemma tell them apart in the end.
// On the first axis a rational does.
func (d *decomposer) separate(all []Cell) bool {
	before, latest := d.size, map[string]Cell{}
	for _, b := range all {
		a, seen := latest[fmt.Sprint(b.Signs)]
		if latest[fmt.Sprint(b.Signs)] = b; !seen || a.Fiber.Equal(b.Fiber) {
			continue
		}
		v, level := d.root, 0
		for ; a.Index[level] == b.Index[level]; level++ {
			v = v.above[a.Index[level]]
		}
		from, to := a.Index[level], b.Index[level]
		if level == 0 {
			// An irreducible polynomial changes its sign at each root, so there is a sector between the two.
			between := v.above[from+2-from%2].x.Low
			d.add(d.intern(flint.Var(d.P[0][0].N(), 0).Minus(between).Normal()))
			continue
		}
		for _, p := range slices.Clone(d.P[level]) {
			if slices.ContainsFunc(v.roots[from/2:(to+1)/2], func(r *root) bool { return slices.Contains(v.line.zerosOf(p).roots, r) }) {
				for _, q := range d.derivative(p, level) {
					d.add(q)
				}
			}
		}
		if d.size == before {
			panic("cells: no derivative tells two cells apart")
		}
	}
	return d.size > before
}
