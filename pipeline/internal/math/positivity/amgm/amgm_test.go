package amgm

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/numerics/boxes"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func comparison(t *testing.T, text string) *Comparison {
	t.Helper()
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text), Expression: true}}, []string{"x", "y", "z"})
	require.NoError(t, err)
	S := semialgebraic.Of(sys)
	E, err := boxes.Enclose(t.Context(), S.N(), semialgebraic.Clause{Inequalities: slices.DeleteFunc(slices.Clone(S.Inequalities),
		func(c semialgebraic.Inequality) bool { return c.G.Len() > 1 })})
	require.NoError(t, err)
	c, err := Compare(t.Context(), S.Clause, E.Box)
	require.NoError(t, err)
	return c
}

const orthant = "x >= 0, y >= 0, z >= 0, "

func TestAMeanAboveTheOtherIsImpossible(t *testing.T) {
	for _, text := range []string{
		orthant + "x+y+z <= 3, x*y*z > 1",
		orthant + "x+y+z < 3, x*y*z >= 1",
		orthant + "x+y+z <= 3, 10^30*x*y*z >= 10^30+1",
		orthant + "x+y <= 100, x^40*y^60 >= 40^40*60^60+1",
		"x^4*y^2+x^2*y^4+1 < 3*x^2*y^2", // Motzkin's polynomial, whose signs are those of its squares
	} {
		c := comparison(t, text)
		require.True(t, c != nil && c.Empty, text)
	}
}

func TestEqualMeansGiveEquations(t *testing.T) {
	for text, x := range map[string][]int64{
		orthant + "x+y+z <= 3, x*y*z >= 1":           {1, 1, 1},
		orthant + "x+y+z = 6, x*y^2*z^3 >= 108":      {1, 2, 3},
		orthant + "x+y <= 2, y+z <= 2, x*y^2*z >= 1": {1, 1, 1},
	} {
		c := comparison(t, text)
		require.True(t, c != nil && !c.Empty, text)
		require.GreaterOrEqual(t, len(c.Equations), 3, text)
		for _, f := range c.Equations {
			require.Zero(t, f.At([]*big.Rat{big.NewRat(x[0], 1), big.NewRat(x[1], 1), big.NewRat(x[2], 1)}).Sign(), text)
		}
	}
}

func TestNothingIsClaimedOfASetWithRoom(t *testing.T) {
	for _, text := range []string{
		orthant + "x+y+z <= 3, 10^30*x*y*z >= 10^30-1",
		"z >= 0, x+y+z <= 3, x*y*z > 1",  // x and y may be negative
		orthant + "x+y <= 2, x*y*z > 1",  // z does not cancel
		orthant + "x+y <= z, x*y >= z^2", // the large terms may vanish
	} {
		require.Nil(t, comparison(t, text), text)
	}
}
