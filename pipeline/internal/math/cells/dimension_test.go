package cells

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func permutations(n int) (all [][]int) {
	if n == 0 {
		return [][]int{nil}
	}
	for _, p := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(p), i, n-1))
		}
	}
	return all
}

func TestKnownSetsInEveryOrder(t *testing.T) {
	solver := solvetest.Solver(t)
	for _, c := range []struct {
		variables, text string
		want            int
	}{
		{"x", "x^2 < 0", -1},
		{"x", "x^2 <= 0", 0},
		{"x", "x^2 = 2, x^3 > 2", 0},
		{"x", "x^2 = 2, x^3 > 3", -1},
		{"x,y", "x^2+y^2 < 1, x*y > 1", -1},
		{"x,y", "x^2+y^2 = 0", 0},
		{"x,y", "x^2+y^2 <= 2, x*y >= 1", 0},
		{"x,y", "x^2+y^2 <= 2, x*y > 1", -1},
		{"x,y", "x^2+y^2 <= 4, x*y >= 2", 0},
		{"x,y", "x*y >= 0, x*y*(1+x^2) <= 0", 1},
		{"x,y", "y^2 = x^2*(x-1), x < 1", 0},
		{"x,y", "(x^2-2)^2+(y^2-x)^2 = 0, y^4 != 2", -1},
		{"x,y", "x^4*y^2+x^2*y^4-3*x^2*y^2+1 <= 0", 0},
		{"x,y", "x^2+y^2 < 0 | x = y, x^2 = 3 | x > 1, x < 1", 0},
		{"x,y", "x^2+y^2 = 0 | x*y = 1", 1},
		{"x,y,z", "x^2+y^2+z^2 <= 4, x^2+(y-5)^2+z^2 < 9", -1},
		{"x,y,z", "x^2+y^2+z^2 <= 4, x^2+(y-5)^2+z^2 <= 9", 0},
		{"x,y,z", "x^2 = y^2*z", 2},
		{"x,y,z", "x^2 = y^2*z, z < 0", 1},
		{"x,y,z", "(x^2-2)^2 = (y^2-3)^2*z, z < 0", 1},
		{"x,y,z", "z*(x^2+y^2) = x^3, z^2 > x^2", 1},
		{"x,y,z", "x^2 = 2, y^2 = x, z^2 = y+x, z^4-2*x*z^2+2-x > 0", -1},
		{"x,y,z", "x^2 = 2, y^2 = x, z^2 = y+x, z^4-2*x*z^2+2-x >= 0", 0},
		{"x,y,z", "x*y*z = 0, x > 0, y > 0", 2},
		{"x,y,z,w", "x*w = y*z, x^2+y^2 <= 0", 2},
		{"x,y,z,w", "x*w^2+y*w+z = 0, y^2 < 4*x*z", -1},
		{"x,y,z,w", "x*w^2+y*w+z = 0, y^2 <= 4*x*z", 2},
		{"x,y,z,w", "(x*z+y)^2+(x*w-y*z)^2 <= 0, w+z^2 != 0", 2},
	} {
		S := read(t, c.variables, c.text)
		assert.Equal(t, c.want, dimension(t, solver, S), c.text)
		for _, order := range permutations(S.N()) {
			d, ok := inOrder(solver, S, order, 1<<24)
			assert.True(t, ok && d == c.want, "%s has %d in the order %v", c.text, d, order)
		}
	}
}

func TestSetsWithoutVariablesOrConditions(t *testing.T) {
	solver := solvetest.Solver(t)
	for n := range 3 {
		S := semialgebraic.Set{Names: flint.Names("x", n)}
		for _, S.Germ = range []bool{false, true} {
			assert.Equal(t, n, dimension(t, solver, S))
			assert.Equal(t, n, dimension(t, solver, S.Zeros(flint.Int(n, 0))))
			assert.Equal(t, -1, dimension(t, solver, S.Zeros(flint.Int(n, 3))))
			assert.Equal(t, -1, dimension(t, solver, S.Where(semialgebraic.Clause{Choices: []semialgebraic.Choice{{}}})))
		}
	}
}

func TestTheOrderDoesNotMatter(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S := degenerate(t, rapid.IntRange(2, 3).Draw(t, "n"))
		want := dimension(t, solver, S)
		for _, order := range permutations(S.N()) {
			if d, ok := inOrder(solver, S, order, 100_000); ok {
				require.Equal(t, want, d, "%v in the order %v", S, order)
			}
		}
	})
}

func TestUnionsAndProducts(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S, T := degenerate(t, 2), degenerate(t, 2)
		d, e := dimension(t, solver, S), dimension(t, solver, T)
		union := S.Where(semialgebraic.Clause{Choices: []semialgebraic.Choice{{S.Clause, T.Clause}}})
		require.Equal(t, max(d, e), dimension(t, solver, union))
		product := S.Extended(2).And(T.Map(func(f *flint.Poly) *flint.Poly { return f.Embed(2, 0) }))
		if min(d, e) < 0 {
			d, e = -1, 0
		}
		require.Equal(t, d+e, dimension(t, solver, product))
	})
}

// shear draws an invertible linear map.
func shear(t *rapid.T, n int) flint.Map {
	φ := flint.Map{M: n, Images: flint.Vars(n), Denominator: big.NewInt(rapid.Int64Range(1, 3).Draw(t, "scale"))}
	for range 2 {
		i := rapid.IntRange(0, n-1).Draw(t, "i")
		φ.Images[i] = φ.Images[i].Add(φ.Images[(i+1)%n].Scale(big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "c"))))
	}
	return φ
}

func TestAffineChanges(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S := degenerate(t, rapid.IntRange(2, 3).Draw(t, "n"))
		φ := shear(t, S.N())
		φ.Images[0] = φ.Images[0].Add(flint.Int(S.N(), 1))
		require.Equal(t, dimension(t, solver, S), dimension(t, solver, S.Pull(φ, S.Names)))
	})
}

func TestTheWindowIsClosedByTrueBounds(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S := degenerate(t, 2)
		S.Germ = rapid.Bool().Draw(t, "germ")
		want := dimension(t, solver, S)
		floor, ceiling := rapid.IntRange(-1, 2).Draw(t, "floor"), rapid.IntRange(want, 2).Draw(t, "ceiling")
		a, err := Dimension(context.Background(), solver, Question{
			S:      S,
			Window: func() (int, int) { return floor, ceiling },
			AtMost: func(a Answer) error { require.LessOrEqual(t, want, a.Upper); return nil },
		})
		require.NoError(t, err)
		require.True(t, a.Lower <= want && want <= a.Upper, "%+v", a)
		require.LessOrEqual(t, min(a.Upper, ceiling), max(a.Lower, floor))
	})
}

func TestThePointIsEnclosed(t *testing.T) {
	a, err := Dimension(context.Background(), solvetest.Solver(t), Question{S: read(t, "x,y,z", "x^2 = y, y^2 = 2, x < 0, 3*z = 1")})
	require.NoError(t, err)
	box, err := a.Point.Box(context.Background(), 500)
	require.NoError(t, err)
	quartic := flint.MustParse("x", "x^4-2")[0].Univariate()
	assert.Equal(t, []int{-1, 1, -1}, []int{box[0].High.Sign(), quartic.SignAt(box[0].Low), quartic.SignAt(box[0].High)})
	assert.Equal(t, "1/3", box[2].Low.RatString())
	for _, side := range box {
		assert.LessOrEqual(t, new(big.Rat).Sub(side.High, side.Low).Cmp(flint.Dyadic(big.NewInt(1), -500)), 0)
	}
}
