package fibers

import (
	"fmt"
	"math/big"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/progress"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func problem(variables string, texts ...string) Problem {
	n := strings.Count(variables, ",") + 1
	return Problem{N: n, F: flint.MustParse(variables, texts...), Floor: -1, Ceiling: n}
}

func integers(values ...int64) (v []*big.Int) {
	for _, a := range values {
		v = append(v, big.NewInt(a))
	}
	return v
}

// symmetric lists sets on which the simplest choices are not generic. No equation keeps its sign, so none is pruned.
var symmetric = []struct {
	Problem
	dimension int
}{
	{problem("x,y", "x^2+2*y^2-1", "x*(x^2+2*y^2-1)"), 1},
	{problem("x,y,z", "x^2+y^2-z-1", "z"), 1},
	{problem("x,y,z", "x^2+y^2+z^2-1", "z"), 1},
	{problem("x,y,z", "x^2+y^2+z^2-1", "x^2+y^2-1"), 1},
	{problem("x,y,z", "z-x^2-y^2", "z"), 0},
	{problem("x,y,z", "z-x^2-y^2-1", "z"), -1},
	{problem("x,y", "x", "x+(y*(x^2-1)-1)^2"), 0},
}

func TestLimitCriticalValuesOfTwoCircles(t *testing.T) {
	r, p := newRecursion(solvetest.Solver(t), nil), problem("x,y", "((x-3)^2+y^2-1)*((x+7)^2+y^2-4)")
	Z, err := r.limitCriticalValues(t.Context(), variety{n: 2, F: p.F}, flint.SquaredDistance(integers(0, 0)), integers(1), r.Values)
	require.NoError(t, err)
	for _, value := range []int64{4, 16, 25, 81} {
		require.Zero(t, Z[0].W.SignAt(big.NewRat(value, 1)), value)
	}
	require.Len(t, cutsAtRoots(Z).samples(false), len(Z))
	require.Len(t, cutsAtRoots(Z).samples(true), len(Z)-1)
}

func TestASmoothSetHasTheSameLimitsUnperturbed(t *testing.T) {
	r, p := newRecursion(solvetest.Solver(t), nil), problem("x,y,z", "x^2+2*y^2-z-3", "x*z+y^2-1")
	var eliminants []string
	for _, V := range []variety{{n: 3, F: p.F}, {n: 3, F: p.F, smooth: true}, {n: 3, F: []*flint.Poly{p.F[0].Mul(p.F[0]).Add(p.F[1].Mul(p.F[1]))}}} {
		Z, err := r.limitCriticalValues(t.Context(), V, flint.SquaredDistance(integers(3, -1, 2)), integers(5, 7), r.SeparatingValues)
		require.NoError(t, err)
		eliminants = append(eliminants, fmt.Sprint(solve.Separators(Z)))
	}
	require.Equal(t, eliminants[0], eliminants[1])
	require.Equal(t, eliminants[0], eliminants[2])
}

func TestStrataWithAndWithoutSigns(t *testing.T) {
	V := variety{n: 3, F: flint.Vars(3)}
	require.Len(t, V.strata(integers(1, 2, 3), 3, false), 8)
	require.Len(t, V.strata(integers(1, 2, 3), 2, false), 7)
	require.Len(t, V.strata(integers(1, 2, 3), 3, true), (27+1)/2)
}

func TestCheckWhitneyStratification(t *testing.T) {
	for _, c := range []struct {
		second string
		e      []*big.Int
		want   bool
	}{
		// The level sets touch at (r, 1/(r² − 1)) for every r but ±1, so a check at r = 1 alone would pass.
		{"x+(y*(x^2-1)-1)^2", integers(1, 1), false},
		{"x+(y*(x^2-1)-1)^2", integers(1, 2), true},
		{"y^2-x", integers(3, 3), false}, // only with σ = (1, −1)
		{"y", integers(1, 0), false},
		{"y", integers(1, 1), true},
	} {
		V := variety{n: 2, F: flint.MustParse("x,y", "x", c.second)}
		ok, err := newRecursion(solvetest.Solver(t), nil).checkWhitneyStratification(t.Context(), V, c.e)
		require.NoError(t, err)
		require.Equal(t, c.want, ok, "%s at %v", c.second, c.e)
	}
}

// withBadChoices makes the first draws zeros, then equal entries, then a point of the last axis.
func withBadChoices(s solve.Solver, bad *atomic.Int64) recursion {
	r := newRecursion(s, nil)
	honest := r.draw
	r.draw = func(purpose string, V variety, attempt, n, bits int) []*big.Int {
		v := flint.Zeros(n)
		for i := range v {
			if attempt == 1 || attempt == 2 && i == n-1 {
				v[i].SetInt64(1)
			}
		}
		if attempt > 2 {
			return honest(purpose, V, attempt, n, bits)
		}
		bad.Add(1)
		return v
	}
	return r
}

func TestLasVegasSurvivesBadChoices(t *testing.T) {
	var bad atomic.Int64
	for _, c := range symmetric {
		result, err := withBadChoices(solvetest.Solver(t), &bad).runLasVegas(t.Context(), c.Problem)
		require.NoError(t, err)
		require.Equal(t, c.dimension, result.Dimension, "%v", c.F)
		require.Zero(t, result.Proof.Chance()&progress.GenericChoices)
	}
	require.Greater(t, bad.Load(), int64(2*len(symmetric)))
}

func TestOneSpecialFunctionIsNotEnough(t *testing.T) {
	p, r := problem("x,y,z", "x^2+y^2+z^2-1", "z"), newRecursion(solvetest.Solver(t), nil)
	V, z := newVariety(p.N, p.F).height(flint.Zeros(3))
	Z, err := r.limitCriticalValues(t.Context(), V, z, integers(1), r.Values)
	require.NoError(t, err)
	require.Empty(t, cutsAtRoots(Z).samples(true), "the circle lies in one fiber of z, so the others show nothing of it")

	best := Result{}
	for i := range 2 {
		f := fibration{V: V, h: z}.special(i, nil)
		Z, err = r.limitCriticalValues(t.Context(), f.V, f.h, integers(1), r.Values)
		require.NoError(t, err)
		f.Z = cutsAtRoots(Z)
		require.NoError(t, r.overFibers(t.Context(), f, &best, -1, 2, recursion.dimensionLasVegas))
	}
	require.Equal(t, 1, best.Dimension)
}

func TestDimensionAndPoint(t *testing.T) {
	for _, c := range symmetric {
		lower, upper := -1, c.N
		c.Report = func(l, u int) { lower, upper = max(lower, l), min(upper, u) }
		result, err := Dimension(t.Context(), solvetest.Solver(t), c.Problem)
		require.NoError(t, err)
		require.Equal(t, c.dimension, result.Dimension, "%v", c.F)
		require.True(t, lower <= c.dimension && c.dimension <= upper)
		if c.dimension >= 0 {
			x, err := Point(t.Context(), solvetest.Solver(t), c.Problem)
			require.NoError(t, err)
			for _, f := range c.F {
				require.Zero(t, x.Sign(f))
			}
		}
	}
}

func BenchmarkLimitCriticalValues(b *testing.B) {
	p := problem("x,y,z,w", "x^2*y^2+x^2*z^2+y^2*z^2-4*x*y*z*w+w^4")
	V, r := variety{n: p.N, F: p.F}, newRecursion(solvetest.Solver(b), nil)
	for b.Loop() {
		r.Seed++
		_, err := r.limitCriticalValues(b.Context(), V, flint.SquaredDistance(integers(3, -1, 4, 7)), integers(1), r.SeparatingValues)
		require.NoError(b, err)
	}
}
