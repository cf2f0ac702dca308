package msolveglue

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

func univariate(text string) *flint.UPoly { return flint.MustParse("x", text)[0].Univariate() }

func TestRealRootsAgreeWithArb(t *testing.T) {
	random, confirmed := rand.New(rand.NewPCG(1, 1)), 0
	const trials = 200
	for range trials {
		c := flint.Zeros(2 + random.IntN(20))
		for i := range c {
			c[i].Lsh(big.NewInt(random.Int64N(2001)-1000), random.UintN(30))
		}
		u := flint.NewUPoly(c).Squarefree()
		roots, err := RealRoots(u)
		if err != nil {
			require.ErrorIs(t, err, ErrUnconfirmed)
			continue
		}
		confirmed++
		balls := u.RealRoots()
		require.Len(t, roots, len(balls))
		for i, ball := range balls {
			low, high, _ := ball.Bounds()
			require.True(t, roots[i].Low.Cmp(high) <= 0 && low.Cmp(roots[i].High) <= 0)
		}
	}
	require.Greater(t, confirmed, trials*9/10)
}

func TestRealRootsPreconditions(t *testing.T) {
	for _, text := range []string{"0", "(x-1)^2*(x+3)"} {
		_, err := RealRoots(univariate(text))
		require.ErrorIs(t, err, ErrPrecondition, text)
	}
	roots, err := RealRoots(univariate("7"))
	require.NoError(t, err)
	require.Empty(t, roots)

	// A zero leading coefficient is dropped, and the polynomial is not overwritten.
	u := flint.NewUPoly([]*big.Int{big.NewInt(-2), big.NewInt(0), big.NewInt(1), big.NewInt(0)})
	roots, err = RealRoots(u)
	require.NoError(t, err)
	require.Len(t, roots, 2)
	require.Equal(t, univariate("x^2-2").Coefficients(), u.Coefficients())
}

func TestAnIntervalBesideAnExactRootIsConfirmed(t *testing.T) {
	u := flint.MustParse("x", "(x-1)*(2*x-1)*(x+2)*(100*x^2-101)*(100*x^2-99)*(x^2-5)*(9*x^2-2)")[0].Univariate()
	roots, err := RealRoots(u)
	require.NoError(t, err)
	require.Len(t, roots, 11)
	moved := offRoots(u, Interval{big.NewRat(1, 2), big.NewRat(1, 1)})
	require.Equal(t, -1, u.SignAt(moved.Low)*u.SignAt(moved.High))
}
