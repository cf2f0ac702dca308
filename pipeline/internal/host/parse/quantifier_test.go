package parse

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/wire/system"
)

func assertReads(t *testing.T, want string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if s, _, err := readFile(text); assert.NoError(t, err, text) {
			assert.Equal(t, want, show(s), text)
		}
	}
}

func assertRefused(t *testing.T, causes map[string]string) {
	t.Helper()
	for text, cause := range causes {
		_, _, err := readFile(text)
		assert.ErrorContains(t, err, cause, text)
	}
}

func TestQuantifiersInEverySpelling(t *testing.T) {
	assertReads(t, "x: ∃t,u[x-t*u; t>0]",
		"exists t, u: x = t*u and t > 0", "∃t u: (x = t*u, t > 0)", "exists t, u in R:\n  x = t*u &&\n  t > 0",
		"Exists[{t, u},\n  Element[t | u, Reals],\n  x == t u\n  && t > 0]", "Exists[{t, u}, x == t*u, t > 0]", "exists([t, u], x = t*u and t > 0)",
		"Resolve[Exists[{t, u}, t ∈ Reals && u \\[Element] Reals, x == t u && t > 0], Reals]", "not forall t, u: x = t*u implies t <= 0",
		"(declare-const x Real) (assert (exists ((t Real) (u Real)) (and (= x (* t u)) (> t 0)))) (apply qe)")
	assertReads(t, "x: ∀t[[-t>=0 | -x+t>0]]",
		"forall t: t > 0 implies t > x", "∀ t: t > 0 => t > x", "ForAll[t, t > 0, t > x]", "ForAll[t, Implies[t > 0, t > x]]", "not exists t: t > 0 and not t > x")
	assertReads(t, ": ∀x[∃y[-x+y>0]]", "forall x: exists y: y > x", "(assert (not (exists ((x Real)) (forall ((y Real)) (not (> y x))))))")
}

func TestABoundNameHidesAFreeOne(t *testing.T) {
	s, _, err := readFile("x > 0, Exists[x, x > 0 && x < y], x < 1")
	require.NoError(t, err)
	assert.Equal(t, []string{"x", "y"}, s.Variables)
	assert.EqualValues(t, 2, s.Quantifiers[0].Body.Constraints[0].Polynomial[0].Powers[0].Variable)
	assert.EqualValues(t, 0, s.Constraints[1].Polynomial[0].Powers[0].Variable)
}

func TestTheWordsOfQuantifiersAreStillNames(t *testing.T) {
	assertReads(t, "exists,forall,implies: exists+forall-implies; exists*forall>0", "exists + forall = implies\nexists*forall > 0")
	s, _, err := readFile("exists x > 0, forall(x + 1) = 2", "exists,forall,x")
	require.NoError(t, err)
	assert.Equal(t, "exists,forall,x: exists*x>0; forall*x+forall-2", show(s))
}

func TestDefinitionsJoinTheInnermostQuantifierThatTheyDependOn(t *testing.T) {
	s, _, err := readFile("forall t: exists u: sqrt(x) + sqrt(t) > cos(u)")
	require.NoError(t, err)
	names := func(q system.Quantifier) (names []string) {
		for _, i := range q.Variables {
			names = append(names, s.Bound[i-len(s.Variables)])
		}
		return names
	}
	assert.Equal(t, []string{"x", "sqrt(x)"}, s.Variables)
	assert.Equal(t, []string{"t", "sqrt(t)"}, names(s.Quantifiers[0]))
	alternatives := s.Quantifiers[0].Body.Choices[0]
	assert.Equal(t, []string{"cos(u)", "sin(u)"}, names(alternatives[len(alternatives)-1].Quantifiers[0]))
}

func TestDoubtfulQuantifiersAreRefused(t *testing.T) {
	deep := "t0 > 0"
	for i := range 101 {
		deep = fmt.Sprintf("forall t%d: t%[1]d > t%d and %s", i, i+1, deep)
	}
	assertRefused(t, map[string]string{
		"exists t: x = t^2, y = t^3":             `f:1:24: "t" is outside the quantifier`,
		"t > 0\nexists t: x = t^2\ny = x*t + 1":  `"t" is outside the quantifier`,
		"exists t, t: t > 0":                     "bound twice",
		"exists t x > 0":                         "a quantifier has the form",
		"forall t: t^2 - x":                      "a relation is missing",
		"Exists[n, Element[n, Integers], n > 0]": "not supported",
		"Exists[t, t > 0, t < 1, t > x]":         "join the formulas",
		"exists a: a*cos(a) = 1":                 `"a" is an angle`,
		"x => 0":                                 "the relations are",
		deep:                                     "nesting of quantifiers",
	})
}

func TestConjunctsNameTheirEntries(t *testing.T) {
	entries := func(text string) (all []string) {
		s, _, err := readFile(text)
		require.NoError(t, err)
		require.Len(t, s.Sources.Constraints, len(s.Constraints))
		require.Len(t, s.Sources.Choices, len(s.Choices))
		for _, list := range append(s.Sources.Constraints, s.Sources.Choices...) {
			var named []string
			for _, i := range list {
				named = append(named, fmt.Sprint(s.Sources.Entries[i].Line, ":", s.Sources.Entries[i].Text))
			}
			all = append(all, strings.Join(named, "; "))
		}
		return all
	}
	assert.Equal(t, []string{"2:x > 0", "3:0 < y < 1", "3:0 < y < 1", "1:(x > 0) or y > 2"}, entries("[(x > 0) or y > 2,\n x > 0,\n 0 < y < 1]"))
	assert.Equal(t, []string{"2:sqrt(x) > 1", "2:sqrt(x) > 1", "2:sqrt(x) > 1"}, entries("# a root\nsqrt(x) > 1"))
	assert.Equal(t, []string{"1:a > 0; 2:a < pi; 3:a > 4*pi or x > 0", "", "1:a > 0; 2:a < pi"}, entries("a > 0\na < pi\na > 4*pi or x > 0"))
	assert.Equal(t, []string{"2:(assert p)", "3:(assert (not p))", ""}, entries("(declare-const p Bool)\n(assert p)\n(assert\n  (not p))"))

	s, _, err := readFile("(declare-const x Real) (declare-const p Bool) (assert (or p (> x 0)))")
	require.NoError(t, err)
	assert.Equal(t, []int{1}, s.Lift.Booleans)
}
