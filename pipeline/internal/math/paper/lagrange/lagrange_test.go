package lagrange

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/random"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// dense returns s random polynomials of a degree that vanish at the origin.
func dense(seed uint64, s, n, degree int) (F []*flint.Poly) {
	stream := random.For(seed)
	for range s {
		f := flint.Int(n, 0)
		for range n {
			product := flint.Linear(stream.Vector(n, 2))
			for _, l := range stream.Hyperplanes(degree-1, n, 2) {
				product = product.Mul(l)
			}
			f = f.Add(product)
		}
		F = append(F, f)
	}
	return F
}

func distance(n int) *flint.Poly { return flint.SquaredDistance(random.For(1).Vector(n, 4)) }

func TestValuesAreTheRealRootsOfTheEliminant(t *testing.T) {
	for name, c := range map[string]struct {
		problem
		counted bool
	}{
		"a distance":        {problem{dense(1, 2, 5, 2), distance(5)}, false},
		"the last variable": {problem{dense(2, 2, 3, 3), flint.Var(3, 2)}, false},
		"two degrees":       {problem{append(dense(3, 1, 4, 3), distance(4).Minus(big.NewRat(200, 1))), flint.Var(4, 3)}, true},
		"no real point":     {problem{flint.MustParse("x,y,z", "x^4+2*y^4+3*z^4+x*y*z+5"), distance(3)}, true},
	} {
		s := solvetest.Solver(t)
		values, ok, err := Values(t.Context(), s, c.F, c.H)
		require.NoError(t, err)
		require.True(t, ok, name)
		require.Equal(t, c.counted, s.Meter.Stats().Primes > 0, name)

		w, err := s.SeparatingValues(t.Context(), solve.Of(c.H.N(), c.F...).Eliminate(len(c.F), solve.Lagrange(c.F, c.H)...), c.H)
		require.NoError(t, err)
		require.LessOrEqual(t, float64(w.Degree()), c.bezout(), name)
		roots, err := s.RealRoots(t.Context(), w)
		require.NoError(t, err)
		require.Len(t, values, len(roots), name)
		require.Equal(t, name == "no real point", len(values) == 0)
		for _, v := range values {
			require.LessOrEqual(t, w.SignAt(v.Low)*w.SignAt(v.High), 0, name)
		}
	}
}

func TestValuesRefusesWhatItCannotCertify(t *testing.T) {
	origin := flint.SquaredDistance(flint.Zeros(3))
	for name, f := range map[string]string{
		"points that share a value": "x^4+2*y^4+3*z^4+x^2*y*z+x*y-7",
		"circles of points":         "(x^2+y^2)^2+z^4+z-7",
		"few points":                "x^2+2*y^2+3*z^2+x+y+z-7",
	} {
		_, ok, err := Values(t.Context(), solvetest.Solver(t), flint.MustParse("x,y,z", f), origin)
		require.NoError(t, err)
		require.False(t, ok, name)
	}
}

func TestAPointFoundTwiceCountsOnce(t *testing.T) {
	at := func(low, high int64, isReal bool) point { return point{big.NewInt(low), big.NewInt(high), isReal} }
	require.Equal(t, 4, weight(disjoint([]point{at(7, 9, false), at(0, 2, true), at(6, 8, false), at(2, 3, true), at(4, 5, true)})))
}

// The metric is the share of the paths that reach an end.
func BenchmarkPaths(b *testing.B) {
	for name, P := range map[string]problem{"quadrics": {dense(1, 3, 6, 2), distance(6)}, "cubics": {dense(2, 2, 4, 3), flint.Var(4, 3)}, "two degrees": {append(dense(3, 1, 4, 3), distance(4).Minus(big.NewRat(200, 1))), flint.Var(4, 3)}} {
		b.Run(name, func(b *testing.B) {
			found, paths := 0, 0
			for seed := uint64(0); b.Loop(); seed++ {
				ends, err := P.guesses(b.Context(), batch{P, seed, 0, 0})
				require.NoError(b, err)
				found, paths = found+len(ends), paths+min(batchSize, int(P.bezout()))
			}
			b.ReportMetric(float64(found)/float64(paths), "ends/path")
		})
	}
}
