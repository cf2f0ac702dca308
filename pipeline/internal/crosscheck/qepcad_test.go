package crosscheck

import (
	"fmt"
	"iter"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/witness"
)

var (
	trueCell = regexp.MustCompile(`Level +: (\d+)\n(?:Dimension +: (\d+))?`)
	doubt    = regexp.MustCompile(`(?i:error)|McCallum projection`) // which may not be valid, it says
)

// qepcad returns the dimension of S from a cylindrical decomposition, unless QEPCAD fails, doubts or runs out of time.
func qepcad(t *testing.T, F formula, limit time.Duration) (dimension int, ok bool) {
	return decompose(t, F.n, F.infix("[%s]"), limit)
}

// decompose is qepcad for a text in x1, …, xn.
func decompose(t *testing.T, n int, text string, limit time.Duration) (dimension int, ok bool) {
	text = strings.NewReplacer("*", " ", "!=", "/=", "and", `/\`, "or", `\/`, "not", "~").Replace(text)
	script := fmt.Sprintf("[]\n(%s)\n%d\n[%s].\ngo\ngo\ngo\nd-true-cells\nquit\n", strings.Join(namesOf(n), ","), n, text)
	out, finished := askOracle(t, limit, script, "qepcad", "+N2000000", "-noecho")
	if !finished || strings.Count(out, "Before Solution") != 2 || doubt.MatchString(out) {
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
	for _, K := range append(semialgebraicAtoms, algebraicAtoms...) {
		got, ok := qepcad(t, K.formula(), patience)
		require.True(t, ok, K)
		require.Equal(t, K.dimension, got, K)
	}
}

// decomposed yields sets with the dimension that QEPCAD finds for a part of each.
func decomposed(t *testing.T, count int, sets *rapid.Generator[formula], part func(formula) formula) iter.Seq[solved] {
	return enough(t, "QEPCAD", count, func(yield func(solved, bool) bool) {
		for seed, F := range examples(sets) {
			if d, ok := qepcad(t, part(F), time.Second); !yield(solved{F, seed, d, d}, ok) {
				return
			}
		}
	})
}

// byQEPCAD yields sets with their dimensions. Three in four are degenerate ones, and most others are algebraic.
func byQEPCAD(t *testing.T, count int) iter.Seq[solved] {
	return decomposed(t, count, rapid.Custom(func(t *rapid.T) formula {
		if between(t, 0, 3) == 0 {
			return randomSets(autoWeight).Draw(t, "S").formula()
		}
		return degenerateSets(2, 3).Draw(t, "F")
	}), func(F formula) formula { return F })
}

// germsByQEPCAD yields sets with the dimensions of their germs at the origin, which need not belong to them.
func germsByQEPCAD(t *testing.T, count int) iter.Seq[solved] {
	return decomposed(t, count, degenerateGerms(), formula.nearOrigin)
}

func TestQEPCADAgreesOnRandomSets(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_QEPCAD", 60)
	c := newTally(t, many)
	c.peerMayErr = many
	for p := range byQEPCAD(t, count) {
		c.checkAll(t, p, nil)
	}
}

func TestLocalDimensions(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_GERMS", 30)
	c := newTally(t, many)
	for p := range germsByQEPCAD(t, count) {
		if !p.set(t, false).Contains(witness.Origin(p.n)) {
			p.low, p.high = -1, -1
		}
		// The origin moves to the point (1/2, −1/2, 1/2).
		x, at := flint.Vars(p.n), map[string]*big.Rat{}
		for i, name := range namesOf(p.n) {
			sign := int64(1 - i%2*2)
			x[i], at[name] = x[i].Add(x[i]).Sub(flint.Int(p.n, sign)), big.NewRat(sign, 2)
		}
		p.formula = p.preimage(flint.Map{M: p.n, Images: x, Denominator: big.NewInt(1)})
		c.checkAll(t, p, at)
	}
}
