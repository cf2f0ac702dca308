package sparse_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestLeadingMonomials(t *testing.T) {
	ruletest.Alone(t, sparse.LeadingMonomials,
		T("coprime ones", 3, "x^2+y*z, y^2+z", -1, 1),
		T("not sharp if they share a factor", 3, "x*y+x, x*z", -1, 2),
		T("not for one equation", 2, "x*y", -1, 2))
}

// check applies a rule to equations in any variables.
func check(t *testing.T, r *rule.Rule, why string, upper int, equations ...string) {
	t.Helper()
	sys, _, err := parse.Read([]parse.Source{{Name: why, Data: []byte(strings.Join(equations, "\n"))}}, nil)
	require.NoError(t, err)
	ruletest.Check(t, ruletest.Trial{Why: why, Lower: -1, Upper: upper}, semialgebraic.Of(sys), r)
}

// bar joins two joints, each a number or a pair of constants.
func bar(a, b any, square int) string {
	at := func(joint any, k int) string {
		if fixed, ok := joint.([2]int); ok {
			return fmt.Sprintf("(%d)", fixed[k])
		}
		return fmt.Sprintf("%c%d", "xy"[k], joint)
	}
	return fmt.Sprintf("(%s-%s)^2 + (%s-%s)^2 = %d", at(a, 0), at(b, 0), at(a, 1), at(b, 1), square)
}

func TestPeel(t *testing.T) {
	O, P := [2]int{0, 0}, [2]int{2, 0}
	check(t, sparse.Peel, "a polygon", 2, bar(O, 1, 4), bar(1, 2, 9), bar(2, 3, 5), bar(3, P, 7))
	check(t, sparse.Peel, "equal bars", 2, bar(O, 1, 4), bar(1, 2, 4), bar(2, 3, 4), bar(3, P, 4))
	// Joints 1 and 2 are each at (1, ±2). Where they coincide, joint 3 turns about them.
	rigid := []string{bar(O, 1, 5), bar(P, 1, 5), bar(O, 2, 5), bar(P, 2, 5)}
	check(t, sparse.Peel, "anchors that coincide free a joint", 1, append(rigid, bar(1, 3, 9), bar(2, 3, 9))...)
	check(t, sparse.Peel, "unless its bars differ", 0, append(rigid, bar(1, 3, 9), bar(2, 3, 8))...)
	check(t, sparse.Peel, "high powers", 0, "y = x^9000", "z = y^9000", "z*w = 1", "w^2+x^2 = 3")
	var dense []string
	for k := range 6 {
		dense = append(dense, fmt.Sprintf("(a+b+c+d+e+f)^2 + %c^2 = %d", 'a'+k, k))
	}
	check(t, sparse.Peel, "not if every variable is in every equation", 6, dense...)
}

func minors(rows, columns int) (all []string) {
	for i := range rows * columns {
		for j := i + 1; j < rows*columns; j++ {
			if a, b, c, d := i/columns, i%columns, j/columns, j%columns; a < c && b < d {
				all = append(all, fmt.Sprintf("m%d%d*m%d%d - m%[1]d%[4]d*m%[3]d%[2]d", a, b, c, d))
			}
		}
	}
	return all
}

func TestRankByPivots(t *testing.T) {
	check(t, sparse.Rank, "matrices of rank one", 7, minors(4, 4)...)
	var pencil []string
	for _, v := range "abcdef" {
		pencil = append(pencil, fmt.Sprintf("t*%c = 0", v), fmt.Sprintf("t*%c^2 = 0", v))
	}
	check(t, sparse.Rank, "the part where the pivot vanishes may be the largest", 6, pencil...)
	check(t, sparse.Rank, "not without a shared derivative", 6, "a^3+b^3+c^3 = 1", "d^3+e^3+f^3 = a^4")
}

// product returns the entries of U·W − A, for 2 × 3 and 3 × 2 matrices.
func product(A [4]int) (entries []string) {
	for k, a := range A {
		entries = append(entries, fmt.Sprintf("u%d0*w0%d + u%[1]d1*w1%[2]d + u%[1]d2*w2%[2]d = %d", k/2, k%2, a))
	}
	return entries
}

func TestRankByIdentities(t *testing.T) {
	check(t, sparse.Rank, "the factors of an invertible matrix", 8, product([4]int{3, 1, 1, 2})...)
	check(t, sparse.Rank, "not of a singular one", 12, product([4]int{1, 2, 2, 4})...)
}

func TestInfinity(t *testing.T) {
	check(t, sparse.Infinity, "a complete intersection at infinity", 8, product([4]int{1, 2, 2, 4})...)
	var shared []string
	for k := range 11 {
		shared = append(shared, fmt.Sprintf("t*x%d = 1", k))
	}
	check(t, sparse.Infinity, "no better than the cone, which may be far larger", 11, shared...)
}
