package cells

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

func TestKnownSweeps(t *testing.T) {
	solver := solvetest.Solver(t)
	for _, c := range []struct {
		text       string
		cuts       []string
		dimensions []int
	}{
		{"x^2+y^2+t^2 = 2", []string{"t^2-2", "t^2-2"}, []int{-1, 0, 1, 0, -1}},
		{"x^2+y^2 < t", []string{"t"}, []int{-1, -1, 2}},
		{"(3*t-1)*x = 0, y = t", []string{"3*t-1"}, []int{0, 1, 0}},
		{"x*y = t", nil, []int{1}},
		{"x^2 = y^2*t", []string{"t"}, []int{0, 1, 1}},
		{"x^2+y^2 <= 1, x+y >= t", []string{"t^2-2"}, []int{2, 0, -1}},
	} {
		P, err := Sweep(context.Background(), solver, logic.Of(read(t, "x,t,y", c.text)), 1, false, nil)
		require.NoError(t, err)
		require.Equal(t, c.dimensions, P.dimensions(), c.text)
		for i, f := range flint.MustParse("t", c.cuts...) {
			assert.Equal(t, f.Univariate().Coefficients(), P.Cuts[i].W.Coefficients(), c.text)
		}
	}
}

// at is the dimension that a partition gives to a rational.
func (P Partition) at(q *big.Rat) int {
	place := 0
	for _, r := range P.Cuts {
		r = r.Refined(100)
		place += 1 + q.Cmp(r.Low)
	}
	return P.Fibers[place].Dimension
}

func (P Partition) dimensions() (all []int) {
	for _, fiber := range P.Fibers {
		all = append(all, fiber.Dimension)
	}
	return all
}

func TestASweepAgreesWithItsFibers(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S := degenerate(t, rapid.IntRange(1, 3).Draw(t, "n"))
		P, err := Sweep(context.Background(), solver, logic.Of(S), 0, false, nil)
		require.NoError(t, err)
		whole := -1
		for place, d := range P.dimensions() {
			if d >= 0 {
				whole = max(whole, d+1-place%2)
			}
		}
		require.Equal(t, dimension(t, solver, S), whole, "%v", S)
		values := solve.Separators(P.Cuts)
		for k := range int64(13) {
			values = append(values, big.NewRat(k-6, 2))
		}
		for _, q := range values {
			fiber := S.Pull(flint.Fix(append([]*big.Rat{q}, make([]*big.Rat, S.N()-1)...)), S.Names[1:])
			require.Equal(t, dimension(t, solver, fiber), P.at(q), "%v at %v", S, q)
		}
	})
}

func TestKnownGerms(t *testing.T) {
	solver := solvetest.Solver(t)
	for text, want := range map[string]int{
		"x^2 = y^2*(z-1)":                    1,
		"x^2 = y^2*z":                        2,
		"x^2+y^2+z^2 = z^3":                  0,
		"x^2+y^2+z^2 = z^3, z != 0":          -1,
		"1000000*x >= 1":                     -1,
		"0 < y, y < x^5, z = 0":              2,
		"x^2+y^2 <= z^4*(1000*z-1), z < 0":   -1,
		"x^2+y^2 <= z^4*(1000*z-1), z <= 0":  0,
		"x = 1 | x^2 = -y^3, z = x*y, x < 0": 1,
	} {
		S := read(t, "x,y,z", text)
		S.Germ = true
		assert.Equal(t, want, dimension(t, solver, S), text)
	}
}

func TestAGermIsTheSetInASmallBall(t *testing.T) {
	solver := solvetest.Solver(t)
	rapid.Check(t, func(t *rapid.T) {
		S := degenerate(t, 2)
		ball := flint.MustParse("x,y", "1-10^20*(x^2+y^2)")[0] // small enough for such coefficients
		d := dimension(t, solver, S.And(semialgebraic.Condition(ball, system.Positive)))
		S.Germ = true
		require.Equal(t, d, dimension(t, solver, S), "%v", S)
		require.Equal(t, d, dimension(t, solver, S.Pull(shear(t, 2), S.Names)))
	})
}
