package proof

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func read(t *testing.T, text string) system.System {
	t.Helper()
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, nil)
	require.NoError(t, err)
	return sys
}

// lines repeats a pattern with 1, …, n for #, and the number before for @.
func lines(n int, pattern string) string {
	var all []string
	for i := 1; i <= n; i++ {
		all = append(all, strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i-1)).Replace(pattern))
	}
	return strings.Join(all, "\n")
}

// byRule returns a tree in which only the named rule has bounded the whole set by d, and a draft that knows the set.
func byRule(t *testing.T, name, text string, d int) (*search.Tree, *draft.Draft) {
	t.Helper()
	S, solver := semialgebraic.Of(read(t, text)), solvetest.Solver(t)
	rules := rulesWith(func(r *rule.Rule, atRoot bool, _ *rule.Step) bool { return !atRoot || r.Name == name })
	result, _, _ := budget.Within(t.Context(), 20*budget.Second, func(ctx context.Context) (search.Result, error) {
		result, _ := search.Between(ctx, solver, S, rules, d, S.N(), nil)
		return result, nil
	})
	require.LessOrEqual(t, result.Tree.Upper, d, "the rule does not give the bound")
	D := draft.New(t.Context(), solver, new(draft.Table), S.N())
	D.Assume(S.Clause)
	return result.Tree, D
}

// verdict checks the steps of a draft as the upper bound d of S.
func verdict(D *draft.Draft, S semialgebraic.Set, d int) (certificate.Verdict, error) {
	c := certificate.Certificate{Dimension: d, System: certificate.System{Variables: S.Names, Clause: D.Clause(S.Clause)}, Steps: asserting(d)}
	c.Steps.Upper = D.Steps
	c = D.Compact(c)
	return c.Check(certificate.MostWork)
}

const dyads = `x1^2+y1^2 = 5, (x1-2)^2+y1^2 = 5, x2^2+y2^2 = 5, (x2-2)^2+y2^2 = 5, (x3-x1)^2+(y3-y1)^2 = 9, (x3-x2)^2+(y3-y2)^2 = `

// No other step can stand in here, as it can in a whole certificate.
func TestEachRuleWritesItsOwnStep(t *testing.T) {
	for _, c := range []struct {
		rule, text string
		d          int
		writes     string
	}{
		{"normalize", "(x^2+y^2-1)^2*y, x^3+z, x^3+y*z", 0, "identity"},
		{"signs_of_factors", "x*y >= 0, x > 0, y <= 0", 1, "identity"},
		{"signs_of_factors", "u*x^3*y >= 0, u > 0, x*y+1 <= 0", -1, "identity"},
		{"free_variables", "x^2+y^2 <= 0, z = z", 1, "tower"},
		{"blocks", "x^2+y^2 <= 0, z^2 = 2 or z = 3", 0, "cases"},
		{"graph", "x+y = 1, 2*y-z = 3, (x-1)^2+w^2 <= 0", 0, "cover"},
		{"graph", "z = x*y, z^2+(x-1)^2 <= 0", 0, "cover"},
		{"polyhedron", "x >= 0, y >= 0, x+y <= 0, z > 0", 1, "identity"},
		{"combination", "x^2+y^2 <= 1, x >= 1", 0, "identity"},
		{"intervals", "x^2+y^2 <= 1, x*y >= 2", -1, "range"},
		{"intervals", "x^2+y^2 <= 1, x >= 1", 0, "range"},
		{"hypersurface", "(x-y)^2+(z-1)^2", 1, "identity"},
		{"hypersurface", "x^4*y^2+x^2*y^4-3*x^2*y^2+1", 0, "leading"},
		{"kept_signs", "(x-y)^2+(z-1)^2, x*y-2", 0, "identity"},
		{"complex_dimension", "x*y-z^2, x*z-y, x*y*z-1", 0, "leading"},
		{"saturation", "x*y, x*z, x != 0", 1, "leading"},
		{"finite", "x^2+x*y+2, y^2-x*y-1+x^2", -1, "identity"},
		{"factors", "(x^2+y^2)*(z^2+1), x*z+y*z^3", 1, "split"},
		{"faces", "x^2+y^2 <= 1, x+y >= 2", -1, "split"},
		{"cells", "x^2+y^2 < 1, x*y > 1", -1, "cylinder"},
		{"cells", "x^2+y^2 <= 1, x*y >= 1", -1, "cylinder"},
		{"cells", "x^2+y^2 <= 2, x*y >= 1", 0, "cylinder"},
		{"peel", dyads + "8", 0, "tower"},
		{"peel", dyads + "9", 1, "tower"},
		{"peel", "x1^2+y1^2 = 4, (x2-x1)^2+(y2-y1)^2 = 4, (x3-x2)^2+(y3-y2)^2 = 4, (x3-2)^2+y3^2 = 4", 2, "tower"},
		{"peel", "a*x^2+b*x+c, a*b = u, b*c = v, x*u+v = a", 2, "tower"},
		{"jacobian_rank", "a*g+b*h+c*i = 3, a*j+b*k+c*l = 1, d*g+e*h+f*i = 1, d*j+e*k+f*l = 2", 8, "rank"},
		{"jacobian_rank", lines(6, "t*x#, t*x#^2"), 6, "leading"},
	} {
		t.Run(c.rule, func(t *testing.T) {
			T, D := byRule(t, c.rule, c.text, c.d)
			b := T.Branches[slices.IndexFunc(T.Branches, func(b search.Branch) bool { return b.Upper <= c.d })]
			require.True(t, write(D, T.Set, b, c.d), c.text)
			v, err := verdict(D, T.Set, c.d)
			require.NoError(t, err, c.text)
			assert.Equal(t, c.d, v.Upper, c.text)
			steps, err := json.Marshal(D.Steps)
			require.NoError(t, err)
			assert.Contains(t, string(steps), `"`+c.writes+`"`, c.text)
		})
	}
}

