package flint

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestKrawczykEnclosesTheSolution(t *testing.T) {
	fs := MustParse("x,y,z", "x^2-2", "x*y^101-x", "z+y-1")
	for _, prec := range []int{20, 64, 1000} {
		box, ok := Krawczyk(fs, []float64{1.4, 1.001, 0.1}, prec)
		require.True(t, ok)
		low, high, _ := box[0].Bounds()
		two := big.NewRat(2, 1)
		require.Negative(t, new(big.Rat).Mul(low, low).Cmp(two))
		require.Positive(t, new(big.Rat).Mul(high, high).Cmp(two))
		require.Negative(t, high.Sub(high, low).Cmp(Dyadic(big.NewInt(4), -prec)))
		require.Zero(t, box[2].Sign())
	}
}

func TestKrawczykAtTheOrigin(t *testing.T) {
	for _, guess := range [][]float64{{0, 0}, {0.01, -0.02}} {
		box, ok := Krawczyk(MustParse("x,y", "3*x+y^2", "7*y+x^2+x"), guess, 64)
		require.True(t, ok)
		require.Zero(t, box[0].Sign())
	}
}

func TestKrawczykRefusesWhatIsNotASimpleRealSolution(t *testing.T) {
	for _, f := range []string{"x^2", "(x-1)^3", "x^2+1", "10^80*(x-1)^2+1", "0", "1"} {
		for _, guess := range []float64{0, 1, 1 + 1e-15, 1e-200, 0.7, math.NaN(), math.Inf(1)} {
			_, ok := Krawczyk(MustParse("x", f), []float64{guess}, 64)
			require.False(t, ok, "%s from %g", f, guess)
		}
	}
	_, ok := Krawczyk(MustParse("x,y", "x-y", "x^2-y^2"), []float64{1, 1}, 64)
	require.False(t, ok)
}

func TestCriticalPointsAreToldApart(t *testing.T) {
	// The critical points have y = x in {0, ±1, ±i}, with values 0, −2 and 2.
	f := MustParse("x,y", "x^6-3*x^2+(y-x)^2")[0]
	points := f.CriticalPoints([][]complex128{{1 + 1e-3i, 1}, {1.01i, 1i}, {1e-9, 0}}, 256)
	require.Equal(t, -1, points[0].Sign)
	require.Equal(t, 0, points[1].Sign)
	require.Equal(t, 1, points[1].Im[0].Sign())
	require.Nil(t, points[2])
}

func TestCriticalPointsRaiseThePrecision(t *testing.T) {
	f, guess := MustParse("x", "10^60*(x^2-2)^2+1")[0], [][]complex128{{math.Sqrt2}}
	require.Nil(t, f.CriticalPoints(guess, 64)[0])
	require.Equal(t, 1, f.CriticalPoints(guess, 512)[0].Sign)
}
