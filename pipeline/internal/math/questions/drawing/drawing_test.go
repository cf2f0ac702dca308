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

func set(t *testing.T, text string, n int) semialgebraic.Set {
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, []string{"x", "y", "z", "w"}[:n])
	require.NoError(t, err)
	return semialgebraic.Of(sys)
}

func sample(t *testing.T, text string, dimension int, known ...float64) Cloud {
	c, err := Of(t.Context(), set(t, text, len(known)), dimension, known, random.For(1, text))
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

func TestACurveBesideARegionKeepsItsDimension(t *testing.T) {
	for _, known := range [][]float64{{0, 0}, {0, -2}, {1, -1}} {
		c := sample(t, "x^2+y^2 <= 1 or y = x^2-2", 2, known...)
		require.Greater(t, len(c.of(2)), 1000)
		for k, x := range c.Points {
			require.Equal(t, math.Hypot(x[0], x[1]) < 1.001, c.Dimensions[k] == 2, x)
		}
	}
}

func TestABranchIsOneAssemblyMode(t *testing.T) {
	// A crank (x, y) drives the joint (z, w) of a four-bar, which lies above the ground or below it.
	const fourBar = "x^2+y^2 = 1, (x-z)^2+(y-w)^2 = 16, (z-4)^2+w^2 = 9"
	for _, side := range []float64{1, -1} {
		line := Branch(set(t, fourBar, 4), []float64{1, 0, 3.7, 3 * side}, random.For(1))
		require.Equal(t, line[0], line[len(line)-1])
		w := hull(line...)
		assert.InDeltaSlice(t, []float64{-1, -1, 1, 1}, slices.Concat(w.low[:2], w.high[:2]), 1e-3)
		for _, x := range line {
			require.Positive(t, side*x[3])
		}
	}
}

func TestABranchCrossesEndsOrIsCutOff(t *testing.T) {
	for text, want := range map[string][]float64{
		"y^2 = x^2*(1-x^2)":                 {-1, -0.5, 1, 0.5},
		"(x-0.6)^2+(y-100.48)^2 = 100^2":    {-99.4, 0.48, 100.6, 200.48},
		"(x-0.6)^2+(y-0.481)^2 = 0.001^2":   {0.599, 0.48, 0.601, 0.482},
		"(5*y-4*x)*(x+y) = 0, -1 <= x < 2":  {-1, -0.8, 2, 1.6},
		"y = 0.48, x^2 > 0.01 or x^2 > 0.1": {0.1, 0.48, 3.8, 0.48},
	} {
		w := hull(Branch(set(t, text, 2), []float64{0.6, 0.48}, random.For(1))...)
		assert.InDeltaSlice(t, want, slices.Concat(w.low, w.high), (want[2]-want[0])/20, text)
	}
	assert.Nil(t, Branch(set(t, "x^2+y^2 = 0", 2), []float64{0.1, 0}, random.For(1)))
}
