package pipeline_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

func TestToleranceFindsTheSpecialNumbers(t *testing.T) {
	var pool pipeline.Pool
	defer pool.Close()
	for _, c := range []struct {
		name, input      string
		exact            string
		special, written int
	}{
		{"a fraction", "x^2 + y^2 = 0.333333^2, (x-u)^2 + (y-v)^2 = 0.333333^2, (u-1)^2 + v^2 = 0.333333^2", "1/3", 0, -1},
		{"a root", "x^2 + y^2 + z^2 = 1, x + y + z = 1.73205", "sqrt(3)", 0, 1},
		{"two roots", "0.866025*x + 0.5*y = 1, 1.5*x + 0.866025*y = 1.73205", "sqrt(3)/2; sqrt(3)", 1, 0},
		{"cosines", "x^2 + y^2 + z^2 = 1, 0.939693*x + 0.342020*y = 1", "cos(pi/9); cos(7*pi/18)", 0, 1},
		{"a unit vector", "x^2 + y^2 + z^2 = 1, 0.956305*x + 0.292372*y = 1", "sqrt(1 - 0.956305^2)", 0, 1},
		{"noise", "x^2 + 1e-17*y = 0, y >= 1", "0", 1, -1},
		{"a break point", "x^4 + y^4 + z^4 = 1, x + 2*y = 2.56976", "the root of t^12 - 51*t^8 + 435*t^4 - 4913 near 2.569758", 0, -1},
		{"one coincidence after another", "0.704540*x + 1.225190*y + 0.928924*z = 1.326664, 1.363725*x + 0.411399*y + 0.322386*z = 1.723697, 2.079565*x + 1.368550*y + 1.049622*z = 2.947731", "", 1, 0},
		{"two conditions at once", "x + y = 1.329871, x - y = 0.412937, x*y = 0.399510, x^3 + y = 1.120161", "", 0, -1},
		{"a little from each", "0 <= x <= 1.329871, 0 <= y <= 2.718213, x + y^3 = 21.41470", "", 0, -1},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, err := pipeline.Dimension(t.Context(), system(t, c.input), pipeline.Options{Tolerance: big.NewRat(1, 100_000), Equations: true, Pool: &pool})
			require.NoError(t, err)
			assert.Equal(t, c.special, r.Dimension)
			assert.Equal(t, &c.written, r.AsWritten)
			var exact []string
			for _, rounding := range r.Roundings {
				written, _ := new(big.Rat).SetString(rounding.Written)
				size, _ := written.Float64()
				assert.LessOrEqual(t, rounding.Moved, 1.000001e-5*max(1, size))
				exact = append(exact, rounding.Exact)
			}
			assert.True(t, strings.HasPrefix(strings.Join(exact, "; "), c.exact), exact)

			again, err := pipeline.Parse(pipeline.Input{Text: []byte(r.Equations)})
			require.NoError(t, err)
			r, err = pipeline.Dimension(t.Context(), again, pipeline.Options{Pool: &pool})
			require.NoError(t, err)
			assert.Equal(t, c.special, r.Dimension)
		})
	}
}

func TestToleranceLeavesOrdinaryNumbersAlone(t *testing.T) {
	for input, want := range map[string]int{
		"x^2 + y^2 + z^2 = 1, x + y + z = 1.73":    1,
		"x^2 + y^2 + z^2 = 1, x + y + z = 1.73215": -1,
		"0.5*x + y = 1, x + 2*y = 0.731942":        -1,
		"x/1e-7 = y^1.5":                           1,
		"x^2 + y^2 = 1":                            1,
	} {
		r, err := pipeline.Dimension(t.Context(), system(t, input), pipeline.Options{Tolerance: big.NewRat(1, 100_000)})
		require.NoError(t, err)
		assert.Equal(t, want, r.Dimension, input)
		assert.Empty(t, r.Adjustments, input)
	}
}

func TestAnEmptySetThatNearlyHasAPointSuggestsATolerance(t *testing.T) {
	for input, note := range map[string]string{
		"x^2 + y^2 = 1, x + y = 1.414214": "use --tolerance 1e-5",
		"x^2 + y^2 = 1, x + y = 1.4143":   "use --tolerance 1e-4",
		"x^2 + y^2 = 1, x + y = 1.414314": "",
		"x^2 + y^2 = 1, x + y = 1.5":      "",
	} {
		r, err := pipeline.Dimension(t.Context(), system(t, input), pipeline.Options{})
		require.NoError(t, err)
		assert.Equal(t, -1, r.Dimension)
		if note == "" {
			assert.Empty(t, r.Notes, input)
		} else {
			assert.Contains(t, strings.Join(r.Notes, "\n"), note, input)
		}
	}
}
