package crosscheck

import (
	"iter"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline"
)

// The sets here have too many variables for a peer, as some rules require. Their dimensions are known for all values of
// their parameters, and at the degenerate ones the count of variables and equations is wrong.

// closedChain has one bar fixed. It is flat if a bar is as long as all others, and else regular somewhere if it closes.
func closedChain(t *rapid.T) known {
	d := between(t, 2, 3)
	joints := between(t, 8/d, 14/d)
	lengths, rest := make([]int64, joints+2), int64(0)
	for j := range lengths[1:] {
		lengths[j] = oneOf[int64](t, 1, 1, 2)
		rest += lengths[j]
	}
	longest := oneOf(t, 1, 2, rest-2, rest-1, rest, rest+1)
	lengths[joints+1] = longest
	lengths = rapid.Permutation(lengths).Draw(t, "lengths")

	K := known{set{n: d * joints}, (d-1)*joints - 1}
	if longest >= rest {
		K.dimension = int(rest - longest)
	}
	start, end := slices.Repeat([]*flint.Poly{flint.Int(K.n, 0)}, d), slices.Repeat([]*flint.Poly{flint.Int(K.n, 0)}, d)
	end[0] = flint.Int(K.n, lengths[joints+1])
	x := slices.Concat(start, flint.Vars(K.n), end)
	for j, length := range lengths[:joints+1] {
		f := flint.Int(K.n, -length*length)
		for i := d * j; i < d*(j+1); i++ {
			f = f.Add(x[i+d].Sub(x[i]).ToThe(2))
		}
		K.set = K.where(f)
	}
	return K
}

// frames are orthogonal vectors of R^m with given squared lengths, which may be zero or negative.
func frames(t *rapid.T) known {
	m, k := between(t, 3, 4), between(t, 3, 4)
	S, x := set{n: m * k}, flint.Vars(m*k)
	r, possible := 0, true
	for i := range k {
		square := oneOf[int64](t, 1, 1, 1, 1, 1, 2, 2, 0, 0, -1)
		r, possible = r+int(max(0, min(square, 1))), possible && square >= 0
		S = S.where(dot(x[m*i:][:m], x[m*i:][:m]).Sub(flint.Int(S.n, square)))
		for j := range i {
			S = S.where(dot(x[m*i:][:m], x[m*j:][:m]))
		}
	}
	if !possible || r > m {
		return known{S, -1}
	}
	return known{S, m*r - r*(r+1)/2}
}

// factorizations are the a × h and h × b matrices with U·W = A, where A has rank ρ. If U has rank r, its image is one of
// the r-spaces that hold that of A, and each column of W is free in its kernel.
func factorizations(t *rapid.T) known {
	a, h, b := between(t, 2, 3), between(t, 2, 3), between(t, 2, 3)
	K, ρ := known{set{n: (a + b) * h}, -1}, between(t, 0, min(a, b))
	for r := ρ; r <= min(a, h); r++ {
		K.dimension = max(K.dimension, (r-ρ)*(a-r)+r*h+(h-r)*b)
	}
	x := flint.Vars(K.n)
	for i := range a {
		for j := range b {
			var entry int64
			if i < ρ && i <= j {
				entry = oneOf[int64](t, 1, 2, -3)
			}
			K.set = K.where(dot(x[h*i:][:h], x[h*(a+j):][:h]).Sub(flint.Int(K.n, entry)))
		}
	}
	if between(t, 0, 2) == 0 {
		K.set = K.squares()
	}
	return K
}

// rankOne are the a × b matrices whose 2 × 2 minors vanish, except perhaps those that avoid the first entry. Then the
// matrices with a first row or column of zeros are solutions too.
func rankOne(t *rapid.T) known {
	a, b, all := between(t, 3, 4), between(t, 3, 5), between(t, 0, 1) == 0
	K, x := known{set{n: a * b}, a + b - 1}, flint.Vars(a*b)
	if !all {
		K.dimension = max(K.dimension, (a-1)*b, a*(b-1))
	}
	for p := range K.n {
		for q := range K.n {
			if i, j, k, l := p/b, p%b, q/b, q%b; i < k && j < l && (all || p == 0) {
				K.set = K.where(x[p].Mul(x[q]).Sub(x[i*b+l].Mul(x[k*b+j])))
			}
		}
	}
	return K
}

func dot(u, v []*flint.Poly) *flint.Poly {
	sum := flint.Int(u[0].N(), 0)
	for i := range u {
		sum = sum.Add(u[i].Mul(v[i]))
	}
	return sum
}

func largeSets(count int) iter.Seq[solved] {
	sets := rapid.Custom(func(t *rapid.T) known {
		K := oneOf(t, closedChain, frames, factorizations, rankOne)(t)
		return known{shuffle(t, K.set), K.dimension}
	})
	return func(yield func(solved) bool) {
		for seed, K := range firstExamples(sets, count) {
			if !yield(solved{K.formula(), seed, K.dimension, K.dimension}) {
				return
			}
		}
	}
}

func TestKnownDimensionOfSparseSets(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_SPARSE", 200)
	c := newTally(t, many)
	for p := range largeSets(count / 10) {
		c.compare(t, p.String(), p, pipeline.Options{Method: pipeline.Auto})
	}
}
