package paths

import (
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
)

// roots follows z² = c + t·d in the chart (1, z).
func roots(c, d complex128) *Tracker {
	return &Tracker{Aim: 0.05, Shortest: 1e-13, Newton: func(p Node) (float64, bool) {
		z := p.X[1] / p.X[0]
		step := (z*z - c - Times(p.T, d)) / (2 * z)
		p.X[0], p.X[1] = 1, z-step
		scale := complex(1/p.X.Norm(), 0)
		p.Tangent[0], p.Tangent[1] = 0, scale*d/(2*z)
		p.X.Scale(scale)
		p.Tangent.Add(-p.X.Dot(p.Tangent), p.X)
		return cmplx.Abs(step * scale), false
	}}
}

func end(tr *Tracker) (last Node) {
	start := NewNode(0, Vector{1, 1})
	tr.Newton(start)
	for last = range tr.Follow(start, 0.5, 1) {
	}
	return last
}

func TestAPathKeepsItsSideOfABranchPoint(t *testing.T) {
	for _, miss := range []float64{1, -1e-3, 1e-8, -1e-8} {
		p := end(roots(1, complex(-2, miss)))
		require.Equal(t, 1.0, p.T)
		require.Less(t, cmplx.Abs(p.X[1]/p.X[0]-cmplx.Sqrt(complex(-1, miss))), 1e-4, miss)
	}
}

func TestAPathThroughABranchPointIsGivenUp(t *testing.T) {
	require.InDelta(t, 0.5, end(roots(1, -2)).T, 1e-6)
}

func TestSolvePivots(t *testing.T) {
	b := Vector{2i, 3}
	Solve(Vector{0, 1i, 1, 1}, b)
	require.Equal(t, Vector{1, 2}, b)
}
