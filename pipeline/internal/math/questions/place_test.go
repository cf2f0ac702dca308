package questions

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
)

func placed(t *testing.T, text, point string, place func(*syntax.Tree, syntax.Point) (job.Request, error)) job.Request {
	tree, _, err := parse.Tree([]parse.Source{{Data: []byte(text)}}, nil)
	require.NoError(t, err)
	p, err := parse.Point("", []byte(point), tree.Variables)
	require.NoError(t, err)
	req, err := place(tree, p)
	require.NoError(t, err)
	req.Method, req.Seed = job.Auto, 1
	return req
}

const (
	arm    = "cos(a) + cos(a+b) + cos(a+b+c) = 2, sin(a) + sin(a+b) + sin(a+b+c) = 0"
	limits = ", 0 <= b <= pi/3, 0 <= c <= pi/3"
	script = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)"
)

func TestAtExactPoints(t *testing.T) {
	// The sum has too many cases for choices, so each ite is a variable that jumps at x = 0.
	steps := "(+ (ite (> x 0) 1 0) (ite (> x 0) 2 0) (ite (> x 0) 3 0) (ite (> x 0) 4 0) (ite (> x 0) 5 0))"
	for _, c := range []struct {
		text, at string
		want     int
	}{
		{"x^2+y^2 = 1", "x=sqrt(2)/2,y=1/sqrt(2)", 1},
		{"x^2+y^2 = 1", "x=sqrt(2)/2,y=sqrt(2)/2+1e-100", -1},
		{"x^2+y^2 = 1, x^3+x*y^2 = x, y^2+x^2+z^3 = 1+z^3", "x=cos(pi/7),y=sin(pi/7),z=0", 2},
		{"z = x^2, y = x^3, x*y = z^2", "x=sqrt(2),y=2^(3/2),z=2", 1},
		{"(x^2-2)^2+y^2 = 0", "x=sqrt(2),y=0", 0},
		{"(x^2-2)^2 = y^2*(1+y)", "x=sqrt(2),y=0", 1},
		{"y^2 = (x^2-2)^2*(x^2-2-1e-9)", "x=sqrt(2),y=0", 0},
		{"x^2 = y^2*z", "x=0,y=0,z=-sqrt(2)", 1},
		{"x^2 = y^2*z", "x=0,y=0,z=sqrt(2)", 2},
		{"y^2 = (x^2-2)^2*(x+y^2)", "x=-sqrt(2),y=0", 0}, // the conjugate point is a node
		{"y^2 < (x^2-2)^3 or y = 0 and x^2 = 2", "x=sqrt(2),y=0", 2},
		{"y^2 < (x^2-2)^2*(x^2-2-1e-9) or y = 0 and x^2 = 2", "x=sqrt(2),y=0", 0},
		{"y = sqrt(2)*x, y^2 = 2*x^2", "x=0,y=0", 1},
		{arm, "a=-pi/3,b=pi/3,c=pi/3", 1},
		{arm + limits, "a=-pi/3,b=pi/3,c=pi/3", 0},
		{arm + limits, "a=-pi/3,b=7*pi/3,c=pi/3", -1},
		{arm, "a=1,b=1,c=1", -1},
		{"cos(a) <= 1, a >= pi/5, a <= pi/5 or a > pi", "a=pi/5", 0},
		{"-pi <= a <= pi, cos(a) < 0", "a=pi", 1},
		{"y = sqrt(x)", "x=0,y=0", 1},
		{"y = sqrt(x)", "x=-1,y=0", -1},
		{"y = sqrt(-x^2)", "x=0,y=0", 0},
		{"sqrt(1/x) > y or x = 0", "x=0,y=0", 2},
		{"sqrt(-1/x^2) > y or x = 0", "x=0,y=0", 1},
		{"x/x = 1, y = 0", "x=0,y=0", -1},
		{"abs(x) + abs(y) <= 0 or x*y > 1", "x=0,y=0", 0},
		{script + "(assert (or (= x 0) (= " + steps + " 15)))" + "(assert (= y y))", "x=0,y=0", 2},
		{script + "(assert (or (= x 0) (= " + steps + " 14)))" + "(assert (= y y))", "x=0,y=0", 1},
		{script + "(assert (ite p (= x y 0) (= x y)))", "x=0,y=0", 1},
	} {
		t.Run(c.text+" at "+c.at, func(t *testing.T) {
			a := answer(t, placed(t, c.text, c.at, lower.At))
			assert.Equal(t, c.want, a.Dimension)
			assert.Equal(t, c.want < 0, len(a.Notes) == 1)
		})
	}
}

