package projection

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/logic"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	workertest.Main(m)
}

// read returns the set of a formula in some free variables.
func read(t require.TestingT, variables, text string) logic.Set {
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, slices.Collect(strings.FieldsSeq(variables)))
	require.NoError(t, err, text)
	return logic.Read(sys)
}

// within returns bounds that fail the test if they ever exclude a dimension.
func within(t require.TestingT, b *bounds, want int, about string) *bounds {
	b.report = func(lower, upper int, _ progress.Chance) {
		assert.True(t, lower <= want && want <= upper, "%d to %d, and not %d, for %s", lower, upper, want, about)
	}
	return b
}

var known = []struct {
	variables, text string
	want            int
}{
	// The largest component has the smallest image.
	{"x y", "exists z, w: x*z = 0 and y*z = 0 and x*w = 0 and y = x^2", 1},
	// The complex image is larger than the real one.
	{"x y", "exists u, v: u^2 + v^2 + (x^2 + y^2 - 1)^2 = 0", 1},
	{"x y", "exists u: x^2 + y^2 + u^2 = 0", 0},
	{"x", "exists u: u^2 + x^2 = -1", -1},
	// A graph, on which the other conditions leave only a thin part.
	{"x y", "exists u, v: x = u + v and y = u*v", 2},
	{"x y", "exists u, v: x = u + v and y = u*v and (u - v)^2 <= 0", 1},
	{"x y", "exists u, v: x = u + v and y = u*v and u^2 + v^2 <= 0", 0},
	{"x y", "exists u, v: x = u*v and y = u^2*v^2 and u > 0", 1},
	{"x y", "exists c, s: c^2 + s^2 = 1 and x = c^2 + s^2 and y = c^4 + 2*c^2*s^2 + s^4", 0},
	// An equation that is no definition, as its coefficient may vanish, or always does.
	{"x y", "exists u: u*x = u and u*y = 2*u", 2},
	{"x y", "exists u: u*x = u and u*y = 2*u and u != 0", 0},
	{"x", "exists u: u = 0 and u*x = 1", -1},
	// An image that is not closed.
	{"x", "exists u: x*u = 1 and x^2 <= 0", -1},
	{"x y", "exists u: x*u = y and x = 0", 0},
	// Several values, some irrational.
	{"x", "exists u, v: (x^3 - 2*x)^2 + (u*v - x)^2 <= 0", 0},
	// Universal quantifiers, and alternations.
	{"a b", "forall x: a*x^2 + b*x >= 0", 1},
	{"a b c", "forall x: a*x^2 + b*x + c > 0", 3},
	{"a b", "forall x: exists y: a*y = x + b", 2},
	{"a b", "forall x: exists y: y^2 = a*x + b", 1},
	{"a", "exists x: forall y: (y - a)^2 + x^2*y^2 > 0 and x = 0", -1},
	{"l", "forall e: e > 0 implies (exists d: d > 0 and (forall x: 0 < x and x < d implies (x^2 - l*x)^2 < e*x^2))", 0},
	// Products and unions.
	{"x y z", "(exists u: x = u^2), (forall v: v^2 + y*v >= 0)", 2},
	{"x y", "(exists u: x = u^2), (forall v: v^2 > 0)", -1},
	{"x y", "(forall u: x*u + y*u^3 = 0) or (exists v: v^2 + (x*y - 1)^2 <= 0)", 1},
}

func TestKnownSets(t *testing.T) {
	solver := solvetest.Solver(t)
	for _, c := range known {
		S := read(t, c.variables, c.text)
		b := within(t, newBounds(solver, S.N, nil), c.want, c.text)
		require.NoError(t, b.measure(t.Context(), S), c.text)
		assert.Equal(t, [2]int{c.want, c.want}, [2]int{b.lower, b.upper}, c.text)
		assert.NotEmpty(t, b.result().Proof, c.text)
	}
}

// alone runs each way but the covering by itself, for a while. It reports whether they found both bounds between them.
func alone(ctx context.Context, t require.TestingT, start func() *bounds, S logic.Set) (closed bool) {
	lower, upper := -1, S.N
	for k := range len(start().existential(S)) + 1 {
		b := start()
		_, _, err := budget.Within(ctx, budget.Second/4, func(ctx context.Context) (bool, error) {
			if k > 0 {
				return true, b.race(ctx, b.existential(S)[k-1])
			}
			M, exact := S.Matrix()
			g, err := graphOf(ctx, b.Solver, M, S.N)
			if err != nil {
				return false, err
			}
			if g.bound(b, exact); !exact {
				return true, nil
			}
			return true, g.fill(ctx, b)
		})
		require.NoError(t, err)
		lower, upper = max(lower, b.lower), min(upper, b.upper)
	}
	return lower == upper
}

