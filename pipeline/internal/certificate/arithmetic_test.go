package certificate

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func number(k int) poly { return constant(big.NewInt(int64(k))) }

// The resultant of a·Π(x − p_i) and b·Π(x − q_j) is ±a^deg·b^deg·Π(p_i − q_j).
func TestResultantsAreProductsOfDifferences(t *testing.T) {
	m, random := &meter{MostWork}, rand.New(rand.NewPCG(1, 1))
	for range 300 {
		var F, leads [2]poly
		var roots [2][]poly
		for k := range F {
			leads[k] = m.minus(variable(1), number(random.IntN(3)))
			F[k] = leads[k]
			// Opposite roots leave gaps in the degrees.
			for range 1 + random.IntN(2) {
				p := m.cross(number(random.IntN(5)), variable(1), number(random.IntN(9)), number(1))
				roots[k] = append(roots[k], []poly{p, m.neg(p)}[:1+random.IntN(2)]...)
			}
			for _, p := range roots[k] {
				F[k] = m.mul(F[k], m.minus(variable(0), p))
			}
		}
		want := m.mul(m.pow(leads[0], len(roots[1])), m.pow(leads[1], len(roots[0])))
		for _, p := range roots[0] {
			for _, q := range roots[1] {
				want = m.mul(want, m.minus(p, q))
			}
		}
		got := m.resultant(m.in(F[0], 0), m.in(F[1], 0))
		require.Empty(t, m.cross(got, got, want, want))
	}
}

func TestSturmCountsDistinctRealRoots(t *testing.T) {
	m, random := &meter{MostWork}, rand.New(rand.NewPCG(1, 2))
	for range 500 {
		f, roots := number(2*random.IntN(4)-3), map[int]bool{}
		for range random.IntN(5) {
			r := random.IntN(5) - 2
			f, roots[r] = m.mul(f, m.minus(variable(0), number(r))), true
		}
		for range random.IntN(3) {
			f = m.mul(f, m.minus(m.pow(variable(0), 2+2*random.IntN(2)), number(-1-random.IntN(3))))
		}
		require.Equal(t, len(roots), m.realRoots(f, 0))
	}
}

// Every interval with ends in {−2, …, 2, ∞}, open or closed, against the halves from −3 to 3.
func TestIntervalsHoldTheirProductsAndPowers(t *testing.T) {
	m, ends := &meter{MostWork}, []end{{}}
	for k := range int64(10) {
		ends = append(ends, end{big.NewRat(k/2-2, 1), k%2 == 0})
	}
	holds := func(I interval, x *big.Rat) bool {
		return !m.exceeds(point(x).low, I.low) && !m.exceeds(point(x).high, I.high)
	}
	points := map[interval][]*big.Rat{}
	for _, low := range ends {
		for _, high := range ends {
			for k := range int64(13) {
				if I, x := (interval{low, high}), big.NewRat(k-6, 2); holds(I, x) {
					points[I] = append(points[I], x)
				}
			}
			require.Equal(t, points[interval{low, high}] == nil, m.isEmpty(interval{low, high}))
		}
	}
	for I, xs := range points {
		for J, ys := range points {
			K := m.multiply(I, J)
			require.Equal(t, I.signs().Times(J.signs()), K.signs())
			for _, x := range xs {
				require.False(t, slices.ContainsFunc(ys, func(y *big.Rat) bool { return !holds(K, m.product(x, y)) }))
			}
		}
		for e := 1; e <= 4; e++ {
			require.False(t, slices.ContainsFunc(xs, func(x *big.Rat) bool { return !holds(m.power(I, e), raise(x, e, nil, m.product)) }))
		}
	}
}

func TestSignsOfSums(t *testing.T) {
	for s := range Any + 1 {
		for u := range Any + 1 {
			var want Signs
			for k := range 25 {
				sign := func(a int) Signs { return Only(max(-1, min(a, 1))) }
				if a, b := k/5-2, k%5-2; sign(a).Within(s) && sign(b).Within(u) {
					want |= sign(a + b)
				}
			}
			require.Equal(t, want, s.Plus(u))
		}
	}
}

func TestTransversalsAgainstAllSubsets(t *testing.T) {
	const n = 7
	m, random := &meter{MostWork}, rand.New(rand.NewPCG(1, 3))
	for range 300 {
		var sets [][]int
		for range random.IntN(12) {
			sets = append(sets, random.Perm(n)[:1+random.IntN(3)])
		}
		least := n
		for subset := range 1 << n {
			chosen := func(v int) bool { return subset>>v&1 == 1 }
			if !slices.ContainsFunc(sets, func(set []int) bool { return !slices.ContainsFunc(set, chosen) }) {
				least = min(least, len(slices.DeleteFunc(random.Perm(n), func(v int) bool { return !chosen(v) })))
			}
		}
		require.True(t, m.canMeet(sets, least, 0))
		require.False(t, m.canMeet(sets, least-1, 0))
	}
}
