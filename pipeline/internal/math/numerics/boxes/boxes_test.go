package boxes

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

func holds(I Interval, x *big.Rat) bool {
	above := func(e End, x *big.Rat) bool {
		if math.IsInf(e.Value, 0) {
			return e.Value < 0
		}
		sign := x.Cmp(new(big.Rat).SetFloat64(e.Value))
		return sign > 0 || sign == 0 && !e.Open
	}
	return above(I.Low, x) && above(I.High.neg(), new(big.Rat).Neg(x))
}

// drawInterval returns an interval with awkward ends, and a point of it that is often at or near one.
func drawInterval(r *rand.Rand) (Interval, *big.Rat) {
	sizes := []float64{0, 0, 1, 1, 2, 3, 0.1, 1.0 / 3, 1e-160, 1e-300, 5e-324, 1e160, math.MaxFloat64, math.Inf(1)}
	end := func() End {
		x := sizes[r.IntN(len(sizes))] * float64(2*r.IntN(2)-1)
		return End{x, math.IsInf(x, 0) || r.IntN(2) == 0}
	}
	for {
		I, x := Interval{end(), end()}, new(big.Rat)
		if near := []End{I.Low, I.High, end()}[r.IntN(3)].Value; !math.IsInf(near, 0) {
			x.SetFloat64(near)
		}
		x.Add(x, flint.Dyadic(big.NewInt(r.Int64N(3)-1), []int{-2500, -60, -1, 1100}[r.IntN(4)]))
		if holds(I, x) {
			return I, x
		}
	}
}

func TestOperationsHoldTheExactResults(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 10000 {
		X, x := drawInterval(r)
		Y, y := drawInterval(r)
		e, power := 1+r.IntN(3), big.NewRat(1, 1)
		for range e {
			power.Mul(power, x)
		}
		require.True(t, holds(X.add(Y), new(big.Rat).Add(x, y)), "%v + %v", X, Y)
		require.True(t, holds(X.mul(Y), new(big.Rat).Mul(x, y)), "%v · %v", X, Y)
		require.True(t, holds(X.pow(e), power), "%v ^ %d", X, e)
		T, _ := drawInterval(r)
		if power.Mul(power, y); holds(T, power) {
			require.True(t, holds(X.solve(e, Y, T), x), "%v ^ %d · %v in %v", X, e, Y, T)
		}
	}
}

func TestIntegersAreEnclosed(t *testing.T) {
	for _, bits := range []uint{0, 52, 53, 54, 1023, 1024, 5000} {
		for _, d := range []int64{-1, 0, 1} {
			c := new(big.Int).Lsh(big.NewInt(1), bits)
			c.Add(c, big.NewInt(d))
			require.True(t, holds(around(c), new(big.Rat).SetInt(c)))
			require.True(t, holds(around(c.Neg(c)), new(big.Rat).SetInt(c)))
		}
	}
}

// check replays a tree, as its definition reads.
func check(t *testing.T, T *Tree, B Box, C semialgebraic.Clause) {
	t.Helper()
	fails := func(c *Condition, i int, part Interval) {
		require.True(t, c.Relation == system.Zero && slices.Contains(C.Equations, c.G) ||
			slices.Contains(C.Inequalities, semialgebraic.Inequality{G: c.G, Relation: c.Relation}))
		if piece := slices.Clone(B); !part.meet(B[i]).Empty() {
			piece[i] = part.meet(B[i])
			// Floats stand in for rationals here, so an end may be off by a rounding.
			I := piece.Range(c.G)
			some, _ := verdict(I, c.Relation)
			require.True(t, !some || min(math.Abs(I.Low.Value), math.Abs(I.High.Value)) < 1e-9, "%v on %v", c.G, piece)
		}
	}
	B = slices.Clone(B)
	for _, c := range T.Cuts {
		parts := []Interval{{reals.Low, End{c.To.Low.Value, !c.To.Low.Open}}, {End{c.To.High.Value, !c.To.High.Open}, reals.High}}
		if c.To.Empty() {
			parts = []Interval{reals}
		}
		for _, part := range parts {
			fails(c.Reason, c.Variable, part.meet(positive.neg()))
			fails(c.Reason, c.Variable, part.meet(nonNegative))
		}
		if B[c.Variable] = c.To; c.To.Empty() {
			return
		}
	}
	switch {
	case T.Fails != nil:
		fails(T.Fails, 0, reals)
	case T.Split != nil:
		i, X := T.Split.Variable, B[T.Split.Variable]
		B[i] = X.meet(Interval{reals.Low, End{T.Split.At, false}})
		check(t, T.Split.Below, B, C)
		B[i] = X.meet(Interval{End{T.Split.At, true}, reals.High})
		check(t, T.Split.Above, B, C)
	default:
		require.True(t, slices.ContainsFunc(C.Choices, func(c semialgebraic.Choice) bool { return &c[0] == &T.Choice[0] }))
		for k, alternative := range T.Choice {
			check(t, T.Cases[k], B, C.And(alternative))
		}
	}
}

