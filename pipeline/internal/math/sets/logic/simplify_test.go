package logic_test

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/sets/logic"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "150", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	workertest.Main(m)
}

func read(t require.TestingT, text string) logic.Set {
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, []string{"a", "b"})
	require.NoError(t, err, text)
	return logic.Read(sys)
}

func TestWhichQuantifiersGo(t *testing.T) {
	for _, c := range []struct {
		text                   string
		simplified, eliminated bool // whether none is left
	}{
		{"exists x: x = a + b and x^2 < a", true, true},
		{"forall x: a*x != 1 or x > b", true, true},
		{"exists x, y: x*y*a + b != 0", true, true},
		{"exists x: a*x = b and (x != 1 or a > 0)", false, true},
		{"exists x: (x = a or x = b) and x^2 < 2", false, true},
		{"exists x: x^2 + a^2 <= 0 and x + b > 0", true, true},
		{"exists x: x^3 + a*x = b and x^2 < a", false, false},
	} {
		S, err := read(t, c.text).Simplified(t.Context())
		require.NoError(t, err)
		assert.Equal(t, c.simplified, !S.IsQuantified(), c.text)
		S, err = S.Eliminated(t.Context())
		require.NoError(t, err)
		assert.Equal(t, c.eliminated, !S.IsQuantified(), c.text)
	}
}

func TestAMatrixIsExactOnlyIfItsProjectionIsTheSet(t *testing.T) {
	_, exact := read(t, "(exists x: x^2 = a), (exists y: y^2 = b or (exists z: z^2 = y))").Matrix()
	assert.True(t, exact)
	M, exact := read(t, "a > 0, (forall x: x^2 > b)").Matrix()
	assert.False(t, exact)
	assert.Len(t, M.Inequalities, 1)
	// Two quantifiers side by side may choose different values for one variable.
	S := read(t, "exists x: x^2 = a")
	_, exact = S.Where(logic.And(S.Formula, S.Formula)).Matrix()
	assert.False(t, exact)
}

// formula draws one in which the same few polynomials recur, with squares, products and coefficients that may vanish.
func formula(t *rapid.T, variables []string, depth int) string {
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	small := func() string {
		x := one(variables[len(variables)-1], one(variables...))
		return "(" + one(x, x, x+"-1", x+"+"+one(variables...), x+"*"+one(variables...)+"-"+one(one(variables...), "1"), x+"^2-2") + ")"
	}
	switch kind := rapid.IntRange(0, 9).Draw(t, "kind"); {
	case depth > 0 && kind < 4 && len(variables) < 4:
		x := fmt.Sprintf("x%d", len(variables))
		return fmt.Sprintf("(%s %s: %s)", one("exists", "forall"), x, formula(t, append(variables[:len(variables):len(variables)], x), depth))
	case depth > 0:
		parts := make([]string, rapid.IntRange(2, 3).Draw(t, "parts"))
		for k := range parts {
			parts[k] = formula(t, variables, depth-1-k%2)
		}
		return "(" + strings.Join(parts, one(" and ", " or ")) + ")"
	}
	return one(small(), small(), small()+"*"+small(), small()+"^2*"+small(), small()+"^2+"+small()+"^2") + one(" = 0", " != 0", " = 0", " != 0", " > 0", " >= 0", " < 0", " <= 0")
}

func TestSimplificationKeepsEveryPoint(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		text := formula(t, []string{"a", "b"}, 2)
		S := read(t, text)
		for _, rewrite := range []func(logic.Set, context.Context) (logic.Set, error){logic.Set.Simplified, logic.Set.Eliminated} {
			T, err := rewrite(S, t.Context())
			require.NoError(t, err)
			differ := S.Where(logic.Or(logic.And(S.Formula, T.Not()), logic.And(T.Formula, S.Not())))
			a, err := cells.Quantified(t.Context(), solver, differ, func() (int, int) { return -1, S.N }, nil)
			require.NoError(t, err)
			require.Equal(t, -1, a.Upper, text)
		}
	})
}
