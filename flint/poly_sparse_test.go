package flint

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

// Every operation commutes with spreading three variables over a large ring.
func TestManyVariablesChangeNothing(t *testing.T) {
	const n = 1000
	places := []int{7, 8, 999}
	spread := func(f *Poly) *Poly { return f.Rename(n, places) }
	fs := MustParse("x,y,z", "(x*z-y^2+3)^2*(2*x-z)", "x^300*y-5*z^70000", "x*y*z+x^2*z+y^3+z^3+y*z^2", "-4", "0")
	x := []*big.Rat{big.NewRat(1, 2), big.NewRat(-3, 1), big.NewRat(-1, 1)}
	far := Rationals(Zeros(n))
	for k, i := range places {
		far[i] = x[k]
	}
	for _, f := range fs {
		g := spread(f)
		require.True(t, g.Select(places).Equal(f))
		require.True(t, NewPoly(3, f.Terms()).Equal(NewSparse(3, f.SparseTerms())))
		require.True(t, g.Add(spread(fs[2])).Equal(spread(f.Add(fs[2]))))
		require.Equal(t, f.Degree(), g.Degree())
		require.Equal(t, f.Degrees()[2], g.DegreeIn(999))
		require.True(t, g.Gradient()[8].Equal(spread(f.Derivative(1))))
		require.Zero(t, f.At(x).Cmp(g.At(far)))
		data, _ := g.MarshalBinary()
		back := new(Poly)
		require.NoError(t, back.UnmarshalBinary(data))
		require.Equal(t, g.Key(), back.Key())
	}
	require.Zero(t, fs[0].At(x).Cmp(big.NewRat(169, 2)))
	require.True(t, Translate(far).Pull(spread(fs[0])).Equal(spread(Translate(x).Pull(fs[0]))))
	for i, factor := range spread(fs[0]).Factors() {
		require.True(t, factor.Base.Equal(spread(fs[0].Factors()[i].Base)))
	}
}

func TestFactorsOfALongPolynomial(t *testing.T) {
	const n = 40
	sphere, x := SquaredDistance(Unit(n, 3)).Sub(Int(n, 5)), Var(n, 2)
	require.Len(t, sphere.Factors(), 1)
	require.Len(t, sphere.Mul(x).Factors(), 2)
	require.True(t, sphere.Mul(x).Mul(x).Squarefree().Equal(sphere.Mul(x)))
	require.True(t, Translate(Rationals(Unit(n, 3))).Pull(sphere).Equal(SquaredDistance(Zeros(n)).Sub(Int(n, 5))))
}