func set(t *testing.T, text string) semialgebraic.Set {
	t.Helper()
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(text), Expression: true}}, []string{"x", "y", "z"})
	require.NoError(t, err)
	return semialgebraic.Of(sys)
}

func refuted(t *testing.T, S semialgebraic.Set) bool {
	t.Helper()
	E, err := Enclose(t.Context(), S.N(), S.Clause)
	require.NoError(t, err)
	T, err := E.Refute(t.Context())
	require.NoError(t, err)
	if T != nil {
		check(t, T, slices.Repeat(Box{reals}, S.N()), S.Clause)
	}
	return T != nil
}

func TestOpenAndClosedEndsDiffer(t *testing.T) {
	for text, empty := range map[string]bool{
		"x^2 <= 1, y^2 <= 1, x*y > 1":          true,
		"x^2 < 1, y^2 <= 1, x*y >= 1":          true,
		"x^2 <= 1, y^2 <= 1, x*y >= 1":         false,
		"x > 0, y > 0, x*y + z^2 <= 0":         true,
		"x >= 0, y > 0, x*y + z^2 <= 0":        false,
		"x >= 0, x != 0, y^2 + x^3 = 0":        true,
		"x^2 + y^2 <= 1, x*y >= 0.51":          true,
		"x^2 + y^2 <= 1, x*y >= 0.5":           false,
		"x^3 >= 10^600, x <= 10^100":           true,
		"x^3 >= 10^600, x <= 10^200":           false,
		"x^2 + y^2 + z^2 = 1, x + y + z > 1.8": true,
	} {
		require.Equal(t, empty, refuted(t, set(t, text)), text)
	}
}

func TestChoicesAreRefutedCaseByCase(t *testing.T) {
	outside := func(name string) semialgebraic.Choice {
		return semialgebraic.Choice{set(t, name+" > 1").Clause, set(t, name+" < -1").Clause}
	}
	both := semialgebraic.Clause{Choices: []semialgebraic.Choice{outside("x"), outside("y")}}
	require.True(t, refuted(t, set(t, "x^2*y^2 + z^2 <= 1").And(both)))
	require.False(t, refuted(t, set(t, "x^2*y^2 + z^2 <= 2").And(both)))
}

func TestRandomSetsAreRefutedWithProofOrNotAtAll(t *testing.T) {
	r, count := rand.New(rand.NewPCG(5, 6)), 0
	monomials := strings.Fields("1 x y x^2 y^2 x*y x^2*y y^3")
	for range 300 {
		conditions := []string{"x^2 + y^2 <= 9"}
		for range 3 {
			var terms []string
			for _, k := range r.Perm(len(monomials))[:2+r.IntN(2)] {
				terms = append(terms, fmt.Sprintf("(%d)*%s", []int{-2, -1, 1, 3}[r.IntN(4)], monomials[k]))
			}
			conditions = append(conditions, strings.Join(terms, " + ")+[]string{" > 0", " >= 0", " = 0", " != 0"}[r.IntN(4)])
		}
		if S := set(t, strings.Join(conditions, ", ")); refuted(t, S) {
			count++
			for k := range int64(49) {
				require.False(t, S.Contains([]*big.Rat{big.NewRat(k/7-3, 2), big.NewRat(k%7-3, 2), new(big.Rat)}), conditions)
			}
		}
	}
	require.Greater(t, count, 30)
}
