package boxes

import (
	"math"
	"math/big"
)

// An End is an end of an interval. Its value is an exact binary fraction, or infinite, and then it is open.
type End struct {
	Value float64
	Open  bool
}

// An Interval is the set of reals between two ends. The result of an operation holds every exact result. An end is
// rounded outwards only if it is inexact, so that x ≤ 1 and x > 1 can be told apart.
type Interval struct{ Low, High End }

var (
	reals       = Interval{End{math.Inf(-1), true}, End{math.Inf(1), true}}
	positive    = Interval{End{0, true}, reals.High}
	nonNegative = Interval{End{}, reals.High}
	nothing     = Interval{reals.High, reals.Low}
)

func point(x float64) Interval { return Interval{End{Value: x}, End{Value: x}} }

// around encloses an integer.
func around(c *big.Int) Interval {
	x, accuracy := new(big.Float).SetInt(c).Float64()
	return rounded(x, -float64(accuracy))
}

// rounded encloses a number, given its nearest float and the sign of what is left, or NaN if that is not known.
func rounded(x, rest float64) Interval {
	I := point(x)
	if rest == 0 && !math.IsInf(x, 0) {
		return I
	}
	I.Low.Open, I.High.Open = true, true
	if !(rest > 0) || math.IsInf(x, 1) {
		I.Low.Value = math.Nextafter(x, math.Inf(-1))
	}
	if !(rest < 0) || math.IsInf(x, -1) {
		I.High.Value = math.Nextafter(x, math.Inf(1))
	}
	return I
}

// Empty reports whether I has no point.
func (I Interval) Empty() bool {
	return I.Low.Value > I.High.Value || I.Low.Value == I.High.Value && (I.Low.Open || I.High.Open)
}

// Signs reports which signs the points of I have.
func (I Interval) Signs() (negative, zero, positive bool) {
	return I.Low.Value < 0, !I.meet(point(0)).Empty(), I.High.Value > 0
}

// Sign is the sign of every point of I, or 0 if I holds 0.
func (I Interval) Sign() int {
	switch _, zero, positive := I.Signs(); {
	case zero:
		return 0
	case positive:
		return 1
	}
	return -1
}

func (e End) neg() End { return End{-e.Value, e.Open} }

// below reports whether the lower end e lets in more than f.
func (e End) below(f End) bool { return e.Value < f.Value || e.Value == f.Value && !e.Open && f.Open }

func (I Interval) neg() Interval { return Interval{I.High.neg(), I.Low.neg()} }

func (I Interval) meet(J Interval) Interval {
	if I.Low.below(J.Low) {
		I.Low = J.Low
	}
	if I.High.neg().below(J.High.neg()) {
		I.High = J.High
	}
	return I
}

// hull is the least interval that holds I and J.
func (I Interval) hull(J Interval) Interval {
	switch {
	case J.Empty():
		return I
	case I.Empty():
		return J
	}
	return I.stretched(J)
}

func (I Interval) stretched(J Interval) Interval {
	if J.Low.below(I.Low) {
		I.Low = J.Low
	}
	if J.High.neg().below(I.High.neg()) {
		I.High = J.High
	}
	return I
}

// opened makes both ends open, if asked.
func (I Interval) opened(open bool) Interval {
	I.Low.Open, I.High.Open = I.Low.Open || open, I.High.Open || open
	return I
}

// The operations on two ends return the ends that they give to a result, as a lower and as an upper one.
// Those on intervals take operands that are not empty.

func sum(a, b End) Interval {
	s := a.Value + b.Value
	if math.IsInf(a.Value, 0) || math.IsInf(b.Value, 0) {
		return point(s).opened(true)
	}
	large, small := a.Value, b.Value
	if math.Abs(large) < math.Abs(small) {
		large, small = small, large
	}
	return rounded(s, small-(s-large)).opened(a.Open || b.Open) // the error is exact (Dekker, 1971)
}

// tiny is a size below which the error of a product may underflow.
const tiny = 0x1p-900

