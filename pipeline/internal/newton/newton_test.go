package newton

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

var plane = []int{0, 1}

// circles asks for a point on the unit circles about (c, 0), for each centre c.
func circles(tolerance float64, centres ...float64) (*Pattern, Function) {
	var supports [][]int
	for range centres {
		supports = append(supports, plane)
	}
	return NewPattern(supports, plane), func(x, r []float64, slopes [][]float64) bool {
		worst := 0.0
		for i, c := range centres {
			r[i], slopes[i][0], slopes[i][1] = (x[0]-c)*(x[0]-c)+x[1]*x[1]-1, 2*(x[0]-c), 2*x[1]
			worst = max(worst, math.Abs(r[i]))
		}
		return worst < tolerance
	}
}

func TestFewManyAndDependentEquations(t *testing.T) {
	for name, c := range map[string]struct{ centres, want []float64 }{
		"one, and the nearest zero": {[]float64{0}, []float64{0.6, 0.8}},
		"the same one three times":  {[]float64{0, 0, 0}, []float64{0.6, 0.8}},
		"two that cross":            {[]float64{0, 1}, []float64{0.5, math.Sqrt(0.75)}},
	} {
		for _, orthogonal := range []bool{false, true} {
			P, f := circles(1e-13, c.centres...)
			x := []float64{3, 4}
			result, err := P.Solve(f, x, Options{Orthogonal: orthogonal})
			require.NoError(t, err)
			require.True(t, result.Solved, name)
			require.InDeltaSlice(t, c.want, x, 1e-6, name)
		}
	}
}

func TestCirclesThatMissEndAtTheLeastSquares(t *testing.T) {
	P, f := circles(1e-13, 0, 4)
	result, err := P.Solve(f, []float64{1, 1}, Options{})
	require.NoError(t, err)
	require.False(t, result.Solved)
	require.InDelta(t, 3*math.Sqrt2, result.Norm, 0.01)
}

func TestAFrozenUnknownStays(t *testing.T) {
	P, f := circles(1e-13, 0)
	x := []float64{0.6, 5}
	_, err := P.Solve(f, x, Options{Frozen: []int{0}})
	require.NoError(t, err)
	require.Equal(t, 0.6, x[0])
	require.InDelta(t, 0.8, x[1], 1e-12)
}

func TestASparseChainIsLinearWork(t *testing.T) {
	const n = 2000
	supports, unknowns, x := make([][]int, n), make([]int, n), make([]float64, n+1)
	for i := range n {
		supports[i], unknowns[i] = []int{i + 1, i}, i+1
	}
	result, err := NewPattern(supports, unknowns).Solve(func(x, r []float64, slopes [][]float64) bool {
		for i := range r {
			r[i], slopes[i][0], slopes[i][1] = x[i+1]-x[i]-1, 1, -1
		}
		return math.Abs(x[n]-n) < 1e-6
	}, x, Options{Scale: n, Spend: func(operations int) error {
		require.Less(t, operations, 10*n)
		return nil
	}})
	require.NoError(t, err)
	require.True(t, result.Solved)
}

func TestAnErrorOfSpendEndsTheRun(t *testing.T) {
	P, f := circles(1e-13, 0)
	stop := errors.New("stop")
	_, err := P.Solve(f, []float64{3, 4}, Options{Spend: func(int) error { return stop }})
	require.ErrorIs(t, err, stop)
}
