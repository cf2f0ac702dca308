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

// Turned returns where a takes the direction d.
func Turned(a Pose, d Point) Point {
	twice := a.W.Cross(d).Times(2)
	return d.Add(twice.Times(a.Scalar)).Add(a.W.Cross(twice))
}

// Origin returns where a takes the origin.
func Origin(a Pose) Point {
	return a.V.Times(a.Scalar).Sub(a.W.Times(a.Dual)).Add(a.W.Cross(a.V)).Times(2)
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
