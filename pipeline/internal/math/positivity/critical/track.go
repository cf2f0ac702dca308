package critical

import (
	"math"
	"math/cmplx"
	"slices"

	"realdim/flint"
)

const (
	maxSteps = 1000  // on one path
	memory   = 3     // nodes that a prediction uses
	rounding = 1e-14 // a Newton step below this is noise
	flat     = 1e-4  // a path is near a critical point once |∂_1 F / ∂_0 F| is below this
	still    = 1e-10 // and near a singular point once it moves by less than this
)

// A node is a point of a path: a unit vector x, and its derivative in t.
type node struct {
	t          float64
	x, tangent vector
}

func newNode(t float64, x vector) node { return node{t, slices.Clone(x), make(vector, len(x))} }

// A tracker follows the polar curve ∂_2 F = … = ∂_k F = 0 of a form F(x_0, …, x_k), along the paths where
//
//	∂_1 F = exp(i·angle − t)·x_0^(D−1).
//
// At t = −∞ they leave the hyperplane x_0 = 0, D − 1 of them from each critical point of its chart x_1 = 1.
// At t = +∞ they end at the critical points of the chart x_0 = 1, one at each, or in the singular locus of F.
// Nothing that a tracker finds is trusted.
type tracker struct {
	*flint.Hessian
	m, degree int
	angle     float64
	aim       float64 // the relative error of a prediction that the step size aims at

	g, h, dx    vector  // from the last Newton step: ∇F, the Jacobian, and the step
	residual    float64 // before that step, relative to the size of ∇F
	differences vector
}

// newTracker returns a tracker that is more careful in each later pass.
func newTracker(F *flint.Poly, angle float64, pass int) *tracker {
	m := F.N()
	return &tracker{
		Hessian: flint.NewHessian(F), m: m, degree: F.Degree(), angle: angle, aim: 0.05 / float64(1+pass),
		g: make(vector, m), h: make(vector, m*m), dx: make(vector, m), differences: make(vector, 2*memory*m),
	}
}

// leave returns a node near (0, p) on one of the D − 1 paths from there.
func (tr *tracker) leave(p vector, branch int) (node, bool) {
	d, x := float64(tr.degree-1), append(vector{0}, p...).normalise()
	tr.At(tr.g, tr.h, x)
	size, phase := cmplx.Polar(tr.g[1])
	for ε := tr.aim / 5; ε > rounding; ε /= 10 {
		x[0] = cmplx.Rect(ε, (phase-tr.angle+2*math.Pi*float64(branch))/d)
		start := newNode(d*math.Log(ε)-math.Log(size), x)
		if θ, ok := tr.correct(start); ok && θ < tr.aim && cmplx.Abs(start.x[0]-x[0]) < 0.3*ε/d {
			return start, true
		}
	}
	return node{}, false
}

// track follows a path for as long as it can, and returns its end if that may be a simple critical point off F = 0.
func (tr *tracker) track(start node) (x vector, sure bool) {
	past, last, step, slope := []node{start}, start, 0.5, 1.0
	for i := 0; i < maxSteps && step > tr.aim*tr.aim/10; i++ {
		guess := tr.predict(past, last.t+step)
		next := newNode(last.t+step, guess)
		θ, ok := tr.correct(next)
		// A jump to another path shows as a correction that is large for the speed at either end.
		speed := next.tangent.norm()
		θ = max(θ, next.x.distance(guess)/(step*min(speed, last.tangent.norm())+rounding))
		if !ok || θ > 4*tr.aim {
			step /= 2
			continue
		}
		step *= min(2, 0.9*math.Pow(tr.aim/θ, 1/float64(2*len(past))))
		past, last = append(past[max(0, len(past)+1-memory):], next), next

		if slope = cmplx.Abs(tr.g[1] / tr.g[0]); slope < flat {
			end := newNode(math.Inf(1), last.x)
			if _, ok := tr.correct(end); ok && tr.residual < 1 {
				tr.newton(end)
				return end.x, true
			}
		}
		if speed < still*cmplx.Abs(last.x[0])*min(1, slope) {
			break
		}
	}
	// Floats give out near the singular locus, and also at a critical point with a tiny value, which looks like a node.
	if slope < math.Sqrt(flat) || tr.isNode(last) {
		return last.x, false
	}
	return nil, false
}

// isNode reports whether the chart's Hessian at p stays invertible over a far longer way than p has still to go.
func (tr *tracker) isNode(p node) bool {
	tr.At(tr.g, tr.h, p.x)
	size := tr.h.norm()
	for i, a := range p.x {
		tr.h[i], tr.dx[i] = times(size, cmplx.Conj(a)), cmplx.Rect(size, float64(i))
	}
	solve(tr.h, tr.dx)
	return tr.dx.norm()*p.tangent.norm() < flat
}

// predict extrapolates Hermite's interpolant of the past nodes, in the affine chart centred at the last one.
// Unlike Runge–Kutta it never evaluates off the path, where the field turns sharply if the singular locus is near.
func (tr *tracker) predict(past []node, t float64) vector {
	m, n, centre := tr.m, 2*len(past), past[len(past)-1].x
	d := func(i int) vector { return tr.differences[i*m : (i+1)*m] }
	for i, p := range past {
		c := inverse(centre.dot(p.x))
		copy(d(2*i), p.x)
		copy(d(2*i+1), p.tangent)
		d(2*i+1).add(-centre.dot(p.tangent), d(2*i).scale(c)).scale(c)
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
			c, high := 1/(past[i/2].t-past[(i-order)/2].t), d(i)
			for j, low := range d(below) {
				high[j] = times(c, high[j]-low)
			}
		}
	}
	x := make(vector, m)
	for i := n - 1; i >= 0; i-- {
		for j, c := range d(i) {
			x[j] = times(t-past[i/2].t, x[j]) + c
		}
	}
	return x.normalise()
}

// correct brings a node onto the path, unless Newton's method converges slowly. θ is the ratio of its first two steps.
func (tr *tracker) correct(p node) (θ float64, ok bool) {
	first := tr.newton(p)
	converged := func(size float64) bool { return size <= max(rounding, first/1000) || tr.residual < 1e-4 }
	for i, size := 0, first; !converged(size); i++ {
		previous := size
		if size = tr.newton(p); i == 0 {
			θ = size / first
		}
		if !converged(size) && !(size < 4*tr.aim*previous) {
			return θ, false
		}
	}
	return θ, true
}

// newton makes one step, orthogonal to x, sets the tangent, and returns the length of the step.
func (tr *tracker) newton(p node) float64 {
	x, d := p.x, float64(tr.degree-1)
	tr.At(tr.g, tr.h, x)
	size, phase := cmplx.Polar(x[0])
	right := cmplx.Rect(math.Exp(d*math.Log(size)-p.t), d*phase+tr.angle)
	copy(tr.dx, tr.g)
	clear(p.tangent)
	tr.dx[0], tr.dx[1], p.tangent[1] = 0, tr.g[1]-right, -right
	tr.h[tr.m] -= times(d, right) * inverse(x[0])
	for i, a := range x {
		tr.h[i] = cmplx.Conj(a) // ∂_0 F is free, and its row keeps the step orthogonal
	}
	tr.residual = tr.dx.norm() / max(cmplx.Abs(right), flat*cmplx.Abs(tr.g[0]))
	solve(tr.h, tr.dx, p.tangent)
	x.add(-1, tr.dx).normalise()
	return tr.dx.norm()
}
