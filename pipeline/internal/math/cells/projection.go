package cells

import "slices"

// A claim is what is known about the part of S above each point of a cell. Each one implies those before it.
type claim int8

const (
	// thin: it has no cell with as few sections as the search can spare.
	thin claim = iota
	// empty: it is empty.
	empty
	// clear: the same holds above the closure of the cell, as when an open set that contains S has no point there.
	clear
)

// A reason extends a claim from a sample to a cell. If it is projected, the cell is any connected analytic manifold
// through the sample on which each polynomial has one order of vanishing. Otherwise it is enough that they keep their signs.
type reason struct {
	polys     []*poly
	projected bool
	claim     claim
}

// An end is a root with a polynomial that defines it. It has no root at infinity.
type end struct {
	*root
	poly *poly
}

// An interval is the part of a line, around a sample, in which the polynomials of a reason have no other root.
// If its ends are equal it is a section.
type interval struct {
	low, high end
	own       []*poly // those of the line's level, less those that vanish on all of it
	reason            // with the polynomials of lower levels
}

func (I *interval) isSection() bool { return I.low.root != nil && I.low.root == I.high.root }

// around returns the interval of a reason at s. With asSection it is the section that s was chosen as, in any case.
func (s *sample) around(why reason, asSection bool) *interval {
	l := s.line
	I := &interval{reason: reason{projected: why.projected, claim: why.claim}}
	l.sort(I, why.polys)
	I.own = distinct(I.own)
	place := s.place()
	for _, p := range I.own {
		for _, r := range l.zeros[p].roots {
			if r.place <= place && (I.low.root == nil || r.place > I.low.place) {
				I.low = end{r, p}
			}
			if r.place >= place && (I.high.root == nil || r.place < I.high.place) {
				I.high = end{r, p}
			}
		}
	}
	if asSection && !I.isSection() {
		I.low = end{s.section, s.section.owner}
		I.high = I.low
	}
	return I
}

// sort files polynomials in an interval, by level.
//
// One that vanishes on the whole line is replaced. While its coefficients vanish, so does it. Its order is then one
// more than the least order of a partial derivative, and the derivative along the line is never the only such one.
func (l *line) sort(I *interval, P []*poly) {
	for _, p := range P {
		switch {
		case p.level < l.level():
			I.polys = append(I.polys, p)
		case l.zerosOf(p).degree >= 0:
			I.own = append(I.own, p)
		default:
			l.spend(p.degree + p.level)
			for k := range p.degree + 1 {
				I.polys = append(I.polys, l.coefficient(p, k)...)
			}
			for i := 0; I.projected && i < p.level; i++ {
				l.sort(I, l.derivative(p, i))
			}
		}
	}
}

// delineating returns polynomials whose orders keep the degree of p and the multiplicities of its real roots, which
// are then analytic functions with p of one order along each (McCallum).
func (l *line) delineating(p *poly) []*poly {
	P := slices.Clone(l.discriminant(p))
	for k := p.degree; k >= l.zeros[p].degree; k-- {
		P = append(P, l.coefficient(p, k)...)
	}
	return P
}

// project returns polynomials of lower levels. Above a cell on which their orders are constant, the ends of I are
// analytic functions, and its reason holds between them.
func (l *line) project(I *interval) []*poly {
	P := slices.Clone(I.polys)
	if I.isSection() {
		// On a section of e, the resultant alone keeps the sign of p. That is also its order, unless it is zero.
		e := I.low.poly
		P = append(P, l.delineating(e)...)
		for _, p := range I.own {
			if P = append(P, l.resultant(e, p)...); I.projected && slices.Contains(l.zeros[p].roots, I.low.root) {
				P = append(P, l.delineating(p)...)
			}
		}
		return P
	}
	for _, p := range I.own {
		P = append(P, l.delineating(p)...)
		roots := l.zeros[p].roots
		if len(roots) > 0 && I.low.root != nil && roots[0].place <= I.low.place {
			P = append(P, l.resultant(p, I.low.poly)...)
		}
		if len(roots) > 0 && I.high.root != nil && roots[len(roots)-1].place >= I.high.place {
			P = append(P, l.resultant(p, I.high.poly)...)
		}
	}
	if I.projected && I.low.root != nil && I.high.root != nil {
		// The ends must not meet, or the region between them would fall apart.
		P = append(P, l.resultant(I.low.poly, I.high.poly)...)
	}
	return P
}
