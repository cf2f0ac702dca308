package flint

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestKernelAndInverse(t *testing.T) {
	small := rapid.Map(rapid.Int64Range(-2, 2), big.NewInt)
	rapid.Check(t, func(t *rapid.T) {
		m := Matrix(rapid.SliceOfN(rapid.SliceOfN(small, 3, 3), 0, 4).Draw(t, "m"))
		kernel := m.Kernel(3)
		require.Equal(t, 3-m.Rank(), kernel.Rank())
		for i, row := range m {
			for _, v := range kernel {
				require.Zero(t, Linear(row).At(Rationals(v)).Sign())
			}
			if len(m) == 3 && len(kernel) == 0 {
				φ := m.Inverse()
				require.True(t, Linear(row).Compose(3, φ.Images).Equal(Var(3, i).Scale(φ.Denominator)))
			}
		}
	})
}

func TestSignature(t *testing.T) {
	for form, want := range map[string][2]int{"x*y": {1, 1}, "(x+y)^2+(y-z)^2": {2, 0}, "-(x+y+z)^2": {0, 1}, "0": {0, 0}, "x*y+y*z+x*z": {1, 2}} {
		positive, negative := MustParse("x,y,z", form)[0].Gram().Signature()
		require.Equal(t, want, [2]int{positive, negative}, form)
	}
}

// imagesOf reduces a vector modulo 20 primes, 600 bits in all.
func imagesOf(v []*big.Rat) (images [][]uint32, primes []uint32) {
	for p := uint32(1 << 30); len(primes) < 20; p++ {
		if !IsPrime(p) {
			continue
		}
		var image []uint32
		for _, q := range v {
			inverse := new(big.Int).ModInverse(q.Denom(), big.NewInt(int64(p)))
			image = append(image, Field(p).Reduce([]*big.Int{inverse.Mul(inverse, q.Num())})...)
		}
		images, primes = append(images, image), append(primes, p)
	}
	return images, primes
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func TestASharedDenominatorNeedsFewerPrimes(t *testing.T) {
	var want []*big.Rat
	for _, base := range []int64{17, 19, 21, 23, 22} {
		want = append(want, new(big.Rat).SetFrac(power(base, 90), power(5, 175)))
	}
	images, primes := imagesOf(want)
	_, _, ok := Reconstruct(images, primes, 1)
	require.False(t, ok)
	nums, den, ok := Reconstruct(images, primes, 4)
	require.True(t, ok)
	for i, q := range want {
		require.Zero(t, new(big.Rat).SetFrac(nums[i], den).Cmp(q))
	}
}

func TestReconstructNeedsEnoughPrimes(t *testing.T) {
	want := []*big.Rat{big.NewRat(1, 7), new(big.Rat).SetFrac(power(-3, 301), big.NewInt(7)), big.NewRat(-5, 11), new(big.Rat)}
	images, primes := imagesOf(want)
	nums, den, ok := Reconstruct(images, primes, 1)
	require.True(t, ok)
	for i, q := range want {
		require.Zero(t, new(big.Rat).SetFrac(nums[i], den).Cmp(q))
	}
	_, _, ok = Reconstruct(images[:10], primes[:10], 1)
	require.False(t, ok)
}

func TestFieldKernelsMatchPlainArithmetic(t *testing.T) {
	const p = 1<<31 - 1
	residue := rapid.OneOf(rapid.Just(uint32(p-1)), rapid.Uint32Range(0, p-1))
	rapid.Check(t, func(t *rapid.T) {
		a := rapid.SliceOfN(residue, 1, 70).Draw(t, "a")
		b := rapid.SliceOfN(residue, len(a), len(a)).Draw(t, "b")
		dot, sum, out := uint64(0), make([]uint64, len(a)), make([]uint32, 1)
		for i := range a {
			dot = (dot + uint64(a[i])*uint64(b[i])) % p
		}
		Field(p).Apply(out, a, b)
		require.EqualValues(t, dot, out[0])
		for range 9 {
			Field(p).AddMultiple(sum, a[0], b)
		}
		for i := range b {
			require.EqualValues(t, uint64(Field(p).Times(a[0], b[i]))*9%p, sum[i]%p)
		}
	})
}

func TestRecurrenceOfFibonacci(t *testing.T) {
	require.Equal(t, []uint32{100, 100, 1}, Field(101).Recurrence([]uint32{0, 1, 1, 2, 3, 5}))
}

func TestSimplest(t *testing.T) {
	require.Equal(t, "-1/3", Simplest(big.NewRat(-34, 100), big.NewRat(-3, 10)).RatString())
	require.Equal(t, "0", Simplest(big.NewRat(-7, 1), big.NewRat(1, 9)).RatString())
}
