package crosscheck

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// thinSets draws degenerate sets with some more equations, often on their own boundaries, so that most are finite, or have
// finite fibers above their first k variables.
func thinSets(k int, sizes ...int) *rapid.Generator[formula] {
	return rapid.Custom(func(t *rapid.T) formula {
		s := scene{t, oneOf(t, sizes...), []int64{1, 10}}
		F := s.formula(nil)
		parts := []formula{F}
		for range s.between(max(s.n-k-1, 0), s.n-k) {
			g, h := s.poly(0, 2), s.poly(0, 1)
			own := condition(oneOf(t, F.conditions()...).g, "=")
			parts = append(parts, oneOf(t, own, condition(g, "="), condition(g.Mul(h), "="), join("or", condition(g, "="), own)))
		}
		if s.between(0, 3) == 0 {
			g, h := s.poly(0, 2), s.poly(0, 1)
			parts[len(parts)-1] = condition(g.Mul(g).Add(h.Mul(h)), oneOf(t, "=", "<="))
		}
		return join("and", parts...)
	})
}

// countByQEPCAD returns the number of true cells, if they are all points.
func countByQEPCAD(t *testing.T, F formula) (count string, ok bool) {
	text := strings.NewReplacer("*", " ", "!=", "/=", "and", `/\`, "or", `\/`, "not", "~").Replace(F.infix("[%s]"))
	script := fmt.Sprintf("[]\n(%s)\n%d\n[%s].\ngo\ngo\ngo\nd-true-cells\nquit\n", strings.Join(namesOf(F.n), ","), F.n, text)
	out, finished := askOracle(t, time.Second, script, "qepcad", "+N2000000", "-noecho")
	if !finished || strings.Count(out, "Before Solution") != 2 || doubt.MatchString(out) {
		return "", false
	}
	cells := trueCell.FindAllStringSubmatch(out, -1)
	for _, cell := range cells {
		if cell[1] != strconv.Itoa(F.n) || cell[2] != "0" {
			return "infinite", true
		}
	}
	return strconv.Itoa(len(cells)), true
}

func answer(t *testing.T, text string, seed uint64, opts pipeline.Options) pipeline.Result {
	opts.Seed, opts.Timeout = &seed, patience
	result, err := run(t, text, opts)
	require.NoError(t, err, "seed %d\n%s", seed, text)
	return result
}

func TestQEPCADAgreesOnCounts(t *testing.T) {
	left, _ := amount(t, "REALDIM_TEST_COUNTS", 12)
	for seed, F := range examples(thinSets(0, 2, 2, 3)) {
		want, ok := countByQEPCAD(t, F)
		if !ok {
			continue
		}
		result := answer(t, F.String(), seed, pipeline.Options{Solutions: true})
		require.Equal(t, want, result.Count.String(), "seed %d\n%s", seed, F)
		if want == "infinite" || want == "0" {
			continue
		}
		require.Equal(t, want, strconv.Itoa(len(result.Solutions)), "seed %d\n%s", seed, F)
		if left--; left == 0 {
			return
		}
	}
}

// A region that is read back holds at just the values that have its answer. They are taken from a grid, which meets many
// edges and corners, and from where a line of the grid meets the curves that the condition names.
func TestRegionsAgreeWithFixedValues(t *testing.T) {
	count, _ := amount(t, "REALDIM_TEST_REGIONS", 15)
	parameters := namesOf(2)
	for seed, F := range firstExamples(thinSets(2, 3), count) {
		counting := seed%3 > 0
		regions := answer(t, F.String(), seed, pipeline.Options{Parameters: parameters, Count: counting}).Regions
		sets := make([]semialgebraic.Set, len(regions))
		for r, region := range regions {
			sys, _, err := parse.Read([]parse.Source{{Name: "region", Data: []byte(region.Condition)}}, parameters)
			require.NoError(t, err, region.Condition)
			sets[r] = semialgebraic.Of(sys)
		}
		// check compares the part of F above finitely many points of a region.
		check := func(region pipeline.Region, where string, points *big.Int) {
			got := answer(t, F.String()+", "+where, seed, pipeline.Options{Count: counting})
			if about := fmt.Sprintf("seed %d\n%s\nwhere %s", seed, F, where); !counting {
				require.Equal(t, region.Dimension, got.Dimension, about)
			} else if region.Count.Number == nil {
				require.Nil(t, got.Count.Number, about)
			} else {
				require.Equal(t, new(big.Int).Mul(points, region.Count.Number).String(), got.Count.String(), about)
			}
		}
		for k := range int64(16) {
			x, holding := []*big.Rat{big.NewRat(k/4-1, 1), big.NewRat(k%4-2, 1)}, 0
			for r, region := range regions {
				if sets[r].Contains(x) {
					check(region, fmt.Sprintf("x1 = %s, x2 = %s", x[0], x[1]), big.NewInt(1))
					holding++
				}
			}
			require.Equal(t, 1, holding, "seed %d\n%s\nat %v", seed, F, x)
		}
		for r, region := range regions {
			for k, g := range sets[r].Polynomials() {
				edge := fmt.Sprintf("(%s), %s = 0, x%d = %d/3", region.Condition, g.Format(parameters), 2-min(g.DegreeIn(1), 1), k%7-3)
				if points := answer(t, "x1,x2\n0\n"+edge, seed, pipeline.Options{Count: true}).Count.Number; points != nil && points.Sign() > 0 {
					check(region, edge, points)
				}
			}
		}
	}
}
