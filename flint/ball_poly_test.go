package flint

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// Rational roots of any size, dyadic ones and 0 among them, and a factor with no real root.
func TestIsolateFindsEachRootOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, x := MustParse("x", "x^2+x+1")[0], Var(1, 0)
		var want []*big.Rat
		for range rapid.IntRange(0, 6).Draw(t, "count") {
			q := big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "p"), rapid.Int64Range(1, 4).Draw(t, "q"))
			q.Mul(q, Dyadic(big.NewInt(1), rapid.IntRange(-40, 40).Draw(t, "e")))
			if f.At([]*big.Rat{q}).Sign() != 0 {
				f, want = f.Mul(x.Minus(q)), append(want, q)
			}
		}
		slices.SortFunc(want, (*big.Rat).Cmp)
		p := BallPoly{F: f, Prec: 64}
		roots, _, ok := p.Isolate(nil)
		for ; !ok; roots, _, ok = p.Isolate(nil) {
			p.Prec *= 2
			require.LessOrEqual(t, p.Prec, 1024, want)
		}
		require.Len(t, roots, len(want))
		for i, b := range roots {
			narrow := BallPoly{F: f, Prec: 2000}.Narrow(b, 300)
			require.True(t, narrow.Low.Cmp(want[i]) < 0 && want[i].Cmp(narrow.High) < 0)
			require.LessOrEqual(t, new(big.Rat).Sub(narrow.High, narrow.Low).Cmp(Dyadic(big.NewInt(1), -300)), 0)
			require.True(t, i == 0 || roots[i-1].High.Cmp(b.Low) <= 0)
		}
	})
}

func TestIsolateWhereEveryRoundNumberIsARoot(t *testing.T) {
	f := Int(1, 1)
	for k := range int64(17) {
		f = f.Mul(Var(1, 0).Minus(big.NewRat(k-8, 1)))
	}
	roots, _, ok := BallPoly{F: f, Prec: 256}.Isolate(nil)
	require.True(t, ok)
	require.Len(t, roots, 17)
}

func TestIsolateNeedsSimpleRoots(t *testing.T) {
	F := MustParse("x,y", "(y-x)^2*(y+1)", "y-x", "3*x*y^2-y^2+y", "3*x-1", "2*x-1")
	third := []*Ball{NewBall(big.NewRat(1, 3), big.NewRat(1, 3), 256)}
	at := func(i int) BallPoly { return BallPoly{F[i], third, 256} }
	_, _, ok := at(0).Isolate(nil)
	require.False(t, ok, "a double root")
	_, _, ok = at(2).Isolate(nil)
	require.False(t, ok, "the leading coefficient is zero")
	roots, _, ok := at(0).Isolate(F[1])
	require.True(t, ok)
	require.Len(t, roots, 2)
	require.Equal(t, []int{0, -1}, []int{at(3).Sign(), at(4).Sign()})
}

func TestSubstitutionAndRemainderKeepSigns(t *testing.T) {
	F := MustParse("x,y", "-4*x^3*y+2*x", "-2*x^2+1", "-2*x*y+2*x", "27*y-6", "(x+y)*(x-1)", "(x+y)^2", "x+y")
	require.Equal(t, F[2].Primitive().String(), F[0].Modulo(F[1]).String())
	require.Equal(t, F[3].Primitive().String(), F[0].WithValue(0, big.NewRat(-3, 2)).String())
	require.Equal(t, F[6].String(), F[4].CommonFactor(F[5]).String())
	require.True(t, F[6].ToThe(2).Equal(F[5]))
}