func product(a, b End) Interval {
	switch p := float64(a.Value * b.Value); {
	case a.Value == 0 || b.Value == 0:
		return point(0).opened(a != End{} && b != End{})
	case math.IsInf(a.Value, 0) || math.IsInf(b.Value, 0):
		return point(p).opened(true)
	case math.Abs(p) < tiny:
		return small(p)
	default:
		return rounded(p, math.FMA(a.Value, b.Value, -p)).opened(a.Open || b.Open)
	}
}

// quotient divides by an end of an interval of positive numbers.
func quotient(a, b End) Interval {
	switch q := a.Value / math.Abs(b.Value); {
	case a.Value == 0:
		return point(0).opened(a.Open)
	case math.IsInf(a.Value, 0) || b.Value == 0:
		return point(math.Copysign(math.Inf(1), a.Value)).opened(true)
	case math.IsInf(b.Value, 0):
		return point(0).opened(true)
	case math.Abs(q) < tiny:
		return small(q)
	case math.Abs(a.Value) < tiny:
		return rounded(q, math.NaN())
	default:
		return rounded(q, math.FMA(-q, b.Value, a.Value)).opened(a.Open || b.Open)
	}
}

// small encloses a nonzero number that rounds to a tiny x, which has its sign even if it is 0.
func small(x float64) Interval {
	I := Interval{End{0, true}, End{tiny, true}}
	if math.Signbit(x) {
		return I.neg()
	}
	return I
}

func (I Interval) add(J Interval) Interval {
	return Interval{sum(I.Low, J.Low).Low, sum(I.High, J.High).High}
}

func (I Interval) mul(J Interval) Interval {
	if I.Low.Value >= 0 && J.Low.Value >= 0 {
		return Interval{product(I.Low, J.Low).Low, product(I.High, J.High).High}
	}
	return I.corners(J, product)
}

func (I Interval) corners(J Interval, operation func(a, b End) Interval) Interval {
	return operation(I.Low, J.Low).stretched(operation(I.Low, J.High)).stretched(operation(I.High, J.Low)).stretched(operation(I.High, J.High))
}

// pow returns the e-th powers, for e ≥ 1.
func (I Interval) pow(e int) Interval {
	if e == 1 {
		return I
	}
	right, left := I.meet(nonNegative).powOfNonNegative(e), I.neg().meet(nonNegative).powOfNonNegative(e)
	if e%2 == 1 {
		left = left.neg()
	}
	return right.hull(left)
}

func (I Interval) powOfNonNegative(e int) Interval {
	if e == 1 || I.Empty() {
		return I
	}
	half := I.powOfNonNegative(e / 2)
	if e%2 == 1 {
		return half.mul(half).mul(I)
	}
	return half.mul(half)
}

// roots encloses the x ≥ 0 with x^e in I.
func (I Interval) roots(e int) Interval {
	if I = I.meet(nonNegative); e == 1 || I.Empty() {
		return I
	}
	// root moves a guess in one direction, until its power is surely not on the other side of the end.
	root := func(end End, direction float64) End {
		if end.Value == 0 || math.IsInf(end.Value, 0) {
			return end
		}
		x := math.Pow(end.Value, 1/float64(e))
		if short := float64(float32(x)); short < math.MaxFloat32 && point(short).pow(e) == point(end.Value) {
			return End{short, end.Open}
		}
		for step := 0x1p-48; step < 1; step *= 16 {
			y := x * (1 + direction*step)
			if power := point(y).pow(e); direction < 0 && power.High.Value < end.Value || direction > 0 && power.Low.Value > end.Value {
				return End{y, true}
			}
		}
		return End{max(0, direction*math.Inf(1)), true}
	}
	return Interval{root(I.Low, -1), root(I.High, 1)}
}

// solve narrows X to the x for which x^e·r lies in T, for some r in R.
func (X Interval) solve(e int, R, T Interval) Interval {
	if R.Sign() == 0 && T.Sign() == 0 {
		return X
	}
	narrowed := nothing
	for range 2 {
		if part := R.meet(positive); !part.Empty() {
			powers := T.corners(part, quotient)
			right := powers.roots(e)
			left := right
			if e%2 == 1 {
				left = powers.neg().roots(e)
			}
			narrowed = narrowed.hull(X.meet(right)).hull(X.meet(left.neg()))
		}
		R, T = R.neg(), T.neg()
	}
	return narrowed
}
