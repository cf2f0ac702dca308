package crosscheck

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
)

// A nested formula is a plain one, or else an operator on its parts. That is "and", "or", "not", or "exists" for the
// variable bound. The variables are bound in the order of their numbers.
type nested struct {
	plain    *formula
	operator string
	bound    int
	parts    []nested
}

func exists(x int, body nested) nested {
	return nested{operator: "exists", bound: x, parts: []nested{body}}
}

func not(F nested) nested { return nested{operator: "not", parts: []nested{F}} }

// text writes F as realdim reads it. A negated quantifier becomes a universal one.
func (F nested) text() string {
	switch {
	case F.plain != nil:
		return "(" + F.plain.infix("(%s)") + ")"
	case F.operator == "exists":
		return fmt.Sprintf("(exists x%d: %s)", F.bound+1, F.parts[0].text())
	case F.operator != "not":
		return "(" + F.parts[0].text() + " " + F.operator + " " + F.parts[1].text() + ")"
	case F.parts[0].operator == "exists" && F.parts[0].bound%2 == 0:
		return fmt.Sprintf("(forall x%d: %s)", F.parts[0].bound+1, not(F.parts[0].parts[0]).text())
	}
	return "(not " + F.parts[0].text() + ")"
}

// prenex writes F as QEPCAD reads it, if the prefix stands before the matrix.
func (F nested) prenex(negated bool) (prefix, matrix string) {
	if F.plain != nil {
		return "", "[" + F.plain.infix("[%s]") + "]"
	}
	prefix, matrix = F.parts[0].prenex(negated != (F.operator == "not"))
	switch F.operator {
	case "exists":
		return fmt.Sprintf("(%s x%d)", map[bool]string{false: "E", true: "A"}[negated], F.bound+1) + prefix, matrix
	case "not":
		return prefix, "[not " + matrix + "]"
	}
	more, other := F.parts[1].prenex(negated)
	return prefix + more, "[" + matrix + " " + F.operator + " " + other + "]"
}

// A statement has n variables, of which the first are free. If it is a projection, it has the set that is projected.
type statement struct {
	nested
	n, free   int
	projected *formula
}

func (s statement) String() string {
	return fmt.Sprintf("# free: %s\n%s\n", strings.Join(namesOf(s.free), ","), s.text())
}

func projectionOf(F formula, free int) statement {
	s := statement{nested{plain: &F}, F.n, free, &F}
	for x := F.n - 1; x >= free; x-- {
		s.nested = exists(x, s.nested)
	}
	return s
}

// statements draws projections of degenerate sets, alternations around them, and quantifiers that stand side by side.
var statements = rapid.Custom(func(t *rapid.T) statement {
	n := oneOf(t, 2, 3, 3, 3, 3, 4)
	free := oneOf(t, 0, 1, 1, n-1, n-1, between(t, 1, n-1))
	// on draws a set in some of the variables.
	on := func(variables ...int) nested {
		F := degenerateSets(len(variables)).Draw(t, "F")
		F = F.preimage(flint.Map{M: n, Images: pick(flint.Vars(n), variables), Denominator: big.NewInt(1)})
		return nested{plain: &F}
	}
	perhapsNot := func(F nested) nested { return oneOf(t, F, not(F)) }
	joined := func(F, G nested) nested { return nested{operator: oneOf(t, "and", "and", "or"), parts: []nested{F, G}} }
	all := []int{0, 1, 2, 3}[:n]
	switch kind := between(t, 0, 5); {
	case kind < 2 && n < 4:
		return projectionOf(*on(all...).plain, max(free, 1))
	case kind < 4 && n > 2:
		left, right := exists(n-2, on(all[:n-1]...)), exists(n-1, on(append(all[:n-2:n-2], n-1)...))
		s := statement{joined(perhapsNot(left), perhapsNot(right)), n, n - 2, nil}
		if between(t, 0, 2) == 0 {
			s.free--
			s.nested = perhapsNot(exists(s.free, s.nested))
		}
		return s
	}
	F := on(all[max(0, n-3):]...)
	for x := n - 1; x >= free; x-- {
		if F = perhapsNot(exists(x, F)); x > 0 && between(t, 0, 1) == 0 {
			s := scene{t, x, nil}
			side := s.any(s.poly(s.between(0, 1), 2).Embed(0, n-x))
			F = joined(nested{plain: &side}, F)
		}
	}
	return statement{F, n, free, nil}
})

func pick[T any](all []T, places []int) (some []T) {
	for _, i := range places {
		some = append(some, all[i])
	}
	return some
}

