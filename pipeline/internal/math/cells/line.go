package cells

import (
	"slices"
)

// A line is the set of points above a base point, cut by the real roots of the polynomials that were looked at so far.
// Its places are numbered from the left: the even ones are sectors, and the odd ones are sections, that is, roots.
type line struct {
	*table
	base  *point
	roots []*root
	zeros map[*poly]zeros
}

type root struct {
	number
	place int
	owner *poly // the first polynomial that had it
}

// zeros describes a polynomial on a line: the degree that it keeps there, −1 if it vanishes, and otherwise its roots.
type zeros struct {
	degree int
	roots  []*root
}

func (t *table) lineAbove(base *point) *line {
	return &line{table: t, base: base, zeros: map[*poly]zeros{}}
}

func (l *line) level() int { return l.base.level + 1 }

// zerosOf adds the roots of p, which has the line's level.
func (l *line) zerosOf(p *poly) zeros {
	z, known := l.zeros[p]
	if known {
		return z
	}
	f := l.base.trim(l.base.specialize(p))
	z.degree = f.DegreeIn(p.level)
	for _, x := range l.base.realRoots(f, p.level == 0) {
		i, found := l.search(&x)
		if !found {
			l.roots = slices.Insert(l.roots, i, &root{number: x, owner: p})
			for j, r := range l.roots[i:] {
				r.place = 2*(i+j) + 1
			}
		}
		z.roots = append(z.roots, l.roots[i])
	}
	l.zeros[p] = z
	return z
}

// search counts the roots below x, and reports whether x is the next one.
func (l *line) search(x *number) (below int, found bool) {
	for above := len(l.roots); below < above; {
		switch middle := (below + above) / 2; l.base.compare(x, &l.roots[middle].number) {
		case 0:
			return middle, true
		case 1:
			below = middle + 1
		default:
			above = middle
		}
	}
	return below, false
}

// last is the place of the rightmost sector.
func (l *line) last() int { return 2 * len(l.roots) }

// rootAt returns the root at an odd place, and nil for the two infinite ends.
func (l *line) rootAt(place int) *root {
	if place < 0 || place > l.last() {
		return nil
	}
	return l.roots[place/2]
}

// A sample is a point of a line. It was chosen either as a section, or as a rational that is no known root.
type sample struct {
	*point
	line    *line
	section *root
	parent  *sample // whose point is the line's base; nil for the point of R^0
	sectors int     // among its coordinates
	// verdicts has the quantifiers of the next level that were evaluated here.
	verdicts map[*quantifier]verdict
}

func (l *line) sampleSection(parent *sample, r *root) *sample {
	l.base.simplify(&r.number)
	s := &sample{point: l.base.above(r.number), line: l, section: r, parent: parent, sectors: parent.sectors}
	for p, z := range l.zeros {
		if slices.Contains(z.roots, r) {
			s.note(p, 0)
		}
	}
	return s
}

// sampleSector returns a sample in one of the sectors from one place to another.
func (l *line) sampleSector(parent *sample, from, to int) *sample {
	end := func(place int) *number {
		if r := l.rootAt(place); r != nil {
			return &r.number
		}
		return nil
	}
	x := rational(l.base.between(end(from-1), end(to+1)))
	if i, found := l.search(&x); found {
		x = rational(l.base.between(end(2*i+1), end(2*i+3)))
	}
	return &sample{point: l.base.above(x), line: l, parent: parent, sectors: parent.sectors + 1}
}

// place is where s lies among the roots that are known by now.
func (s *sample) place() int {
	if s.section != nil {
		return s.section.place
	}
	i, found := s.line.search(&s.x)
	if found {
		return 2*i + 1
	}
	return 2 * i
}