func near(radius *big.Rat) func(*syntax.Tree, syntax.Point) (job.Request, error) {
	return func(tree *syntax.Tree, p syntax.Point) (job.Request, error) { return lower.Near(tree, p, radius) }
}

func TestNear(t *testing.T) {
	for _, c := range []struct {
		text, point string
		radius      *big.Rat
		want        int
	}{
		{"x^2+y^2 = 1", "x=0.7071,y=0.7071", nil, 1},
		{"x^2+y^2 = 1", "x=0.7071,y=0.7071", big.NewRat(1, 1e6), -1},
		{"x^2+y^2 = 1", "x=sqrt(2)/2,y=sqrt(2)/2", big.NewRat(1, 1e18), 1},
		{"x = 1", "x=1.5", big.NewRat(1, 2), -1}, // the box is open
		{"x = 1000.9, y = 0", "x=1000,y=0", nil, 0},
		{"x = 1000, y = 0.9", "x=1000,y=0", nil, -1},
		{"y = sqrt(x) + abs(x-2)/x", "x=2,y=1.4142", nil, 1},
		{arm, "a=-1.047,b=1.047,c=1.047", nil, 1},
		{arm + limits, "a=-1.047,b=1.047,c=1.047", nil, 0},
		{arm + limits, "a=-1.047,b=7.33,c=1.047", nil, -1},
		{"sin(a) = 0", "a=0.001", nil, -1},
		{"sin(a) = 0", "a=0.000999999", nil, 0},
		{"sin(a) = 1/3, a < -2*pi", "a=3", big.NewRat(13, 1), 0},
		{"sin(a) = 1/3, a < -2*pi", "a=3", big.NewRat(12, 1), -1},
	} {
		t.Run(c.text+" near "+c.point, func(t *testing.T) {
			assert.Equal(t, c.want, answer(t, placed(t, c.text, c.point, near(c.radius))).Dimension)
		})
	}
}

func TestNearDoesNotGuessAtItsEdge(t *testing.T) {
	a, err := Answer(t.Context(), workertest.Runner(t), placed(t, "cos(a-b) = 1", "a=1,b=2", near(big.NewRat(1, 2))), nil)
	require.NoError(t, err)
	assert.Contains(t, a.Refusal, "from -1 to 1")
}

func TestPointsAreInTheAuthorsVariables(t *testing.T) {
	for text, want := range map[string][]float64{
		arm + limits:                                        {-math.Pi / 3, math.Pi / 3, math.Pi / 3},
		"cos(a) = -1, -pi <= a < pi":                        {-math.Pi},
		"cos(a) = -1, -pi < a <= pi":                        {math.Pi},
		"cos(a/3) = 1, a != 0, 0 <= a < 7*pi":               {6 * math.Pi},
		"sin(a) = -1e-100, cos(a) > 0, 0 <= a <= 2*pi":      {2 * math.Pi},
		"x = sqrt(2), tan(a) = x, 3*pi < a < 4*pi, y = 1/x": {math.Sqrt2, 3*math.Pi + math.Atan(math.Sqrt2), 1 / math.Sqrt2},
		"cos(a) = 1/3, sin(a) > 0, 0 < a < pi, cos(a+b) = 1/3, sin(a+b) > 0, -pi < b < pi": {math.Acos(1. / 3), 0},
	} {
		sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, nil)
		require.NoError(t, err)
		point := answer(t, job.Request{System: sys, Method: job.Auto, Point: true, Digits: 15}).Point
		require.Len(t, point, len(want), text)
		for i, side := range point {
			low, _ := side.Low.Float64()
			high, _ := side.High.Float64()
			assert.InDeltaSlice(t, []float64{want[i], want[i]}, []float64{low, high}, 1e-14, text)
		}
	}
}
