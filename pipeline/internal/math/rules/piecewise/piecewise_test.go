package piecewise_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/rules/piecewise"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule/ruletest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func TestDefinitions(t *testing.T) {
	ruletest.Alone(t, piecewise.Definitions,
		ruletest.T("a graph", 3, "y = abs(x), z = max(y - 1, 0)", 1, 1),
		ruletest.T("a graph over a point", 4, "x^2 + y^2 <= 0, z = abs(x - 1), w = abs(z - y)", 0, 0),
		ruletest.T("each alternative has its own variable", 3, "x <= 1, y <= 1, z <= 1, x = 1 or y = 1 or z = 1", 2, 2),
		ruletest.T("a leading coefficient may vanish", 2, "x*y = 0 or x*y = 1, x = 0", -1, 2),
		ruletest.T("an alternative defines nothing", 2, "y = x or y > 1", -1, 2),
		ruletest.T("two choices share their variables", 2, "y = x or y = -x, y = x or y = 2*x", -1, 2),
	)
}

// The rule, when it is given the first turn on small degenerate sets, must agree with the search that has no use for it.
func TestDefinitionsAgreeWithSplitting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	term := func() string {
		return []string{"x", "y", "z", "-x", "0", "x*y", "y^2", "z - 1", "x - y", "-z^2"}[r.IntN(10)]
	}
	for range 60 {
		var lines []string
		for range 1 + r.IntN(3) {
			lines = append(lines, []string{
				fmt.Sprintf("%s = abs(%s)", term(), term()), fmt.Sprintf("%s = max(%s, %s)", term(), term(), term()),
				fmt.Sprintf("%s = %s or %s = %s", term(), term(), term(), term()), fmt.Sprintf("%s <= %s", term(), term()),
			}[r.IntN(4)])
		}
		text := strings.Join(lines, ", ")
		S := ruletest.Set(t, 3, text)
		want, err := search.Dimension(t.Context(), solvetest.Solver(t), S, nil)
		require.NoError(t, err)
		first := append([]search.Tactic{{Rule: *piecewise.Definitions, Cost: -20}}, search.Strategy[1:]...)
		got, err := search.Search(t.Context(), solvetest.Solver(t), S, append(search.Strategy[:1:1], first...), nil)
		require.NoError(t, err, text)
		require.Equal(t, want.Dimension, got.Dimension, text)
	}
}

func TestExplicit(t *testing.T) {
	set := func(format, rest string) semialgebraic.Set {
		for i := range 20 {
			rest += fmt.Sprintf(", "+format, i, i+1)
		}
		sys, _, err := parse.Read([]parse.Source{{Data: []byte(rest)}}, nil)
		require.NoError(t, err)
		return semialgebraic.Of(sys)
	}
	ruletest.Check(t, ruletest.T("squares", 40, "", 18, 18), set("%[2]d*x%[1]d = -3*y%[1]d^2", "x0 + x1 >= 0"), piecewise.Explicit)
	ruletest.Check(t, ruletest.T("each depends on the one before", 21, "", -1, 21), set("x%[2]d = x%[1]d^2", "x0 > 1"), piecewise.Explicit)
}
