package flint

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func ballsAround(radius float64, x ...float64) (balls []*Ball) {
	for _, a := range x {
		balls = append(balls, NewBall(new(big.Rat).SetFloat64(a-radius), new(big.Rat).SetFloat64(a+radius), 128))
	}
	return balls
}

func TestIsolateEnclosesTheSolution(t *testing.T) {
	// With t = 2 the solution is x = √2, y = 1, z = 0, and the elimination fills in.
	square := NewSquare(MustParse("x,y,z,t", "x^2-t+z+y-1", "x*y^101-x", "z*x+y-1"), []Pivot{{0, 0}, {1, 1}, {2, 2}})
	for _, prec := range []int{64, 1000} {
		box, _, ok := square.Isolate(ballsAround(0, 1.41, 1.0001, 0.01, 2), prec)
		require.True(t, ok)
		low, high, _ := box[0].Bounds()
		require.Negative(t, new(big.Rat).Mul(low, low).Cmp(big.NewRat(2, 1)))
		require.Positive(t, new(big.Rat).Mul(high, high).Cmp(big.NewRat(2, 1)))
		require.Negative(t, high.Sub(high, low).Cmp(Dyadic(big.NewInt(4), -prec)))
		require.Zero(t, box[2].Sign())
	}
}

func TestIsolateRefusesWhatIsNotASimpleSolution(t *testing.T) {
	for _, f := range []string{"x^2", "(x-1)^3", "x^2+1", "10^80*(x-1)^2+1", "0", "1"} {
		for _, guess := range []float64{0, 1, 1 + 1e-15, 1e-200, 0.7} {
			_, _, ok := NewSquare(MustParse("x", f), []Pivot{{0, 0}}).Isolate(ballsAround(0, guess), 64)
			require.False(t, ok, "%s from %g", f, guess)
		}
	}
}

func TestIsRegularOnABox(t *testing.T) {
	// The determinant is a multiple of y.
	square := NewSquare(MustParse("x,y", "x^2+y^2-4", "(x-2)^2+y^2-4"), []Pivot{{0, 0}, {1, 1}})
	require.True(t, square.IsRegular(ballsAround(0.1, 1, 1), false))
	require.False(t, square.IsRegular(ballsAround(0.1, 1, 0.09), true))
	require.False(t, square.IsRegular(ballsAround(0.1, 0, 1), false))
	require.True(t, square.IsRegular(ballsAround(0.1, 0, 1), true))
}

func TestSquarefreeQuadrics(t *testing.T) {
	fs := MustParse("x,y", "(x-2*y)^2", "x-2*y", "(x+y+1)^2", "x+y+1", "3*y^2", "y", "x^2+y^2", "x^2+y^2")
	for i := 0; i < len(fs); i += 2 {
		require.True(t, fs[i].Squarefree().Equal(fs[i+1]))
	}
}
