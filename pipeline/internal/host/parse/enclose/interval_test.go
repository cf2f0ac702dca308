package enclose

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExpAndLogAreSharpAndInverse(t *testing.T) {
	for _, x := range []float64{-700, -2, -1e-30, 0.3, 1, 50.5} {
		exact := Number(new(big.Rat).SetFloat64(x))
		y := exact.Exp()
		got, _ := y.low.Float64()
		assert.InEpsilon(t, math.Exp(x), got, 1e-14)
		assert.Less(t, y.Width().Exponent()-y.Exponent(), -280, x)
		back := y.Log().Sub(exact)
		assert.True(t, back.Has(0), x)
		assert.Less(t, back.Exponent(), -280, x)
	}
	assert.False(t, integer(0).Log().Bounded())
}
