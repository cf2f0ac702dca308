package questions

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/job"
)

func onto(t *testing.T, variables, text, kept, at string) job.Request {
	req := request(t, job.Auto, variables, text, at)
	for _, name := range strings.Fields(kept) {
		req.Onto = append(req.Onto, slices.Index(req.System.Names(), name))
	}
	return req
}

func TestProjectionsOfSetsAndGerms(t *testing.T) {
	for _, c := range []struct {
		variables, text, kept, at string
		want                      int
	}{
		// An angle is kept, although no circle is its own.
		{"a,b,x", "x = cos(a) + cos(a + b), sin(a) = sin(a + b), cos(a) = cos(a + b)", "b", "", 0},
		{"a,b,x", "x = cos(a) + cos(a + b), sin(a) = sin(a + b), cos(a) = cos(a + b)", "b x", "", 1},
		{"a,b,x", "x = cos(a) + cos(a + b)", "a b x", "", 2},
		// The variable of a root is neither kept nor counted.
		{"x,y,z", "y = sqrt(x), z = sqrt(-x)", "z", "", 0},
		{"x,y,z", "y = abs(x)", "y x", "", 1},
		// The image of a germ is not the germ of the image.
		{"x,y,z", "x*z = 0, y = 0", "x y", "0 0 1", 0},
		{"x,y,z", "x*z = 0, y = 0", "x y", "0 0 0", 1},
		{"x,y,z", "x*z = 0, y = 0", "x y", "1 0 1", -1},
		// The projection has no rank at the point, but has one beside it.
		{"x,u,v", "x = u^2 + v^2", "x", "0 0 0", 1},
		{"x,u,v", "x^3 + x = u^4 + v^4", "x", "0 0 0", 1},
		{"x,y,u", "x^3 + x = u^2, y^3 + y = u^4", "x y", "0 0 0", 1},
		{"x,u,v", "x = u^2 + v^2, x <= 0", "x", "0 0 0", 0},
		{"x,y,z", "x^2 = y^2*z", "x y", "0 0 -1", 0},
		{"x,y,z", "x^2 = y^2*z", "x y", "0 0 0", 2},
		// The point has an irrational lift.
		{"x,y,z", "y*(z - sqrt(x)) = 0, x >= 2", "x z", "2 0 1", 2},
		{"x,y,z", "(z^2 + (y - 1)^2)*sqrt(x) <= 0", "y z", "2 1 0", 0},
		// Quantifiers, with and without a projection.
		{"a,b", "forall x: a*x^2 + b*x >= 0", "", "0 0", 1},
		{"a,b", "forall x: a*x^2 + b*x >= 0", "", "0 1", -1},
		{"a,b", "forall x: a*x^2 + b*x >= 0", "b", "", 0},
		{"a,b", "exists x: b^2 + x^2 = a^2*(a - 1)", "", "0 0", 0},
		{"a,b", "exists x: b^2 + x^2 = a^2*(a - 1)", "b", "1 0", 1},
		{"a,b", "a > 0 or (exists x: x^2 = -a^2 - (b - 1)^2)", "", "0 0", -1},
	} {
		assert.Equal(t, c.want, answer(t, onto(t, c.variables, c.text, c.kept, c.at)).Dimension, "%+v", c)
	}
}

func TestAPointOfASetWithQuantifiersHasItsFreeVariables(t *testing.T) {
	for _, text := range []string{
		"exists x: a = x^2 and x^4 = 2, b = 1",
		"(forall x: 2*x^2 + 2*a*x + b >= 0), (exists y: 2*y^2 + 2*a*y + 1 = 0), a > 0, b = 1",
	} {
		req := onto(t, "a,b", text, "", "")
		req.Point, req.Digits = true, 10
		point := answer(t, req).Point
		require.Len(t, point, 2, text)
		assert.Equal(t, []string{"1.414213562", "1"}, []string{point[0].Low.FloatString(9), point[1].High.RatString()}, text)
	}
}

// line writes a range as its parts, with − for those outside, and its cuts to two places.
func line(r job.Range) string {
	text := r.Name + ":"
	for k, d := range r.Dimensions {
		if k%2 == 1 {
			text += " " + r.Cuts[k/2].Low.FloatString(2)
		} else {
			text += " "
		}
		text += map[int]string{0: "+", -1: "-", job.Repeated: "~"}[d]
	}
	return text
}

