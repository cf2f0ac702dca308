package screw

import (
	"math"

	"realdim/pipeline/internal/host/mechanism/field"
)

// The algebra in floats. A Pose has norm 1.
type (
	Real  = field.Real
	Point = Vec[Real]
	Twist = Screw[Real]
	Pose  = Motion[Real]
)

// The axes, and the identity.
var (
	X, Y, Z  = Point{1, 0, 0}, Point{0, 1, 0}, Point{0, 0, 1}
	Identity = Pose{Scalar: 1}
)

// PointOf takes three coordinates.
func PointOf(x []float64) Point { return Point{Real(x[0]), Real(x[1]), Real(x[2])} }

// Norm returns the length of a.
func Norm(a Point) float64 { return math.Sqrt(float64(a.Dot(a))) }

// Unit returns the direction of a, which is not 0.
func Unit(a Point) Point {
	largest := Real(max(a[0].Weight(), a[1].Weight(), a[2].Weight()))
	a = Map(a, func(x Real) Real { return x / largest })
	return a.Times(Real(1 / Norm(a)))
}

// Across returns a unit vector that is perpendicular to d.
func Across(d Point) Point {
	if d[0].Weight() < d[1].Weight() {
		return Unit(d.Cross(X))
	}
	return Unit(d.Cross(Y))
}

// Exp returns the motion by the amount q along a unit turn or a shift.
func Exp(s Twist, q float64) Pose {
	if s.W == (Point{}) {
		return Pose{Scalar: 1, Screw: s.Times(Real(q / 2))}
	}
	sin, cos := math.Sincos(q / 2)
	return Pose{Scalar: Real(cos), Screw: s.Times(Real(sin))}
}

// Rotation returns the turn about a unit axis through the origin.
func Rotation(axis Point, angle float64) Pose { return Exp(Twist{W: axis}, angle) }

// Quaternion returns the rotation of w + v, which is not 0.
func Quaternion(w float64, v Point) Pose {
	scale := Real(1 / math.Hypot(w, Norm(v)))
	return Pose{Scalar: Real(w) * scale, Screw: Twist{W: v.Times(scale)}}
}

// RollPitchYaw returns the turns about the fixed axes X, Y and Z, in that order.
func RollPitchYaw(angles Point) Pose {
	return Rotation(Z, float64(angles[2])).Then(Rotation(Y, float64(angles[1]))).Then(Rotation(X, float64(angles[0])))
}

// Shift returns the translation by t.
func Shift(t Point) Pose { return Exp(Twist{V: t}, 1) }

// mix returns s·a + t·b + u×v. The loops in floats spend their time here, and generic methods are not inlined.
func mix(s Real, a Point, t Real, b, u, v Point) Point {
	return Point{
		s*a[0] + t*b[0] + u[1]*v[2] - u[2]*v[1],
		s*a[1] + t*b[1] + u[2]*v[0] - u[0]*v[2],
		s*a[2] + t*b[2] + u[0]*v[1] - u[1]*v[0],
	}
}

func dot(a, b Point) Real { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func twice(a Point) Point { return Point{2 * a[0], 2 * a[1], 2 * a[2]} }

// Product is a.Then(b), but faster.
func Product(a, b Pose) Pose {
	v := mix(a.Scalar, b.V, a.Dual, b.W, a.W, b.V)
	return Pose{
		Scalar: a.Scalar*b.Scalar - dot(a.W, b.W),
		Dual:   a.Scalar*b.Dual + a.Dual*b.Scalar - dot(a.W, b.V) - dot(a.V, b.W),
		Screw:  Twist{mix(a.Scalar, b.W, b.Scalar, a.W, a.W, b.W), mix(1, mix(b.Scalar, a.V, b.Dual, a.W, a.V, b.W), 1, v, Point{}, Point{})},
	}
}

// Turned returns where a takes the direction d.
func Turned(a Pose, d Point) Point {
	w := twice(mix(0, d, 0, d, a.W, d))
	return mix(1, d, a.Scalar, w, a.W, w)
}

// Origin returns where a takes the origin.
func Origin(a Pose) Point { return twice(mix(a.Scalar, a.V, -a.Dual, a.W, a.W, a.V)) }

// Carried is Carry, but faster.
func Carried(a Pose, s Twist) Twist {
	w := Turned(a, s.W)
	return Twist{w, mix(1, Turned(a, s.V), 0, w, Origin(a), w)}
}

// Moved returns where a takes the point p.
func Moved(a Pose, p Point) Point { return Turned(a, p).Add(Origin(a)) }

// Angle returns how far a turns, from 0 to π.
func Angle(a Pose) float64 { return 2 * math.Atan2(Norm(a.W), a.Scalar.Weight()) }

// Rescaled returns a in the coordinates (x − origin)/unit.
func Rescaled(a Pose, origin Point, unit float64) Pose {
	a = Shift(origin.Neg()).Then(a).Then(Shift(origin))
	a.Dual, a.V = a.Dual/Real(unit), a.V.Times(Real(1/unit))
	return a
}
