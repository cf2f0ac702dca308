package cells

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

// A Point is a real algebraic point. It is immutable.
type Point struct {
	// Coordinates come in the order in which they define each other.
	Coordinates []Coordinate
}

// A Coordinate gives a variable its value. If Polynomial is nil, that is Low = High. Otherwise it is the only root
// between Low and High, and a simple one, of the polynomial at the earlier coordinates. There, variable k stands for
// coordinate k.
type Coordinate struct {
	Variable   int
	Polynomial *flint.Poly
	Low, High  *big.Rat
}

// newPoint completes s with zeros.
func newPoint(s *point, order []int) *Point {
	P := &Point{make([]Coordinate, len(order))}
	for k, variable := range order {
		x := rational(new(big.Rat))
		if k <= s.level {
			x = s.upTo(k).x
		}
		if x.t != nil && x.t.N() > len(order) {
			x.t = x.t.Select(semialgebraic.Indices(len(order)))
		}
		P.Coordinates[k] = Coordinate{variable, x.t, x.Low, x.High}
	}
	return P
}

// copy returns the point to work with.
func (P *Point) copy(e *effort) *point {
	s := &point{effort: e, level: -1}
	for _, x := range P.Coordinates {
		s = s.above(number{Bracket: flint.Bracket{Low: x.Low, High: x.High}, t: x.Polynomial})
	}
	return s
}

// use lends f a copy.
func (P *Point) use(ctx context.Context, f func(*point)) error {
	e := &effort{ctx: ctx}
	return e.run(func() { f(P.copy(e)) })
}

// Box encloses the point in sides of at most 2^−bits. It is a witness.Point.
func (P *Point) Box(ctx context.Context, bits int) ([]job.Interval, error) {
	box, width := make([]job.Interval, len(P.Coordinates)), flint.Dyadic(big.NewInt(1), -bits)
	return box, P.use(ctx, func(s *point) {
		for ; s.level >= 0; s = s.base {
			for prec := max(bits, 0) + firstPrecision; new(big.Rat).Sub(s.x.High, s.x.Low).Cmp(width) > 0; prec *= 2 {
				s.enclosure(prec)
			}
			box[P.Coordinates[s.level].Variable] = job.Interval{Low: s.x.Low, High: s.x.High}
		}
	})
}

// Sign is the exact sign of f at the point.
func (P *Point) Sign(ctx context.Context, f *flint.Poly) (sign int, err error) {
	err = P.use(ctx, func(s *point) { sign = P.sign(s, f) })
	return sign, err
}

// sign is Sign on a copy.
func (P *Point) sign(s *point, f *flint.Poly) int {
	order := make([]int, len(P.Coordinates))
	for k, x := range P.Coordinates {
		order[k] = x.Variable
	}
	s.spend(3 + words(f)*f.N()/20)
	return s.signOf(s.reduce(f.Select(order)))
}
