package flint

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDefiniteFit(t *testing.T) {
	row := func(entries ...int64) (v []*big.Int) {
		for _, a := range entries {
			v = append(v, big.NewInt(a))
		}
		return v
	}
	// The targets are the values of a binary form at these points.
	points, identity := Matrix{row(10, 0), row(0, 10), row(10, 10)}, []float64{1, 0, 0, 1}
	fits := func(points Matrix, T []float64, targets ...int64) bool {
		return DefiniteFit([]Matrix{points}, row(targets...), [][]float64{T})
	}
	require.True(t, fits(points, identity, 100, 100, 200))
	require.True(t, fits(points, identity, 101, 98, 205))
	require.True(t, fits(points, []float64{1, 0, 1, 1}, 200, 100, 500), "x² + (x + y)²")
	require.False(t, fits(points, identity, 100, 100, 400), "semidefinite")
	require.False(t, fits(points, identity, 100, 100, 401), "indefinite")
	require.False(t, fits(points, identity, 100, 100, 0))
	require.False(t, fits(points, identity, 100, 100, -200))
	require.False(t, fits(points, []float64{1, 0, 0, math.NaN()}, 100, 100, 200))
	require.False(t, fits(Matrix{row(10, 0), row(0, 10), row(20, 0)}, identity, 100, 100, 400), "dependent conditions")
}
