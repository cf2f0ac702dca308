package crosscheck

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

var (
	trueCell = regexp.MustCompile(`Level +: (\d+)\n(?:Dimension +: (\d+))?`)
	doubt    = regexp.MustCompile(`(?i:error)|McCallum projection`) // which may not be valid, it says
)

// qepcad returns the dimension of S from a cylindrical decomposition, unless QEPCAD fails, doubts or runs out of time.
func qepcad(S set, limit time.Duration) (dimension int, ok bool) {
	constraints := strings.Split(strings.TrimSpace(strings.SplitN(S.String(), "\n", 3)[2]), ",\n")
	for i := range S.equations {
		constraints[i] += " = 0"
	}
	return decompose(S.n, constraints, limit)
}

// decompose is qepcad for constraints in x1, …, xn.
func decompose(n int, constraints []string, limit time.Duration) (dimension int, ok bool) {
	formula := strings.NewReplacer("*", " ", "!=", "/=").Replace(strings.Join(constraints, ` /\ `))
	script := fmt.Sprintf("[]\n(%s)\n%d\n[%s].\ngo\ngo\ngo\nd-true-cells\nquit\n", strings.Join(namesOf(n), ","), n, formula)
	out, err := askPeer(limit, script, "qepcad", "+N2000000", "-noecho")
	if err != nil || strings.Count(out, "Before Solution") != 2 || doubt.MatchString(out) {
		return 0, false
	}
	// A true cell at some level stands for the cylinder over it.
	dimension = -1
	for _, cell := range trueCell.FindAllStringSubmatch(out, -1) {
		level, _ := strconv.Atoi(cell[1])
		d, _ := strconv.Atoi(cell[2])
		dimension = max(dimension, d+n-level)
	}
	return dimension, true
}

// This checks the atoms, and the reading of QEPCAD's output.
func TestQEPCADAgreesWithTheAtoms(t *testing.T) {
	needPeer(t, "qepcad")
	for _, K := range append(semialgebraicAtoms, algebraicAtoms...) {
		got, ok := qepcad(K.set, patience)
		require.True(t, ok, K)
		require.Equal(t, K.dimension, got, K)
	}
}

func TestQEPCADAgreesOnRandomSets(t *testing.T) {
	needPeer(t, "qepcad")
	count, many := 30, os.Getenv("REALDIM_TEST_QEPCAD")
	if many != "" {
		var err error
		count, err = strconv.Atoi(many)
		require.NoError(t, err)
	}
	c := newTally(t, many != "")
	compared, withInequalities, unanswered, byDimension := 0, 0, 0, map[int]int{}
	for seed, S := range examples(randomSets(autoWeight)) {
		want, ok := qepcad(S, 10*time.Second)
		if !ok {
			unanswered++
			require.LessOrEqual(t, unanswered, count/2, "QEPCAD answers too few systems, such as\n%s", S)
			continue
		}
		c.check(t, S, want, pipeline.Auto, seed)
		if S.weight() <= fibersWeight {
			c.check(t, S, want, pipeline.Fibers, seed)
		}
		if S.weight() <= lasVegasWeight {
			c.check(t, S, want, pipeline.LasVegas, seed)
		}
		byDimension[want]++
		withInequalities += min(1, len(S.inequalities))
		if compared++; compared >= count {
			break
		}
	}
	t.Logf("%d systems, %d with inequalities, by dimension %v; QEPCAD gave up on %d more", compared, withInequalities, byDimension, unanswered)
}
