package questions

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/questions/constants"
	"realdim/pipeline/internal/wire/job"
)

func typedRequest(t *testing.T, text string) job.Request {
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, nil)
	require.NoError(t, err)
	return job.Request{System: sys, Method: job.Auto, Seed: 1, Digits: 20}
}

func TestConstantsKnownByEnclosures(t *testing.T) {
	for text, want := range map[string]int{
		"y = pi*x^2":                              1,
		"x^2 + y^2 < exp(-2)":                     2,
		"(x - pi)^2 + y^2 = 0":                    0,
		"x = pi, x = 3.14159265358979323846":      -1,
		"x^2 + pi*y^2 + exp(1) = 0":               -1,
		"x^2 + pi*y^2 = exp(1)*z^2":               2,
		"pi*x + y >= 0, pi*x + y <= 0":            1,
		"x^2 + y^2 = cos(0.3)^2 + sin(0.3)^2 - 1": 0,
		"y = sqrt(x - pi)":                        1,
		"x < pi, x^2 > 1":                         1,
		"x = 10^-5.697*10^-9.246":                 0,
		"x = log(2), y = 2^sqrt(2)":               0,
		// Limits, offsets and coupled angles.
		"0.8 <= a <= 0.8, x = cos(a)":                       0,
		"x = cos(a), a < 0.5 or a > 1":                      1,
		"x = cos(a) + cos(a + 0.3)":                         1,
		"cos(a) = cos(0.8), 0 <= a <= 0.8":                  0,
		"cos(a) = cos(0.8), 0 <= a < 0.8":                   -1,
		"0 <= a <= 0.8, sin(a) > 0.7174":                    -1,
		"0 <= a <= 0.8, sin(a) > 0.7173":                    1,
		"0 < a < pi/100000":                                 1,
		"0 < a < 1e-30, sin(a) > 0":                         1,
		"a = 2*b, 0 <= a <= 1, 0.6 <= b <= 3, x = cos(a)":   -1,
		"a = 2*b, 0 <= a <= pi, pi/2 <= b <= 3, x = cos(a)": 0,
		"a + b + c = pi, x = cos(a)*cos(b)*cos(c)":          2,
		"forall a: 0 <= a <= 0.8 implies cos(a) > 0.6967":   0,
		"forall a: 0 <= a <= 0.8 implies cos(a) > 0.6968":   -1,
		"exists a, b: a = 2*b and cos(a) = cos(b) + 3":      -1,
		// Algebraic constants of high degree, with and without a relation that the proxy cannot see.
		"10° <= a <= 37°, x = cos(a + 11°)":       1,
		"x = cos(1°), y = sin(1°), x^2 + y^2 = 1": 0,
		"x = 10^0.1, x^10 = 10":                   0,
		"x = 10^0.1, x^10 = 10 + 1e-200":          -1,
		"x = cos(10°), 2*x^2 - 1 = cos(20°)":      0,
	} {
		t.Run(text, func(t *testing.T) {
			a := answer(t, typedRequest(t, text))
			assert.Equal(t, want, a.Dimension)
			assert.Empty(t, a.Undecided+a.Refusal)
		})
	}
}

// The answer for any rounding of these constants would be wrong.
func TestAHiddenRelationGivesBounds(t *testing.T) {
	for text, truth := range map[string]int{
		"x = log(2) + log(3), x = log(6)":         0,
		"x^2 + y^2 <= log(2) + log(3) - log(6)":   0,
		"(log(2) + log(3) - log(6))*x = 0, y = 1": 1,
	} {
		var last job.Progress
		a, err := Answer(t.Context(), workertest.Runner(t), typedRequest(t, text), func(p job.Progress) { last = p })
		require.NoError(t, err)
		assert.Contains(t, a.Undecided, "log(2)", text)
		assert.True(t, last.Lower <= truth && truth <= last.Upper, "%s: %v", text, last)
	}
}

