package questions

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

func systemIn(t *testing.T, variables []string, text string) system.System {
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text), Expression: true}}, variables)
	require.NoError(t, err)
	return sys
}

func TestTheBranchThroughAPoseLeavesItsBox(t *testing.T) {
	const circles = "(x^2+y^2-1)*(x^2+y^2-4) = 0"
	whole := systemIn(t, []string{"x", "y"}, circles)
	req := job.Request{System: systemIn(t, whole.Variables, circles+", 1.9 < x < 2.1, -0.1 < y < 0.1"), Whole: &whole, Method: "auto", Plot: true, Axes: []int{1, 0}}
	a, err := Answer(t.Context(), workertest.Runner(t), req, nil)
	require.NoError(t, err)
	require.Len(t, a.Picture.Curves, 1)
	left := 0.0
	for _, p := range a.Picture.Curves[0] {
		require.InDelta(t, 2, math.Hypot(p[0], p[1]), 1e-6)
		left = min(left, p[1])
	}
	require.InDelta(t, -2, left, 1e-2)
}
