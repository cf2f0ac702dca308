package questions

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
)

// counting asks for the solutions, to 6 digits.
func counting(t *testing.T, variables, text string) job.Request {
	req := request(t, job.Auto, variables, text, "")
	req.Count, req.Solutions, req.Digits = true, true, 6
	return req
}

// listing writes each solution to three places, with an = before an exact value.
func listing(a job.Answer) string {
	if a.Count == nil {
		return "infinite"
	}
	var rows []string
	for _, box := range a.Solutions {
		var row []string
		for _, side := range box {
			if side.Low.Cmp(side.High) == 0 {
				row = append(row, "="+side.Low.RatString())
			} else {
				row = append(row, side.Low.FloatString(3))
			}
		}
		rows = append(rows, strings.Join(row, " "))
	}
	return fmt.Sprintf("%d: %s", a.Count, strings.Join(rows, ", "))
}

func TestSolutions(t *testing.T) {
	for _, c := range []struct{ why, variables, text, want string }{
		{"none", "x", "x^2 = -1", "0: "},
		{"a curve", "x,y", "x*y = 1", "infinite"},
		{"a variable that does not occur", "x,y", "x^2 = 1", "infinite"},
		{"a multiple root", "x", "x^3*(3*x-1)^2 = 0", "2: =0, =1/3"},
		{"ties are ordered by the next variable", "x,y", "y^2 = 1, x^2 = 2*y^2", "4: -1.414 =-1, -1.414 =1, 1.414 =-1, 1.414 =1"},
		{"alternatives share irrational points", "x,y", "(x^2 = 2 and y = x) or (x^2+y^2 = 4 and x*y = 2 and x > 0)", "2: -1.414 -1.414, 1.414 1.414"},
		{"factors share a point", "x,y", "x*y = 0, x^2+y^2 = x+y", "3: =0 =0, =0 =1, =1 =0"},
		{"the complex zeros are a curve", "x,y", "(x^2-2)^2 + (y-x)^4 = 0", "2: -1.414 -1.414, 1.414 1.414"},
		{"inequalities alone", "x,y", "x^2+y^2 <= 2, x*y >= 1", "2: =-1 =-1, =1 =1"},
		{"an inequality excludes a line", "x,y", "x*(x-1) = 0, x*(y^2-4) = 0, x != 0", "2: =1 =-2, =1 =2"},
		{"a root adds a variable", "x", "sqrt(x+2) = x", "1: =2"},
		{"a root is undefined in the other alternative", "x", "sqrt(x) = 2 or x = -1", "2: =-1, =4"},
		{"pieces meet at a kink", "x,y", "abs(x) + abs(y) = 1, max(x, y) = 1", "2: =0 =1, =1 =0"},
		{"an angle with no limits", "a", "cos(a) = 1/2", "2: -1.047, 1.047"},
		{"a double angle", "a", "sin(2*a) = 1", "2: -2.356, 0.785"},
		{"a half angle has a longer period", "a", "cos(a/2) = 0", "2: -3.142, 3.142"},
		{"both ends of a turn", "a", "cos(a) = -1, -pi <= a <= pi", "2: -3.142, 3.142"},
		{"one end of a turn", "a", "cos(a) = -1, -pi <= a < pi", "1: -3.142"},
		{"no end of a turn", "a", "sin(a) = 0, 0 < a < 2*pi", "1: 3.142"},
		{"turns and an arc", "a", "sin(a) = 1/2, pi/6 < a <= 25*pi/6", "4: 2.618, 6.807, 8.901, 13.090"},
		{"oblique limits", "a", "cos(a) = 1/3, -pi/5 < a <= 17*pi/7", "3: 1.231, 5.052, 7.514"},
		{"limits in alternatives", "a", "sin(a) = 0, 0 <= a <= 5*pi, a < pi or a > 3*pi", "3: =0, 12.566, 15.708"},
		{"one limit", "a", "cos(a) = 1/3, a >= 0", "infinite"},
		{"one limit where there is no point", "a,x", "x = cos(a), (a = pi/3 or (a > pi and x > 2))", "1: 1.047 =1/2"},
	} {
		assert.Equal(t, c.want, listing(answer(t, counting(t, c.variables, c.text))), c.why)
	}
}

func TestCloseSolutionsGetSeparateBoxes(t *testing.T) {
	boxes := answer(t, counting(t, "x", "(x^2-2)*(x^2-2-1e-60) = 0, x > 0")).Solutions
	require.Len(t, boxes, 2)
	assert.Negative(t, boxes[0][0].High.Cmp(boxes[1][0].Low))
}

