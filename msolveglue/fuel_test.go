package msolveglue

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestABasisNeedsExactlyTheFuelThatItUses(t *testing.T) {
	system := randomSystem(rand.New(rand.NewPCG(1, 2)), 4, 4, 3, 30)
	with := func(fuel *Fuel) Ring { return Ring{Prime: prime, N: 4, Fuel: fuel} }
	var tracer Tracer
	defer tracer.Close()
	for name, groebner := range map[string]func(Ring, []Poly) ([]Poly, error){"plain": Ring.Groebner, "traced": tracer.Groebner} {
		ample := &Fuel{Limit: math.MaxInt64}
		want, err := groebner(with(ample), system)
		require.NoError(t, err, name)
		require.Greater(t, ample.Used, int64(100), name)
		tracer.Close()
		for _, limit := range []int64{0, ample.Used / 10, ample.Used / 2, ample.Used - 1} {
			short := &Fuel{Limit: limit}
			_, err = groebner(with(short), system)
			require.ErrorIs(t, err, ErrFuel, name)
			require.Greater(t, short.Used, limit, name)
			if limit <= ample.Used/10 {
				require.Less(t, short.Used, ample.Used/2, "%s: it stops early", name)
			}
		}
		got, err := groebner(with(&Fuel{Limit: ample.Used}), system)
		require.NoError(t, err, name)
		require.Equal(t, want, got, name)
		tracer.Close()
	}
}
