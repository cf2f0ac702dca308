package flint

import (
	"flag"
	"math/big"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// anyInteger favours the edges of FLINT's small integers and of a limb.
var anyInteger = rapid.Custom(func(t *rapid.T) *big.Int {
	z := new(big.Int).Lsh(big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "head")), rapid.SampledFrom([]uint{0, 1, 61, 62, 63, 64, 200}).Draw(t, "shift"))
	return z.Add(z, big.NewInt(rapid.Int64Range(-1, 1).Draw(t, "tail")))
})

var anyRational = rapid.Custom(func(t *rapid.T) *big.Rat {
	return new(big.Rat).SetFrac(anyInteger.Draw(t, "num"), big.NewInt(rapid.Int64Range(1, 9).Draw(t, "den")))
})

func anyPoly(n int) *rapid.Generator[*Poly] {
	term := rapid.Custom(func(t *rapid.T) Term {
		return Term{anyInteger.Draw(t, "coefficient"), rapid.SliceOfN(rapid.Int32Range(0, 3), n, n).Draw(t, "exponents")}
	})
	return rapid.Map(rapid.SliceOfN(term, 0, 5), func(terms []Term) *Poly { return NewPoly(n, terms) })
}

func TestIntegersCrossTheBoundaryUnchanged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ints := rapid.SliceOf(anyInteger).Draw(t, "integers")
		v := newVector(ints...)
		defer v.free()
		for i, got := range v.integers() {
			require.Zero(t, got.Cmp(ints[i]))
		}
	})
}

func TestEvaluationIsARingMorphism(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 3).Draw(t, "n")
		f, g, x := anyPoly(n).Draw(t, "f"), anyPoly(n).Draw(t, "g"), rapid.SliceOfN(anyRational, n, n).Draw(t, "x")
		require.Zero(t, f.Mul(g).At(x).Cmp(new(big.Rat).Mul(f.At(x), g.At(x))))
		require.Zero(t, f.Sub(g).At(x).Cmp(new(big.Rat).Sub(f.At(x), g.At(x))))
	})
}

func TestPullKeepsSignsAndBallsHoldValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, x := anyPoly(2).Draw(t, "f"), rapid.SliceOfN(anyRational, 2, 2).Draw(t, "x")
		value := f.At(x)
		require.Equal(t, value.Sign(), Translate(x).Pull(f).ConstantTerm().Sign())
		require.Equal(t, value.Sign(), Fix([]*big.Rat{x[0], nil}).Pull(f).Univariate().SignAt(x[1]))
		low, high, finite := f.Ball([]*Ball{NewBall(x[0], x[0], 40), NewBall(x[1], x[1], 40)}, 40).Bounds()
		require.True(t, finite && low.Cmp(value) <= 0 && value.Cmp(high) <= 0)
	})
}

func TestFactorsMultiplyBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyPoly(2).Draw(t, "g")
		f := anyPoly(2).Draw(t, "f").Mul(g).Mul(g)
		if f.IsZero() {
			return
		}
		product, radical := Int(2, int64(f.LeadingSign())), Int(2, 1)
		for _, factor := range f.Factors() {
			radical = radical.Mul(factor.Base)
			for range factor.Exponent {
				product = product.Mul(factor.Base)
			}
		}
		require.Equal(t, f.Primitive().String(), product.String())
		require.Equal(t, radical.String(), f.Squarefree().String())
	})
}

func TestEncodingRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, back := anyPoly(rapid.IntRange(0, 3).Draw(t, "n")).Draw(t, "f"), new(Poly)
		data, err := f.MarshalBinary()
		require.NoError(t, err)
		require.NoError(t, back.UnmarshalBinary(data))
		require.True(t, back.Equal(f))
		require.Error(t, new(Poly).UnmarshalBinary(data[:len(data)-1]))
	})
}

func TestFormat(t *testing.T) {
	require.Equal(t, "-a^2*b + 3*b - 1", MustParse("x,y", "3*y-1-x^2*y")[0].Format([]string{"a", "b"}))
}
