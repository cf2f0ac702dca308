package solve

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

func narrowingOf(t *testing.T, I Ideal, floor int, told *[]int) *narrowing {
	s := solver(t)
	return &narrowing{
		Solver: s, I: I, floor: func() int { return floor }, ceiling: I.N, closing: true, took: 60 * budget.Second, // so the first slice is replayed
		hyperplanes: func() []*flint.Poly { return s.GenericHyperplanes(I, I.N) },
		tell:        func(_ context.Context, d int) error { *told = append(*told, d); return nil },
	}
}

var (
	finite = ideal("x,y,z", "x^6+y*z-1", "y^6+x*z-2", "z^6+x*y-3")
	// The line x = y = 1, and some points.
	withLine = ideal("x,y,z", "(x-1)*(x^5+z)", "(y-1)*(y^5+z+1)", "(x-y)*(z^5+x-7)")
)

func TestSlicesStopAtTheDimension(t *testing.T) {
	var told []int
	w := narrowingOf(t, withLine, -1, &told)
	d, err := w.bySlices(t.Context())
	require.NoError(t, err)
	require.Equal(t, 1, *d)
	require.Equal(t, []int{2, 1}, told)

	w = narrowingOf(t, finite, 0, &told)
	_, err = w.bySlices(t.Context())
	require.NoError(t, err)
	require.Zero(t, w.ceiling)
}

func TestEveryCoordinateIsTried(t *testing.T) {
	found, err := narrowingOf(t, finite, 0, nil).byCoordinates(t.Context())
	require.NoError(t, err)
	require.Equal(t, misses, found)

	found, err = narrowingOf(t, withLine, 0, nil).byCoordinates(t.Context())
	require.NoError(t, err)
	require.Equal(t, meets, found, "only the last coordinate varies")
}