func TestBlocksMultiplyWithoutAList(t *testing.T) {
	var variables, equations []string
	for i := range 70 {
		variables, equations = append(variables, fmt.Sprint("x", i)), append(equations, fmt.Sprintf("x%d^2 = %d", i, i+1))
	}
	req := counting(t, strings.Join(variables, ","), strings.Join(equations, ","))
	a, err := Answer(t.Context(), workertest.Runner(t), req, nil)
	require.NoError(t, err)
	assert.Contains(t, a.Refusal, "would have to be listed")
	req.Solutions = false
	assert.Equal(t, new(big.Int).Lsh(big.NewInt(1), 70), answer(t, req).Count)
}

// Each of eight circles meets the one before in two points, which no basis of the whole system would show soon.
func TestATriangularSystemIsCountedByStages(t *testing.T) {
	variables, text := "x0,y0", "x0 = 4, y0 = 3"
	for i := 1; i <= 8; i++ {
		variables += fmt.Sprintf(",x%d,y%d", i, i)
		text += fmt.Sprintf(", x%d^2+y%[1]d^2 = %d, (x%[1]d-x%[3]d)^2+(y%[1]d-y%[3]d)^2 = %d", i, 25+i, i-1, 7+2*i)
	}
	req := counting(t, variables, text)
	req.Solutions = false
	assert.Equal(t, big.NewInt(256), answer(t, req).Count)
}

func TestEveryMethodCounts(t *testing.T) {
	for method := range methods {
		req := counting(t, "x,y", "x^2+y^2 = 2, x*y = 1")
		req.Method = method
		assert.Equal(t, "2: =-1 =-1, =1 =1", listing(answer(t, req)), method)
	}
}

func TestLowerBoundsRiseToTheCount(t *testing.T) {
	req, bounds := counting(t, "x,y,z", "(x^3 = x or x^2 = 4*x), y^2 = 2, z^3 = 3*z"), []int64{}
	a, err := Answer(t.Context(), workertest.Runner(t), req, func(p job.Progress) {
		if p.Partial != nil {
			bounds = append(bounds, p.Partial.Count.Int64())
		}
	})
	require.NoError(t, err)
	bounds = slices.Compact(bounds)
	assert.Equal(t, big.NewInt(24), a.Count)
	assert.True(t, slices.IsSorted(bounds) && len(bounds) > 2 && slices.Max(bounds) == 24, bounds)
}

func TestTruthValuesDoNotCount(t *testing.T) {
	const script = `(declare-const p Bool) (declare-const q Bool) (declare-const t Real) (declare-const x Real)
		(assert (or p q)) (assert (=> p (> x 0))) (assert (= (* x x) t))`
	assert.Equal(t, "2: =1 =-1, =1 =1", listing(answer(t, counting(t, "t,x", script+"(assert (= t 1))"))))
	req := counting(t, "t,x", script)
	req.Solutions, req.Parameter = false, "t"
	assert.Equal(t, "0 [0.000: 1] 2", sweepTable(answer(t, req).Sweep))
}

func TestSolutionsOfAProjection(t *testing.T) {
	for text, want := range map[string]string{
		"x^2+y^2 = 2, y^2 = 1, z = 0": "2: =-1, =1",
		"x^2 = 2, y^2+z^2 = x":        "1: 1.414",
		"y^2+z^2 = x":                 "infinite",
	} {
		req := counting(t, "x,y,z", text)
		req.Onto = []int{0}
		assert.Equal(t, want, listing(answer(t, req)), text)
	}
}

// sweepTable writes the fibers, with each cut in brackets before its own.
func sweepTable(table job.Sweep) string {
	var parts []string
	for k, d := range table.Dimensions {
		value := fmt.Sprint(d)
		if d == job.Repeated {
			value = "…"
		} else if table.Counts != nil {
			value = strings.ReplaceAll(table.Counts[k].String(), "<nil>", "∞")
		}
		if k%2 == 1 {
			at := table.Cuts[k/2].Low.FloatString(3)
			if pi := table.Cuts[k/2].Pi; pi != nil {
				at = pi.RatString() + "π"
			}
			value = fmt.Sprintf("[%s: %s]", at, value)
		}
		parts = append(parts, value)
	}
	return strings.Join(parts, " ")
}