func TestEachWayAloneOnKnownSets(t *testing.T) {
	solver := solvetest.Solver(t)
	for _, c := range known {
		S := read(t, c.variables, c.text)
		closed := alone(t.Context(), t, func() *bounds { return within(t, newBounds(solver, S.N, nil), c.want, c.text) }, S)
		assert.True(t, closed || strings.Contains(c.text, "forall") || c.want == 0, "no way but the covering settles %s", c.text)
	}
}

// projections draws sets in x, y, u and v from a few small polynomials, so that they are often degenerate.
var projections = rapid.Custom(func(t *rapid.T) string {
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	variable := func() string { return one("u", "v", "x", "y") }
	small := func() string {
		return "(" + one(variable(), variable()+"*"+variable(), variable()+"-"+variable()) + one("", "", "-1", "+"+variable()) + ")"
	}
	parts := []string{small(), small(), small(), "(" + variable() + "^2-2)"}
	atom := func() string {
		a, b := one(parts...), one(parts...)
		return one(a, a+"*"+b, a+"^2+"+b+"^2", one("x", "y")+"-"+a+"*"+b, a+"*"+variable()+"+"+b, "u^2+v^2-1") + one(" = 0", " = 0", " = 0", " <= 0", " > 0", " != 0")
	}
	text := "exists u, v: " + atom()
	for range rapid.IntRange(1, 3).Draw(t, "more") {
		text += " and " + one(atom(), atom(), atom(), "("+atom()+" or "+atom()+")")
	}
	return text
})

func TestEachWayAloneAgreesWithTheCovering(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		text := projections.Draw(t, "text")
		S := read(t, "x y", text)
		a, err := cells.Quantified(t.Context(), solver, S, func() (int, int) { return -1, S.N }, nil)
		require.NoError(t, err)
		alone(t.Context(), t, func() *bounds { return within(t, newBounds(solver, S.N, nil), a.Lower, text) }, S)
	})
}

// Range takes whichever way ends first.
func TestEachWayToARangeAgreesWithTheCovering(t *testing.T) {
	solver, finite := solvetest.Solver(t), 0
	q := sweep.Question{Solver: solver}
	same := func(t *rapid.T, want, got cells.Partition, text string) {
		require.Equal(t, want.Fibers, got.Fibers, text)
		for k, cut := range want.Cuts {
			require.True(t, cut.Exact().Equal(got.Cuts[k].Exact()), text)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		text := projections.Draw(t, "text")
		S := read(t, "x y", text).Onto([]int{0})
		want, err := sweep.ByCells(t.Context(), q, S, 0)
		require.NoError(t, err)
		got, err := Range(t.Context(), solver, S)
		require.NoError(t, err)
		same(t, want.Partition, got.Partition, text)
		M, _ := S.Matrix()
		got, _, err = budget.Within(t.Context(), budget.Second/4, func(ctx context.Context) (sweep.Result, error) { return fewValues(ctx, solver, M) })
		if require.NoError(t, err); got.Fibers != nil {
			same(t, want.Partition, got.Partition, text)
			finite += min(len(got.Cuts), 1)
		}
	})
	assert.Positive(t, finite)
}

// The first two joints of a closed chain have two freedoms, and a joint far from them adds one for its coordinate.
func TestTheNearestConditionsBoundTheImageOfALongChain(t *testing.T) {
	const bars = 25
	text := fmt.Sprintf("x0 = 0, y0 = 0, x%d = 1, y%[1]d = 0", bars)
	for i := range bars {
		text += fmt.Sprintf(", (x%d - x%d)^2 + (y%[1]d - y%[2]d)^2 = %d", i+1, i, 1+i%3)
	}
	S := read(t, "", text)
	var kept []int
	for _, name := range []string{"x1", "y1", "x2", "y2", "x12"} {
		kept = append(kept, slices.Index(S.Names, name))
	}
	result, _, err := budget.Within(t.Context(), 10*budget.Second, func(ctx context.Context) (search.Result, error) {
		return Dimension(ctx, solvetest.Solver(t), S.Onto(kept), func(int, int, progress.Chance) {})
	})
	require.NoError(t, err)
	assert.Equal(t, 3, result.Dimension)
	assert.Contains(t, strings.Join(result.Proof.Lines(), "\n"), "nearest")
}
