package drawing

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func sample(t *testing.T, text string, dimension int, known ...float64) Cloud {
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, []string{"x", "y", "z"}[:len(known)])
	require.NoError(t, err)
	c, err := Of(t.Context(), semialgebraic.Of(sys), dimension, known, random.For(1, text))
	require.NoError(t, err)
	return c
}

func (c Cloud) of(dimension int) (points [][]float64) {
	for k, x := range c.Points {
		if c.Dimensions[k] == dimension {
			points = append(points, x)
		}
	}
	return points
}

func TestTheHandleOfAnUmbrellaIsACurve(t *testing.T) {
	c := sample(t, "x^2 = y^2*z", 2, 1, 1, 1)
	assert.Greater(t, len(c.of(2)), 1000)
	require.Greater(t, len(c.of(1)), 50)
	for _, x := range c.of(1) {
		assert.Less(t, math.Hypot(x[0], x[1]), 0.01, x)
		assert.Less(t, x[2], 0.05, x)
	}
}

func TestAnIsolatedPointShows(t *testing.T) {
	c := sample(t, "y^2 = x^2*(x-1)", 1, 2, 2)
	assert.Greater(t, len(c.of(1)), 100)
	require.NotEmpty(t, c.of(0))
	for _, x := range c.of(0) {
		assert.Less(t, math.Hypot(x[0], x[1]), 1e-3, x)
	}
}

func TestConditionsAreMet(t *testing.T) {
	c := sample(t, "x^2+y^2 < 1 or (y = 0 and 2 < x < 3)", 2, 0, 0)
	require.NotEmpty(t, c.of(1))
	for _, x := range c.of(1) {
		assert.True(t, math.Abs(x[1]) < 1e-6 && 2 < x[0] && x[0] < 3, x)
	}
	for _, x := range c.of(2) {
		assert.Less(t, math.Hypot(x[0], x[1]), 1.0, x)
	}
}

func TestTheWindowFitsASmallSetFarAway(t *testing.T) {
	w := hull(sample(t, "(x-50)^2+y^2 = 1/100", 1, 50.1, 0).Points...)
	assert.InDeltaSlice(t, []float64{49.9, -0.1, 50.1, 0.1}, slices.Concat(w.low, w.high), 0.005)
}