func TestPointsWithConstants(t *testing.T) {
	for text, want := range map[string][]float64{
		"x^2 = pi, x > 0":                                {math.Sqrt(math.Pi)},
		"sin(a + 0.3) = 1, 6 < a < 9":                    {2.5*math.Pi - 0.3},
		"a = 0.8, x = cos(a)":                            {0.8, math.Cos(0.8)},
		"a - 2*b = pi + 1, cos(b + 0.5) = -1, 0 < b < 4": {3 * math.Pi, math.Pi - 0.5},
	} {
		req := typedRequest(t, text)
		req.Point = true
		a := answer(t, req)
		require.Len(t, a.Point, len(want), text)
		for i, side := range a.Point {
			got, _ := side.Low.Float64()
			assert.InDelta(t, want[i], got, 1e-12, text)
		}
	}
}

func TestPlacesWithConstants(t *testing.T) {
	for _, c := range []struct {
		text, point string
		at, near    int
	}{
		{"y = pi*x^2", "x=0,y=0", 1, 1},
		{"y = pi*x^2", "x=1,y=3", -1, -1},
		{"x = cos(a), -0.35 <= a <= 0.9", "x=1,a=0", 1, 1},
		{"x = cos(a), -0.35 <= a <= 0.9", "x=1/2,a=pi/3", -1, -1},
		{"x = cos(a + 0.3)", "x=1/2,a=pi/3-0.3", 1, 1},
		{"x = cos(a), a = 2*b", "x=1,a=2*pi,b=pi", 1, 1},
		{"x = cos(a), a = 2*b", "x=1,a=0,b=pi", -1, -1},
	} {
		assert.Equal(t, c.at, answer(t, placed(t, c.text, c.point, lower.At)).Dimension, c)
		near := placed(t, c.text, c.point, func(tree *syntax.Tree, p syntax.Point) (job.Request, error) { return lower.Near(tree, p, nil) })
		assert.Equal(t, c.near, answer(t, near).Dimension, c)
	}
}

// No pose at multiples of π/12 is on a limit in radians, so both roundings have it or lack it as the formula does.
func TestLimitsInRadiansKeepTheSet(t *testing.T) {
	r := typist{rand.New(rand.NewPCG(5, 6))}
	limit := func() typedFormula {
		tenths, twelfths, sign := 2*r.IntN(80)-79, pick(r, 0, 0, 6, -12), pick(r, 1, -1)
		return typedFormula{fmt.Sprintf("a %s %d/10 + %d*pi/12", map[int]string{1: pick(r, ">", ">="), -1: pick(r, "<", "<=")}[sign], tenths, twelfths), func(p pose) int {
			return sign * cmp.Compare(float64(p.a-twelfths)*math.Pi/12, float64(tenths)/10)
		}}
	}
	counts := map[bool]int{}
	for range 120 {
		f, g, h := limit(), limit(), pick(r, limit(), r.arc())
		joint, combine := " and ", func(u, v int) int { return min(u, v) }
		if r.IntN(2) == 0 {
			joint, combine = " or ", func(u, v int) int { return max(u, v) }
		}
		text := f.text + joint + g.text + ", " + h.text + ", cos(a) < 2 or sin(b) < 2"
		holds := func(p pose) bool { return combine(f.at(p), g.at(p)) == 1 && h.at(p) == 1 }
		tree, _, err := parse.Tree([]parse.Source{{Data: []byte(text)}}, []string{"x,y,a,b"})
		require.NoError(t, err)
		whole, err := lower.Set(tree)
		require.NoError(t, err)
		for range 3 {
			p := pose{new(big.Rat), new(big.Rat), r.IntN(61) - 30, 0}
			point, _ := parse.Point("", []byte(p.String()), tree.Variables)
			at, err := lower.At(tree, point)
			require.NoError(t, err)
			counts[holds(p)]++
			for _, d := range []constants.Direction{constants.Inwards, constants.Outwards} {
				found := posesOver(t, constants.Rounded(whole, d, 64), nil, pointOfRequest(at, 6), p)
				require.True(t, !holds(p) || len(found) > 0, "%s loses %v", text, p)
				for _, q := range found {
					require.True(t, holds(q), "%s gains %v", text, q)
				}
			}
		}
	}
	assert.Greater(t, min(counts[true], counts[false]), 50)
}
