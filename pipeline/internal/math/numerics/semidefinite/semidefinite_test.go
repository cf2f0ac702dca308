package semidefinite

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/math/algebra/linear"
)

// A form lists the coefficients of z_i·z_j, for i ≤ j, at the index i·n + j.
type form = linear.Vector

func square(n int, v linear.Vector) form {
	var entries []linear.Entry
	for _, a := range v {
		for _, b := range v {
			entries = append(entries, linear.Entry{Index: min(a.Index, b.Index)*n + max(a.Index, b.Index), Value: new(big.Int).Mul(a.Value, b.Value)})
		}
	}
	return linear.Sum(entries)
}

// rank returns that of the first sum of squares found in the span of some forms, or 0, and checks it.
func rank(t *testing.T, n int, forms ...form) (rank int) {
	t.Helper()
	var unknowns []Unknown
	for i := range n {
		for j := i; j < n; j++ {
			unknowns = append(unknowns, Unknown{i, j, linear.Unit(i*n + j)})
		}
	}
	for _, q := range forms {
		unknowns = append(unknowns, Free(q.Neg()))
	}
	require.NoError(t, Find(t.Context(), unknowns, func(s Solution) (bool, error) {
		var rest form
		for _, e := range s.Values.Slice(len(unknowns)-len(forms), len(unknowns)) {
			rest = linear.Combine(big.NewInt(1), rest, e.Value, forms[e.Index])
		}
		scale := big.NewInt(-1)
		for _, q := range s.Squares {
			require.Positive(t, q.Weight.Sign())
			rest = linear.Combine(q.Weight.Denom(), rest, new(big.Int).Mul(scale, q.Weight.Num()), square(n, q.Form))
			scale.Mul(scale, q.Weight.Denom())
		}
		require.Empty(t, rest)
		rank = len(s.Squares)
		return true, nil
	}))
	return rank
}

func draw(r *rand.Rand, n int) linear.Vector {
	v := make([]*big.Int, n)
	for i := range v {
		v[i] = big.NewInt(r.Int64N(7) - 3)
	}
	return linear.Sparse(v)
}

// indefinite returns a random form of trace 0.
func indefinite(r *rand.Rand, n int) form {
	var entries []linear.Entry
	for _, e := range draw(r, n*n) {
		i, j := e.Index/n, e.Index%n
		if entries = append(entries, linear.Entry{Index: min(i, j)*n + max(i, j), Value: e.Value}); i == j {
			entries = append(entries, linear.Entry{Index: 0, Value: new(big.Int).Neg(e.Value)})
		}
	}
	return linear.Sum(entries)
}

func TestAHiddenSumOfSquaresOfAnyRankIsFound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	const n = 6
	for trial := range 60 {
		var hidden form
		span := linear.Echelon{}
		for range 1 + trial%n {
			v := draw(r, n)
			hidden = linear.Combine(big.NewInt(1), hidden, big.NewInt(1), square(n, v))
			_, err := span.Add(t.Context(), v)
			require.NoError(t, err)
		}
		a, b := indefinite(r, n), indefinite(r, n)
		require.GreaterOrEqual(t, rank(t, n, linear.Combine(big.NewInt(1), hidden, big.NewInt(5), a), a, b), len(span), "trial %d", trial)
	}
}

func TestAFaceWithAnIrrationalCentreIsFoundByItsKernel(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	const n = 5
	for trial := range 20 {
		// Five squares in the differences z_i − z_0 and two forms that do not vanish at (1, …, 1).
		forms := []form{indefinite(r, n), indefinite(r, n)}
		for range 5 {
			v := draw(r, n-1).Shift(1)
			for _, e := range v {
				v = linear.Combine(big.NewInt(1), v, e.Value, linear.Unit(0).Neg())
			}
			forms = append(forms, square(n, v))
		}
		require.GreaterOrEqual(t, rank(t, n, forms...), n-1, "trial %d", trial)
	}
}

func TestFormsOfTraceZeroHaveNone(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for n := 2; n < 8; n++ {
		require.Zero(t, rank(t, n, indefinite(r, n), indefinite(r, n), indefinite(r, n)))
	}
}

func TestANearMissIsNotRoundedAway(t *testing.T) {
	huge, minusOne := new(big.Int).Lsh(big.NewInt(1), 200), big.NewInt(-1)
	difference := linear.Combine(big.NewInt(1), linear.Unit(0), minusOne, linear.Unit(1))
	almost := linear.Combine(huge, square(3, difference), minusOne, square(3, linear.Unit(1)))
	require.Zero(t, rank(t, 3, almost, linear.Combine(big.NewInt(1), square(3, linear.Unit(2)), minusOne, square(3, linear.Unit(0)))))
}
