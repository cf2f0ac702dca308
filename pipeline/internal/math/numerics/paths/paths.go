// Package paths follows the solutions of a homotopy through complex projective space, in floats.
// Nothing that it finds is trusted.
package paths

import (
	"iter"
	"math"
	"slices"
)

const (
	mostSteps = 1000 // on one path
	memory    = 3    // nodes that a prediction uses
	// Rounding is the length below which a step of Newton's method is noise.
	Rounding = 1e-14
)

// A Node is a point of a path: a unit vector X, and its derivative in T, which is orthogonal to it.
type Node struct {
	T          float64
	X, Tangent Vector
}

// NewNode copies x.
func NewNode(t float64, x Vector) Node { return Node{t, slices.Clone(x), make(Vector, len(x))} }

// A Tracker follows the paths of one homotopy. It is not safe for concurrent use.
type Tracker struct {
	// Newton moves p.X by one step towards the path at p.T, and sets p.Tangent. It returns the length of the step, and
	// whether p was as near the path as it need be.
	Newton func(p Node) (length float64, near bool)
	// Aim is the relative error of a prediction that the size of a step aims at. A step below Shortest ends the path.
	Aim, Shortest float64
	// Steps counts those of Newton's method.
	Steps int

	differences Vector
}

// Follow yields the nodes that come after one of the path, up to T = end or for as long as it can.
func (tr *Tracker) Follow(start Node, step, end float64) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		past, last := []Node{start}, start
		for i := 0; i < mostSteps && step > tr.Shortest && last.T < end; i++ {
			t := min(last.T+step, end)
			guess := tr.predict(past, t)
			next := NewNode(t, guess)
			θ, ok := tr.Correct(next)
			// A jump to another path shows as a correction that is large for the speed at either end.
			step = t - last.T
			θ = max(θ, next.X.Distance(guess)/(step*min(next.Tangent.Norm(), last.Tangent.Norm())+Rounding))
			if !ok || !(θ <= 4*tr.Aim) {
				step /= 2
				continue
			}
			step *= min(2, 0.9*math.Pow(tr.Aim/θ, 1/float64(2*len(past))))
			if past, last = append(past[max(0, len(past)+1-memory):], next), next; !yield(next) {
				return
			}
		}
	}
}

// predict extrapolates Hermite's interpolant of the past nodes, in the affine chart centred at the last one.
// Unlike Runge–Kutta it never evaluates off the path, where the field turns sharply if the singular locus is near.
func (tr *Tracker) predict(past []Node, t float64) Vector {
	m, n, centre := len(past[0].X), 2*len(past), past[len(past)-1].X
	tr.differences = slices.Grow(tr.differences[:0], n*m)[:n*m]
	d := func(i int) Vector { return tr.differences[i*m : (i+1)*m] }
	for i, p := range past {
		c := Inverse(centre.Dot(p.X))
		copy(d(2*i), p.X)
		copy(d(2*i+1), p.Tangent)
		d(2*i+1).Add(-centre.Dot(p.Tangent), d(2*i).Scale(c)).Scale(c)
	}
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			below := i - 1
			if order == 1 {
				if i%2 == 1 {
					continue // a double node, whose divided difference is the tangent
				}
				below = i - 2
			}
			c, high := 1/(past[i/2].T-past[(i-order)/2].T), d(i)
			for j, low := range d(below) {
				high[j] = Times(c, high[j]-low)
			}
		}
	}
	x := make(Vector, m)
	for i := n - 1; i >= 0; i-- {
		for j, c := range d(i) {
			x[j] = Times(t-past[i/2].T, x[j]) + c
		}
	}
	return x.Normalise()
}

// Correct brings a node onto the path, unless Newton's method converges slowly. θ is the ratio of its first two steps.
func (tr *Tracker) Correct(p Node) (θ float64, ok bool) {
	for i, first, previous := 0, 0.0, 0.0; ; i++ {
		length, near := tr.Newton(p)
		switch tr.Steps++; i {
		case 0:
			first = length
		case 1:
			θ = length / first
		}
		if near || length <= max(Rounding, first/1000) {
			return θ, true
		}
		if i > 0 && !(length < 4*tr.Aim*previous) {
			return θ, false
		}
		previous = length
	}
}
