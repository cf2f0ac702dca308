// Package screw is the algebra of rigid motions over any ring: vectors, screws and dual quaternions.
package screw

import "realdim/pipeline/internal/host/mechanism/field"

// A Vec is a point or a direction.
type Vec[T field.Ring[T]] [3]T

func (a Vec[T]) Add(b Vec[T]) Vec[T] { return Vec[T]{a[0].Add(b[0]), a[1].Add(b[1]), a[2].Add(b[2])} }
func (a Vec[T]) Sub(b Vec[T]) Vec[T] { return a.Add(b.Neg()) }
func (a Vec[T]) Neg() Vec[T]         { return Vec[T]{a[0].Neg(), a[1].Neg(), a[2].Neg()} }
func (a Vec[T]) Times(c T) Vec[T]    { return Vec[T]{c.Mul(a[0]), c.Mul(a[1]), c.Mul(a[2])} }
func (a Vec[T]) Dot(b Vec[T]) T      { return a[0].Mul(b[0]).Add(a[1].Mul(b[1])).Add(a[2].Mul(b[2])) }

func (a Vec[T]) Cross(b Vec[T]) Vec[T] {
	minor := func(i, j int) T { return a[i].Mul(b[j]).Add(a[j].Mul(b[i]).Neg()) }
	return Vec[T]{minor(1, 2), minor(2, 0), minor(0, 1)}
}

// Map applies f to each coordinate.
func Map[S field.Ring[S], T field.Ring[T]](a Vec[S], f func(S) T) Vec[T] {
	return Vec[T]{f(a[0]), f(a[1]), f(a[2])}
}

// A Screw is the velocity of a rigid body: it turns by W, and its point at the origin has the velocity V.
type Screw[T field.Ring[T]] struct{ W, V Vec[T] }

// Turn returns the screw of a turn about the line through p along d.
func Turn[T field.Ring[T]](p, d Vec[T]) Screw[T] { return Screw[T]{d, p.Cross(d)} }

func (s Screw[T]) Add(t Screw[T]) Screw[T] { return Screw[T]{s.W.Add(t.W), s.V.Add(t.V)} }
func (s Screw[T]) Neg() Screw[T]           { return Screw[T]{s.W.Neg(), s.V.Neg()} }
func (s Screw[T]) Times(c T) Screw[T]      { return Screw[T]{s.W.Times(c), s.V.Times(c)} }

// At returns the velocity of the point p.
func (s Screw[T]) At(p Vec[T]) Vec[T] { return s.V.Add(s.W.Cross(p)) }

// Bracket is that of the Lie algebra.
func (s Screw[T]) Bracket(t Screw[T]) Screw[T] {
	return Screw[T]{s.W.Cross(t.W), s.W.Cross(t.V).Add(s.V.Cross(t.W))}
}

// Coordinates returns W, then V.
func (s Screw[T]) Coordinates() [6]T { return [6]T{s.W[0], s.W[1], s.W[2], s.V[0], s.V[1], s.V[2]} }

// A Motion is the dual quaternion (Scalar + W) + ε·(Dual + V). Its multiples are the same rigid motion, which is the
// identity if the Screw is 0. So c + t·s is a turn or a shift along s, with no root or angle.
type Motion[T field.Ring[T]] struct {
	Scalar, Dual T
	Screw[T]
}

// Then returns the product a·b, in which b acts in the frame that a has moved.
func (a Motion[T]) Then(b Motion[T]) Motion[T] {
	s := a.Screw.Times(b.Scalar).Add(b.Screw.Times(a.Scalar)).Add(a.Bracket(b.Screw))
	s.V = s.V.Add(a.W.Times(b.Dual)).Add(b.W.Times(a.Dual))
	return Motion[T]{
		Scalar: a.Scalar.Mul(b.Scalar).Add(a.W.Dot(b.W).Neg()),
		Dual:   a.Scalar.Mul(b.Dual).Add(a.Dual.Mul(b.Scalar)).Add(a.W.Dot(b.V).Add(a.V.Dot(b.W)).Neg()),
		Screw:  s,
	}
}

// Inverse returns the conjugate.
func (a Motion[T]) Inverse() Motion[T] { return Motion[T]{a.Scalar, a.Dual, a.Neg()} }

// Carry returns s as the motion a leaves it. The norm of a must be a real unit, as in any product of turns and shifts.
func Carry[T field.Field[T]](a Motion[T], s Screw[T]) Screw[T] {
	norm := a.Scalar.Mul(a.Scalar).Add(a.W.Dot(a.W))
	return a.Then(Motion[T]{Screw: s}).Then(a.Inverse()).Times(norm.Inv())
}