// qepcad returns the dimension in the free variables, unless QEPCAD fails, doubts or runs out of time.
func (s statement) qepcad(t *testing.T) (dimension int, ok bool) {
	prefix, matrix := s.prenex(false)
	matrix = strings.NewReplacer("*", " ", "!=", "/=", "and", `/\`, "or", `\/`, "not", "~").Replace(matrix)
	// A further free variable keeps a closed formula from being a case of its own.
	script := fmt.Sprintf("[]\n(x0,%s)\n%d\n%s%s.\ngo\ngo\ngo\nd-true-cells\nquit\n", strings.Join(namesOf(s.n), ","), s.free+1, prefix, matrix)
	out, finished := askOracle(t, time.Second, script, "qepcad", "+N2000000", "-noecho")
	if !finished || strings.Count(out, "Before Solution") != 2 || doubt.MatchString(out) {
		return 0, false
	}
	dimension = -1
	for _, cell := range trueCell.FindAllStringSubmatch(out, -1) {
		level, _ := strconv.Atoi(cell[1])
		d, _ := strconv.Atoi(cell[2])
		require.LessOrEqual(t, level, s.free+1, out)
		dimension = max(dimension, d+s.free-level)
	}
	return dimension, true
}

// answered checks the first statements that QEPCAD decides.
func answered(t *testing.T, count int, all *rapid.Generator[statement], check func(s statement, p solved)) {
	unanswered, kinds := 0, map[int]int{}
	for seed, s := range examples(all) {
		want, ok := s.qepcad(t)
		if !ok {
			unanswered++
			require.LessOrEqual(t, unanswered, 5+count, "QEPCAD answers too few formulas, such as\n%s", s)
			continue
		}
		check(s, solved{seed: seed, low: want, high: want})
		if kinds[want]++; kinds[-1]+kinds[0]+kinds[1]+kinds[2]+kinds[3] == count {
			break
		}
	}
	t.Logf("%d formulas, by dimension %v; QEPCAD gave up on %d more", count, kinds, unanswered)
}

// In a whole run the first method to finish hides the others. So the covering is also asked alone, on the formula as it
// is written and as it is simplified.
func TestQEPCADAgreesOnQuantifiers(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_QUANTIFIERS", 40)
	c, solver := newTally(t, many), solvetest.Solver(t)
	answered(t, count, statements, func(s statement, p solved) {
		// A variable is free even if it does not occur.
		text := s.text()
		for _, name := range slices.Backward(namesOf(s.free)) {
			text = name + "^2 >= 0\n" + text
		}
		if s.projected != nil {
			c.compare(t, s.projected.String(), p, pipeline.Options{Method: pipeline.Auto, Onto: namesOf(s.free)})
		} else {
			c.compare(t, text, p, pipeline.Options{Method: pipeline.Auto})
		}
		sys, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, nil)
		require.NoError(t, err, text)
		asWritten := func(S logic.Set, _ context.Context) (logic.Set, error) { return S, nil }
		for k, rewrite := range []func(logic.Set, context.Context) (logic.Set, error){asWritten, logic.Set.Simplified, logic.Set.Eliminated} {
			S, err := rewrite(logic.Read(sys), t.Context())
			require.NoError(t, err)
			a, _, err := budget.Within(t.Context(), 2*budget.Second, func(ctx context.Context) (*cells.Answer, error) {
				a, err := cells.Quantified(ctx, solver, S, func() (int, int) { return -1, S.N }, nil)
				return &a, err
			})
			if assert.NoError(t, err, text); a != nil {
				assert.Equal(t, p.low, a.Lower, "the covering, in form %d:\n%s", k, text)
			}
		}
	})
}

// QEPCAD projects the part of the set in a tiny box.
func TestQEPCADAgreesOnImagesOfGerms(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_IMAGES", 12)
	c, whole := newTally(t, many), map[string]formula{}
	germs := rapid.Custom(func(t *rapid.T) statement {
		F := degenerateGerms().Draw(t, "F")
		s := projectionOf(F.nearOrigin(), between(t, 1, F.n-1))
		whole[s.String()] = F
		return s
	})
	answered(t, count, germs, func(s statement, p solved) {
		p.formula = whole[s.String()]
		at := map[string]*big.Rat{}
		for _, name := range namesOf(s.n) {
			at[name] = new(big.Rat)
		}
		if !p.set(t, false).Contains(flint.Rationals(flint.Zeros(s.n))) {
			p.low, p.high = -1, -1
		}
		c.compare(t, p.String(), p, pipeline.Options{Method: pipeline.Auto, At: at, Onto: namesOf(s.free)})
	})
}
