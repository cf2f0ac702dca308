package crosscheck

import (
	"flag"
	"iter"
	"math/big"
	"strconv"

	"pgregory.net/rapid"

	"realdim/flint"
)

// between is nearly uniform on [low, high], a short range. rapid's own integers would favour its start.
func between(t *rapid.T, low, high int) int {
	k := 0
	for range 10 {
		if k *= 2; rapid.Bool().Draw(t, "bit") {
			k++
		}
	}
	return low + k*(high-low+1)>>10
}

func oneOf[T any](t *rapid.T, choices ...T) T { return choices[between(t, 0, len(choices)-1)] }

// sparse draws a sum of a few terms with small coefficients, and degrees from low to high.
func sparse(t *rapid.T, n, low, high int) *flint.Poly {
	terms := make([]flint.Term, between(t, 1, 4))
	for i := range terms {
		terms[i] = flint.Term{Coefficient: big.NewInt(oneOf[int64](t, 1, -1, 1, -1, 2, -2, 3, -3)), Exponents: make([]int32, n)}
		for range between(t, low, high) {
			terms[i].Exponents[between(t, 0, n-1)]++
		}
	}
	return flint.NewPoly(n, terms)
}

// affine draws an invertible affine map of R^n. Its preimages are often tiny, huge or far away.
func affine(t *rapid.T, n int) flint.Map {
	x := flint.Vars(n)
	for range between(t, 0, 2*n) {
		if i, j := between(t, 0, n-1), between(t, 0, n-1); i != j {
			x[i], x[j] = x[j], x[i].Add(x[j].Scale(big.NewInt(int64(between(t, -2, 2)))))
		}
	}
	distance := oneOf[int64](t, 0, 0, 1, 1, 1, 1e6)
	shrink, stretch := oneOf[int64](t, 1, 1, 1, 1, 3, 1e6), oneOf[int64](t, 1, 1, 1, 1, 1, 1, 2, 1e5)
	for i := range x {
		x[i] = x[i].Add(flint.Int(n, distance*int64(between(t, -3, 3)))).Scale(big.NewInt(shrink))
	}
	return flint.Map{M: n, Images: x, Denominator: big.NewInt(stretch)}
}

// examples yields distinct values without end, each with a seed. Unlike rapid.Check, it goes on after a failure.
func examples[T interface{ String() string }](g *rapid.Generator[T]) iter.Seq2[uint64, T] {
	return func(yield func(uint64, T) bool) {
		base, _ := strconv.Atoi(flag.Lookup("rapid.seed").Value.String())
		seen := map[string]bool{}
		for seed := base % 1e9 * 1e6; ; seed++ {
			if x := g.Example(seed); !seen[x.String()] {
				if seen[x.String()] = true; !yield(uint64(seed), x) {
					return
				}
			}
		}
	}
}

// firstExamples is examples, cut off after count values.
func firstExamples[T interface{ String() string }](g *rapid.Generator[T], count int) iter.Seq2[uint64, T] {
	return func(yield func(uint64, T) bool) {
		for seed, x := range examples(g) {
			if count--; count < 0 || !yield(seed, x) {
				return
			}
		}
	}
}

var seeds = rapid.Uint64Range(0, 1<<53-1)
