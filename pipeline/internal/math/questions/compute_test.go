package questions

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func request(t *testing.T, method, variables, text, at string) job.Request {
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, strings.Split(variables, ","))
	require.NoError(t, err)
	req := job.Request{System: sys, Method: method, Seed: 1, Local: at != ""}
	for _, coordinate := range strings.Fields(at) {
		q, ok := new(big.Rat).SetString(coordinate)
		require.True(t, ok)
		req.At = append(req.At, q)
	}
	return req
}

// answer also checks that every bound on the way was true.
func answer(t *testing.T, req job.Request) job.Answer {
	var last job.Progress
	a, err := Answer(t.Context(), workertest.Runner(t), req, func(p job.Progress) { last = p })
	require.NoError(t, err)
	require.Equal(t, [2]int{a.Dimension, a.Dimension}, [2]int{last.Lower, last.Upper})
	return a
}

func TestInequalitiesAndLocalDimension(t *testing.T) {
	for _, c := range []struct {
		variables, text, at string
		want                int
	}{
		{"x,y", "x^2+y^2 <= 1", "", 2},
		{"x,y", "x^2+y^2 <= 0", "", 0},
		{"x,y", "x^2+y^2 < 0", "", -1},
		{"x,y", "x^2+y^2 <= 1, x >= 1", "", 0},
		{"x,y", "x*y = 0, x != 0, y != 0", "", -1},
		{"x,y,z", "x^2 = y^2*z, z < 0", "", 1},
		{"x", "0 >= 0, 1 > 0", "", 1},
		{"x", "x - x != 0", "", -1},
		{"x,y", "x^2 = 2, y^2 = 2, x >= y, x <= y, x < 0", "", 0},
		{"x,y,z", "x^2 = y^2*z", "0 0 -1", 1},
		{"x,y,z", "x^2 = y^2*z", "0 0 0", 2},
		{"x,y,z", "x^2 = y^2*z", "1 1 1", 2},
		{"x,y,z", "x^2 = y^2*z", "1 0 0", -1},
		{"x,y", "y^2 = x^2*(x-1)", "0 0", 0},
		{"x,y", "y^2 = x^2*(x-1)", "1 0", 1},
		{"x,y", "(x^2+y^2)*((x-1e-9)^2+y^2-1e-20) = 0", "0 0", 0},
		{"x,y", "y^2 = x^3, x <= 0, y < 1", "0 0", 0},
		{"x,y", "y^2 <= x^3", "0 0", 2},
		{"x,y", "x > 0", "0 0", -1},
	} {
		for method := range methods {
			t.Run(method+" "+c.text+" at "+c.at, func(t *testing.T) {
				require.Equal(t, c.want, answer(t, request(t, method, c.variables, c.text, c.at)).Dimension)
			})
		}
	}
}

func TestAMissedConstraintIsNamed(t *testing.T) {
	a := answer(t, request(t, job.Auto, "x,y", "x = y\nx^2 = 2", "1 1"))
	require.Equal(t, -1, a.Dimension)
	require.Contains(t, a.Notes[0], "equation 2")
}

func TestRationalCoordinatesAreExact(t *testing.T) {
	for method := range methods {
		req := request(t, method, "x,y,z", "x^2 = 2, (y + x)^2 = 2, 3*z^3 = 3*z^2*y^2/8 - z + y^2/8, y > 0", "")
		req.Point, req.Digits = true, 40
		box := answer(t, req).Point
		require.Equal(t, "-1.4142135623730950488016887242096980785697", box[0].Low.FloatString(40))
		require.Equal(t, box[0].Low.FloatString(40), box[0].High.FloatString(40))
		require.NotZero(t, box[1].Low.Cmp(box[1].High))
		require.Equal(t, []string{"1", "1"}, []string{box[2].Low.RatString(), box[2].High.RatString()})
	}
}

func TestATinyCoordinateIsNotTakenForZero(t *testing.T) {
	req := request(t, job.Auto, "x,y", "10^300*y^2 = 2, x = y^21", "")
	req.Point, req.Digits = true, 5
	x := answer(t, req).Point[0]
	require.Equal(t, 1, x.Low.Sign()*x.High.Sign())
	require.NotZero(t, x.Low.Cmp(x.High))
}

func TestWhatAnAnswerRestsOn(t *testing.T) {
	require.Empty(t, answer(t, request(t, job.Auto, "x,y,z", "x^2+y^2", "")).RestsOn)
	require.Equal(t, []string{job.RandomPrimes}, answer(t, request(t, job.LasVegas, "x,y", "x*y-1", "")).RestsOn)
	require.Equal(t, []string{job.RandomPrimes, job.GenericChoices}, answer(t, request(t, job.Fibers, "x,y", "x*y-1", "")).RestsOn)
}

func TestSingularAndOverdeterminedPoses(t *testing.T) {
	const fiveBar = "x^2+y^2 = 4, (x-u)^2+(y-v)^2 = 16, (u-p)^2+(v-q)^2 = 36, (p-5)^2+q^2 = 9"
	const kuramoto = "x*v-y*u+x*q-y*p = y, y*u-x*v+u*q-v*p = v, y*p-x*q+v*p-u*q = q, x^2+y^2 = 1, u^2+v^2 = 1, p^2+q^2 = 1"
	for _, c := range []struct {
		why, text, at string
		want          int
	}{
		{"a five-bar laid flat still moves", fiveBar, "-2 0 2 0 8 0", 2},
		{"a stretched chain does not", "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = 1, (u-p)^2+(v-q)^2 = 1, (p-4)^2+q^2 = 1", "1 0 2 0 3 0", 0},
		{"oscillators in phase", kuramoto, "1 0 1 0 1 0", 0},
		{"two antipodal pairs", kuramoto, "0 1 0 -1 -1 0", 1},
		{"where two such motions cross", kuramoto, "-1 0 -1 0 1 0", 1},
	} {
		require.Equal(t, c.want, answer(t, request(t, job.Auto, "x,y,u,v,p,q", c.text, c.at)).Dimension, c.why)
	}
}

func TestAPointHasShortValuesAndNoAddedVariable(t *testing.T) {
	req := request(t, job.Auto, "x,y,z", "y = x^2*z, x*y = z^2, y^2 = x*z^3, x > 0, z > 0", "")
	req.Point, req.Digits = true, 5
	a := answer(t, req)
	require.Equal(t, 1, a.Dimension)
	require.Len(t, a.Point, 3)
	for _, side := range a.Point {
		require.Less(t, side.Low.Denom().BitLen(), 64)
	}
}

func TestBoundsThatMeetEndTheSearch(t *testing.T) {
	// The root is a variable too, so the search's own upper bound starts at 3.
	for _, method := range []string{job.Auto, job.Fibers} {
		a := answer(t, request(t, method, "x,y", "sqrt(x) < y", ""))
		require.Equal(t, 2, a.Dimension, method)
		require.Equal(t, "that is the number of variables, so it is no more", a.Explanation[len(a.Explanation)-1], method)
	}
}