func TestRanges(t *testing.T) {
	for _, c := range []struct{ variables, text, kept, want string }{
		{"x,y", "x^2 + y^2 < 0", "", ""},
		{"x,y,z", "x^2 = 2, x > 0, x*y*z = 1", "", "x: - 1.41+ -; y: + 0.00- +; z: + 0.00- +"},
		{"x,y,z", "x^2 + y^2 <= 1, x > 0", "z x", "z: +; x: - 0.00- + 1.00+ -"},
		// Only one of two conjugates is taken, and the complex image is the whole line.
		{"x,u,v", "(x^3 - 2*x)^2 + (u^2 + v^2 - x)^2 = 0", "x", "x: - 0.00+ - 1.41+ -"},
		{"a,b", "forall x: a*x^2 + b*x >= 0", "", "a: - 0.00+ +; b: - 0.00+ -"},
		{"a,x", "x = 2*cos(a), x >= 1", "", "a: ~ -3.14~ - -1.05+ + 1.05+ - 3.14- ~; x: - 1.00+ + 2.00+ -"},
		{"a", "exists x: x^2 = -cos(a)", "", "cos(a): - -1.00+ + 0.00+ -; sin(a): - -1.00+ + 1.00+ -"},
	} {
		req := onto(t, c.variables, c.text, c.kept, "")
		req.Ranges, req.Digits = true, 8
		var lines []string
		for _, r := range answer(t, req).Ranges {
			lines = append(lines, line(r))
		}
		assert.Equal(t, c.want, strings.Join(lines, "; "), c.text)
	}
}

func TestAStoppedRunHasTheEasyRanges(t *testing.T) {
	var names, powers []string
	for i := range 6 {
		names, powers = append(names, fmt.Sprintf("x%d", i)), append(powers, fmt.Sprintf("x%d^6 + x%d^5*x%d", i, (i+1)%6, (i+3)%6))
	}
	req := onto(t, strings.Join(names, ",")+",y", "y = 3, 2*("+strings.Join(powers, " + ")+") + x0^6 + x1*x2*x4 = 1", "x0 y", "")
	req.Ranges, req.Digits, req.Work = true, 8, budget.Second/2
	var last job.Progress
	a, err := Serve(t.Context(), workertest.Runner(t), req, func(p job.Progress) { last = p })
	require.NoError(t, err)
	require.True(t, a.Exhausted)
	require.Len(t, last.Partial.Ranges, 1)
	assert.Equal(t, "y: - 3.00+ -", line(last.Partial.Ranges[0]))
	assert.False(t, last.Partial.Settled)
}

func TestWhatCannotServeAProjectionIsRefused(t *testing.T) {
	for name, change := range map[string]func(*job.Request){
		"fibers":      func(req *job.Request) { req.Method = job.Fibers },
		"las-vegas":   func(req *job.Request) { req.Method = job.LasVegas },
		"certificate": func(req *job.Request) { req.Certificate = true },
		"--ranges":    func(req *job.Request) { req.Ranges, req.Count = true, true },
	} {
		for _, req := range []job.Request{onto(t, "x,y", "x = y^2", "x", ""), onto(t, "x", "exists y: x = y^2", "", "")} {
			change(&req)
			a, err := Answer(t.Context(), workertest.Runner(t), req, nil)
			require.NoError(t, err)
			assert.Contains(t, a.Refusal, name)
		}
	}
}

func TestTheAnswerIsHandedOverBeforeItsPicture(t *testing.T) {
	req := onto(t, "x,y,z", "x = z^2, y = z^3", "x y", "")
	req.Plot, req.Axes, req.Point, req.Digits = true, req.Onto, true, 5
	var early *job.Answer
	a, err := Answer(t.Context(), workertest.Runner(t), req, func(p job.Progress) { early = p.Partial })
	require.NoError(t, err)
	require.True(t, early.Settled)
	assert.Equal(t, []any{1, a.Point}, []any{early.Dimension, early.Point})
	assert.Empty(t, early.Picture.Points)
	require.Greater(t, len(a.Picture.Points), 100)
	for _, p := range a.Picture.Points {
		assert.InDelta(t, p[0]*p[0]*p[0], p[1]*p[1], 1e-6*(1+p[1]*p[1]))
	}
}
