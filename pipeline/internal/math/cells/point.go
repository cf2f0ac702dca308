package cells

import (
	"math/big"

	"realdim/flint"
)

// Arb starts at this precision, and doubles it until it decides.
const firstPrecision = 64

// A number is a real algebraic number above a point. Either t is nil and Low = High is the number, or it is the only
// root in the bracket of t at that point. That root is simple, no end is one, and t keeps its degree at the point.
type number struct {
	flint.Bracket
	t    *flint.Poly
	prec int // at which the bracket was last narrowed
}

func rational(q *big.Rat) number { return number{Bracket: flint.Bracket{Low: q, High: q}} }

// A point has real algebraic coordinates x_0, …, x_level. The only point of R^0 has level −1.
//
// A polynomial is special at a point if the rational coordinates have been substituted in it.
type point struct {
	*effort
	base  *point // without the last coordinate
	level int
	x     number // the last coordinate

	balls   []*flint.Ball // nil at a rational coordinate
	prec    int           // of the balls
	special map[*poly]*flint.Poly
	signs   map[*poly]int
}

// above returns the point with one more coordinate.
func (s *point) above(x number) *point {
	return &point{effort: s.effort, base: s, level: s.level + 1, x: x}
}

// upTo returns the point without the coordinates after x_level.
func (s *point) upTo(level int) *point {
	for s.level > level {
		s = s.base
	}
	return s
}

// levelOf is the last variable that occurs in f, and −1 for a constant.
func levelOf(f *flint.Poly) int {
	degrees := f.Degrees()
	level := len(degrees) - 1
	for level >= 0 && degrees[level] <= 0 {
		level--
	}
	return level
}

func isUnivariate(f *flint.Poly, level int) bool {
	return f.DegreeIn(level) == f.Degree() && len(f.Support()) <= 1
}

// specialize returns a special polynomial that is a positive multiple of p above s.
func (s *point) specialize(p *poly) *flint.Poly {
	if s.level < 0 {
		return p.Poly
	}
	f, known := s.special[p]
	if !known {
		if f = s.withLast(s.base.specialize(p)); s.special == nil {
			s.special = map[*poly]*flint.Poly{}
		}
		s.special[p] = f
	}
	return f
}

// withLast substitutes the last coordinate if it is rational, and lowers the degree in it if that is easy.
func (s *point) withLast(f *flint.Poly) *flint.Poly {
	d, t := f.DegreeIn(s.level), s.x.t
	switch {
	case d <= 0:
	case t == nil:
		size := limbs(f) + d*(s.x.Low.Num().BitLen()+s.x.Low.Denom().BitLen())/64
		s.spend(3 + f.Len()*(4+size)/20)
		return f.WithValue(s.level, s.x.Low)
	case d >= t.DegreeIn(s.level) && isUnivariate(t, s.level):
		s.spend(productWork(f, t) * (2 + d - t.Degree()))
		return f.Modulo(t)
	}
	return f
}

// enclosure returns balls for the coordinates, which shrink to the point as prec grows.
func (s *point) enclosure(prec int) []*flint.Ball {
	if s.level < 0 || s.prec >= prec {
		return s.balls
	}
	var ball *flint.Ball
	if s.x.t != nil {
		s.base.narrow(&s.x, prec)
		ball = flint.NewBall(s.x.Low, s.x.High, prec)
	}
	s.balls, s.prec = append(s.base.enclosure(prec)[:s.level:s.level], ball), prec
	return s.balls
}

// over returns the special f above s, as a polynomial in the next variable, and pays for some evaluations.
func (s *point) over(f *flint.Poly, prec, evaluations int) flint.BallPoly {
	s.spend(3 + evaluations*f.Len()*stepWork(prec)/1000)
	return flint.BallPoly{F: f, X: s.enclosure(prec), Prec: prec}
}

// stepWork is the work for a thousand operations on balls.
func stepWork(prec int) int { return 100 + prec/4 + prec*prec/8000 }

// narrow shrinks the bracket of an irrational number above s.
func (s *point) narrow(x *number, prec int) {
	if x.t != nil && x.prec < prec {
		x.Bracket, x.prec = s.over(x.t, prec, 12).Narrow(x.Bracket, prec), prec
	}
}

// sign is the sign of p, whose level is at most that of s.
func (s *point) sign(p *poly) int {
	s = s.upTo(p.level)
	sign, known := s.signs[p]
	if !known {
		sign = s.signOf(s.specialize(p))
		s.note(p, sign)
	}
	return sign
}

func (s *point) note(p *poly, sign int) {
	if s.signs == nil {
		s.signs = map[*poly]int{}
	}
	s.signs[p] = sign
}

// signOf is the sign of a special f in the coordinates of s. Balls prove a sign, and a gcd proves a zero.
func (s *point) signOf(f *flint.Poly) int {
	if s = s.upTo(levelOf(f)); s.level < 0 {
		return f.LeadingSign()
	}
	for prec, nonzero := max(firstPrecision, s.prec), false; ; prec *= 2 {
		if sign := s.over(f, prec, 1).Sign(); sign != 0 {
			return sign
		}
		if !nonzero && (prec >= 4*firstPrecision || isUnivariate(s.x.t, s.level)) {
			if nonzero = !s.isZeroOf(f); !nonzero {
				return 0
			}
		}
	}
}

// isZeroOf decides whether f vanishes at s. If it does, the last coordinate may get a polynomial of lower degree.
func (s *point) isZeroOf(f *flint.Poly) bool {
	if f = s.base.trim(f); f.DegreeIn(s.level) <= 0 {
		return f.IsZero()
	}
	g := s.base.gcd(f, s.x.t)
	if !s.base.changesSign(g, s.x.Bracket) {
		return false
	}
	if g.DegreeIn(s.level) < s.x.t.DegreeIn(s.level) {
		s.x.t = g
	}
	return true
}

// signAt is the sign of a special f at (s, q).
func (s *point) signAt(f *flint.Poly, q *big.Rat) int {
	return s.signOf(s.above(rational(q)).withLast(f))
}

// changesSign reports whether a special g has opposite signs at the ends of a bracket above s.
func (s *point) changesSign(g *flint.Poly, b flint.Bracket) bool {
	return g.DegreeIn(s.level+1) > 0 && s.signAt(g, b.Low) != s.signAt(g, b.High)
}
