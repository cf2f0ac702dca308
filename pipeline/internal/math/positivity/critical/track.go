package critical

import (
	"math"
	"math/cmplx"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/paths"
)

const (
	flat  = 1e-4  // a path is near a critical point once |∂_1 F / ∂_0 F| is below this
	still = 1e-10 // and near a singular point once it moves by less than this
)

// A tracker follows the polar curve ∂_2 F = … = ∂_k F = 0 of a form F(x_0, …, x_k), along the paths where
//
//	∂_1 F = exp(i·angle − t)·x_0^(D−1).
//
// At t = −∞ they leave the hyperplane x_0 = 0, D − 1 of them from each critical point of its chart x_1 = 1.
// At t = +∞ they end at the critical points of the chart x_0 = 1, one at each, or in the singular locus of F.
// Nothing that a tracker finds is trusted.
type tracker struct {
	paths.Tracker
	*flint.Hessian
	m, degree int
	angle     float64

	g, h, dx paths.Vector // from the last Newton step: ∇F, the Jacobian, and the step
	residual float64      // before that step, relative to the size of ∇F
}

// newTracker returns a tracker that is more careful in each later pass.
func newTracker(F *flint.Poly, angle float64, pass int) *tracker {
	m, aim := F.N(), 0.05/float64(1+pass)
	tr := &tracker{Hessian: flint.NewHessian(F), m: m, degree: F.Degree(), angle: angle}
	tr.g, tr.h, tr.dx = make(paths.Vector, m), make(paths.Vector, m*m), make(paths.Vector, m)
	tr.Tracker = paths.Tracker{Newton: tr.newton, Aim: aim, Shortest: aim * aim / 10}
	return tr
}

// leave returns a node near (0, p) on one of the D − 1 paths from there.
func (tr *tracker) leave(p paths.Vector, branch int) (paths.Node, bool) {
	d, x := float64(tr.degree-1), append(paths.Vector{0}, p...).Normalise()
	tr.At(tr.g, tr.h, x)
	size, phase := cmplx.Polar(tr.g[1])
	for ε := tr.Aim / 5; ε > paths.Rounding; ε /= 10 {
		x[0] = cmplx.Rect(ε, (phase-tr.angle+2*math.Pi*float64(branch))/d)
		start := paths.NewNode(d*math.Log(ε)-math.Log(size), x)
		if θ, ok := tr.Correct(start); ok && θ < tr.Aim && cmplx.Abs(start.X[0]-x[0]) < 0.3*ε/d {
			return start, true
		}
	}
	return paths.Node{}, false
}

// track follows a path for as long as it can, and returns its end if that may be a simple critical point off F = 0.
func (tr *tracker) track(start paths.Node) (x paths.Vector, sure bool) {
	last, slope := start, 1.0
	for last = range tr.Follow(start, 0.5, math.Inf(1)) {
		if slope = cmplx.Abs(tr.g[1] / tr.g[0]); slope < flat {
			end := paths.NewNode(math.Inf(1), last.X)
			if _, ok := tr.Correct(end); ok && tr.residual < 1 {
				tr.newton(end)
				return end.X, true
			}
		}
		if last.Tangent.Norm() < still*cmplx.Abs(last.X[0])*min(1, slope) {
			break
		}
	}
	// Floats give out near the singular locus, and also at a critical point with a tiny value, which looks like a node.
	if slope < math.Sqrt(flat) || tr.isNode(last) {
		return last.X, false
	}
	return nil, false
}

// isNode reports whether the chart's Hessian at p stays invertible over a far longer way than p has still to go.
func (tr *tracker) isNode(p paths.Node) bool {
	tr.At(tr.g, tr.h, p.X)
	size := tr.h.Norm()
	for i, a := range p.X {
		tr.h[i], tr.dx[i] = paths.Times(size, cmplx.Conj(a)), cmplx.Rect(size, float64(i))
	}
	paths.Solve(tr.h, tr.dx)
	return tr.dx.Norm()*p.Tangent.Norm() < flat
}

// newton makes one step, orthogonal to x.
func (tr *tracker) newton(p paths.Node) (length float64, near bool) {
	x, d := p.X, float64(tr.degree-1)
	tr.At(tr.g, tr.h, x)
	size, phase := cmplx.Polar(x[0])
	right := cmplx.Rect(math.Exp(d*math.Log(size)-p.T), d*phase+tr.angle)
	copy(tr.dx, tr.g)
	clear(p.Tangent)
	tr.dx[0], tr.dx[1], p.Tangent[1] = 0, tr.g[1]-right, -right
	tr.h[tr.m] -= paths.Times(d, right) * paths.Inverse(x[0])
	for i, a := range x {
		tr.h[i] = cmplx.Conj(a) // ∂_0 F is free, and its row keeps the step orthogonal
	}
	tr.residual = tr.dx.Norm() / max(cmplx.Abs(right), flat*cmplx.Abs(tr.g[0]))
	paths.Solve(tr.h, tr.dx, p.Tangent)
	x.Add(-1, tr.dx).Normalise()
	return tr.dx.Norm(), tr.residual < 1e-4
}
