package solve

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTransversalAgreesWithTryingEverySubset(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := 1 + random.IntN(10)
		sets := make([][]int, random.IntN(14))
		for k := range sets {
			sets[k] = random.Perm(n)[:1+random.IntN(min(n, 4))]
		}
		fewest := n
		for chosen := range uint(1) << n {
			if len(missing(sets, func(i int) bool { return chosen>>i&1 == 1 })) == 0 {
				fewest = min(fewest, bits.OnesCount(chosen))
			}
		}
		require.Equal(t, fewest, Transversal(n, sets, math.MaxInt), sets)
		require.LessOrEqual(t, Transversal(n, sets, random.IntN(40)), fewest, sets)
		require.Equal(t, n+1, Transversal(n, append(slices.Clip(sets), nil), math.MaxInt))
	}
}
