package main

import (
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

func TestDecimal(t *testing.T) {
	for _, c := range []struct {
		x        string
		digits   int
		down, up string
	}{
		{"0", 3, "0", "0"},
		{"1/3", 3, "0.333", "0.334"},
		{"-1/3", 1, "-0.4", "-0.3"},
		{"5/4", 4, "1.250", "1.250"},
		{"9.9999", 3, "9.99", "10.0"},
		{"999.5", 3, "999", "1.00e3"},
		{"0.00012345", 2, "0.00012", "0.00013"},
		{"-1.5e-400", 1, "-2e-400", "-1e-400"},
	} {
		assert.Equal(t, c.down, decimal(rat(t, c.x), c.digits, down))
		assert.Equal(t, c.up, decimal(rat(t, c.x), c.digits, up))
	}
}

func TestDecimalsEncloseTightly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	power := func(k int) *big.Rat {
		return new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil))
	}
	for range 5000 {
		x := big.NewRat(random.Int64()>>random.IntN(63)-1000, random.Int64()>>random.IntN(63)|1)
		x.Quo(x.Mul(x, power(random.IntN(40))), power(random.IntN(40)))
		digits := 1 + random.IntN(30)
		low, high := rat(t, decimal(x, digits, down)), rat(t, decimal(x, digits, up))
		require.True(t, low.Cmp(x) <= 0 && x.Cmp(high) <= 0, x)
		width := new(big.Rat).Sub(high, low)
		require.LessOrEqual(t, width.Mul(width, power(digits-1)).Cmp(new(big.Rat).Abs(x)), 0, x)
	}
}

func TestApproximationKeepsRangeAndDigits(t *testing.T) {
	approx := func(x string, digits int) json.Number {
		return approximate(pipeline.Interval{Low: rat(t, x), High: rat(t, x)}, digits)
	}
	assert.EqualValues(t, "1.25", approx("5/4", 15))
	assert.EqualValues(t, "0", approx("0", 30))
	assert.EqualValues(t, "0.3333333333333333333333", approx("1/3", 20))
	assert.EqualValues(t, "1.00e400", approx("1e400", 1))
	assert.EqualValues(t, "-1.00e-400", approx("-1e-400", 1))
}