func TestATrustedStepIsReplacedOrElseAsserted(t *testing.T) {
	const text = "x > 0, y > 0, x*y >= 1, x+y <= 2"
	T, D := byRule(t, "means", text, 0)
	require.True(t, upper(D, T, 0))
	v, err := verdict(D, T.Set, 0)
	require.NoError(t, err)
	assert.Equal(t, 0, v.Upper)

	T, D = byRule(t, "means", text, 0)
	spent, cancel := context.WithCancel(t.Context())
	cancel()
	D.Ctx = spent
	require.False(t, upper(D, T, 0))
	D.Lenient = true
	require.True(t, upper(D, T, 0))
	v, err = verdict(D, T.Set, 0)
	require.NoError(t, err)
	assert.Equal(t, 2, v.Upper)
	assert.Contains(t, v.Asserted, `upper[0].assert: the bound 0, by "means"`)
}

// certify returns the certificate of a system, which is verified.
func certify(t *testing.T, text string, want int) []byte {
	t.Helper()
	sys, solver := read(t, text), solvetest.Solver(t)
	result, err := search.Dimension(t.Context(), solver, semialgebraic.Of(sys), nil)
	require.NoError(t, err)
	data, notes, err := Write(t.Context(), solver, job.Request{System: sys}, result)
	require.NoError(t, err)
	require.Empty(t, notes)
	c, err := certificate.Read(data)
	require.NoError(t, err)
	require.NoError(t, c.About(sys))
	v, err := c.Check(certificate.MostWork)
	require.NoError(t, err)
	require.Equal(t, certificate.Verdict{Lower: want, Upper: want}, v)
	return data
}

func TestWholeCertificatesAreVerified(t *testing.T) {
	for why, c := range map[string]struct {
		text string
		d    int
	}{
		"a dropped condition vanishes at the point": {"x > 0, y^2 >= 0", 2},
		"one that is a sum of squares":              {"x^2+(x-y)^2+z^2 >= 0, z^2 < 1", 3},
		"a product of choices":                      {lines(10, "x# = 0 or x# = 1"), 0},
		"and a free variable":                       {lines(20, "x# = 0 or x# = 1") + "\ny = y", 1},
		"choices that rule each other out":          {"x0 = 1\n" + lines(20, "x# = x@ or x#^2 < 0") + "\nx20 < 0", -1},
		"a choice that ties two blocks":             {"x^2 = 2 or y^2 < 0, y^2 = 3", 0},
		"a high degree":                             {"x^1000 - 3*x + 1 = 0", 0},
		"a long chain":                              {"x0 = 0, y0 = 0\n" + lines(1000, "(x#-x@)^2 + (y#-y@)^2 = 1"), 1000},
		"more equations than the codimension":       {"a*e-b*d, a*f-c*d, b*f-c*e", 4},
		"an ideal that is not radical":              {"(x^2-2)^2, (y-x)^2*(y^2+1), (y-x)^3", 0},
	} {
		t.Run(why, func(t *testing.T) { certify(t, c.text, c.d) })
	}
}

func TestASeedRepeatsACertificate(t *testing.T) {
	for text, d := range map[string]int{"x > 0, y > 0, z > 0, x*y*z >= 1, x+y+z <= 3": 0, "x^4*y^2+x^2*y^4-3*x^2*y^2+1": 0, dyads + "9": 1} {
		assert.Equal(t, string(certify(t, text, d)), string(certify(t, text, d)), text)
	}
}