func TestCountsAlongAParameterWithAngles(t *testing.T) {
	for _, c := range []struct{ why, variables, text, want string }{
		{"one period", "t,x", "x^2 = 3*cos(t) - 1", "… [-1π: …] 0 [-1.231: 1] 2 [1.231: 1] 0 [1π: 0] …"},
		{"only the seam", "t,x", "x^2 + cos(t) = -1", "… [-1π: …] 0 [1π: 1] …"},
		{"a double angle", "t,x", "x^2 = sin(2*t)", "… [-1π: …] 2 [-1/2π: 1] 0 [0π: 1] 2 [1/2π: 1] 0 [1π: 1] …"},
		{"limits within a piece", "t,x", "x^2 = 2*sin(t) + 1, -pi/12 < t <= 7*pi/3", "0 [-1/12π: 0] 2 [7/6π: 1] 0 [11/6π: 1] 2 [7/3π: 2] 0"},
		{"a hole", "t,x", "x^2 = sin(t/2), 0 <= t < 2*pi, t != pi", "0 [0π: 1] 2 [1π: 0] 2 [2π: 0] 0"},
		{"a sum of angles", "t,b", "sin(t) + 2*sin(t+b) = 2, 0 <= t <= 2*pi", "0 [0π: 1] 2 [1π: 1] 0 [2π: 1] 0"},
		{"another angle winds", "t,a", "sin(a) = t, 0 <= a <= 3*pi", "0 [-1.000: 1] 2 [0.000: 4] 4 [1.000: 2] 0"},
	} {
		req := counting(t, c.variables, c.text)
		req.Solutions, req.Parameter = false, "t"
		assert.Equal(t, c.want, sweepTable(answer(t, req).Sweep), c.why)
	}
}

func TestRegions(t *testing.T) {
	for text, want := range map[string][]string{
		"x^2 + p*x + q = 0":  {"p^2 - 4*q < 0: 0", "p^2 - 4*q = 0: 1", "p^2 - 4*q > 0: 2"},
		"p*x = q":            {"p = 0 and q != 0: 0", "p != 0: 1", "p = 0 and q = 0: <nil>"},
		"x^3 = p + q":        {"true: 1"},
		"x = q, p^2 = 2":     {"p^2 != 2: 0", "p^2 = 2: 1"},
		"x = q, 3*p^3 > p^2": {"p <= 1/3: 0", "p > 1/3: 1"},
	} {
		req := counting(t, "p,q,x", text)
		req.Solutions, req.Parameters = false, []int{0, 1}
		var rows []string
		for _, r := range answer(t, req).Regions {
			rows = append(rows, fmt.Sprintf("%s: %v", r.Condition, r.Count))
		}
		assert.Equal(t, want, rows, text)
	}
}

func TestRequestsThatAreRefused(t *testing.T) {
	for _, c := range []struct {
		text       string
		parameters []int
		why        string
	}{
		{"x = cos(t), t > 0, y = 0", []int{0}, "two limits or none"},
		{"x = cos(t), 0 < t < 1000*pi, y = 0", []int{0}, "closer limits"},
		{"x = cos(t), y = 0", []int{0, 1}, "only alone"},
	} {
		req := request(t, job.Auto, "t,x,y", c.text, "")
		if req.Parameter = "t"; len(c.parameters) > 1 {
			req.Parameter, req.Parameters = "", c.parameters
		}
		a, err := Answer(t.Context(), workertest.Runner(t), req, nil)
		require.NoError(t, err)
		assert.Contains(t, a.Refusal, c.why)
	}
}

func TestBranchesLieOnTheSet(t *testing.T) {
	req := counting(t, "t,x", "(x^3-3*x-t)*((x-5)^2+(t-1)^2) = 0")
	req.Solutions, req.Parameter, req.Plot, req.Axes = false, "t", true, []int{0, 1}
	lines, points := 0, [][2]float64{}
	for _, shape := range answer(t, req).Sweep.Branches {
		if lines += shape.Dimension; shape.Dimension == 0 {
			points = append(points, shape.Points...)
			continue
		}
		for _, p := range shape.Points {
			assert.InDelta(t, p[0], p[1]*p[1]*p[1]-3*p[1], 1e-9)
		}
	}
	assert.Equal(t, 1+3+3+1, lines)
	assert.Contains(t, points, [2]float64{1, 5})
}

func TestShapesLieInTheirRegions(t *testing.T) {
	req := counting(t, "p,q,x", "x^2 + p^2 + q^2 = 1")
	req.Solutions, req.Parameters, req.Plot = false, []int{0, 1}, true
	a := answer(t, req)
	require.Len(t, a.Regions, 3)
	areas := make([]float64, 3)
	for r, region := range a.Regions {
		require.NotEmpty(t, region.Shapes)
		for _, shape := range region.Shapes {
			for k, p := range shape.Points {
				if next := shape.Points[(k+1)%len(shape.Points)]; shape.Dimension == 2 {
					areas[r] += (p[0]*next[1] - p[1]*next[0]) / 2
				} else {
					assert.InDelta(t, 1, p[0]*p[0]+p[1]*p[1], 1e-9)
				}
			}
		}
	}
	assert.InDelta(t, 3.14, areas[2], 0.02)
	assert.InEpsilon(t, (a.Window[0][1]-a.Window[0][0])*(a.Window[1][1]-a.Window[1][0]), areas[0]+areas[2], 0.01)
}
