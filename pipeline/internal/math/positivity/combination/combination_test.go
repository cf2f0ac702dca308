package combination

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func set(t *testing.T, conditions ...string) semialgebraic.Set {
	t.Helper()
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(strings.Join(conditions, ", ")), Expression: true}}, nil)
	require.NoError(t, err)
	return semialgebraic.Of(sys)
}

func find(t *testing.T, S semialgebraic.Set, shape Shape) *Consequence {
	t.Helper()
	K, err := Prepare(t.Context(), S.N(), S.Clause)
	require.NoError(t, err)
	c, err := K.Find(t.Context(), shape)
	require.NoError(t, err)
	return c
}

func TestCheckRefusesWhatProvesNothing(t *testing.T) {
	S := set(t, "x^2 <= 0", "x^2 >= 0", "-x^2 != 0")
	x, one := flint.Var(1, 0), flint.Int(1, 1)
	check := func(weight int64, j int) error {
		return Identity{Terms: []Term{{big.NewRat(1, 1), x, nil}, {big.NewRat(weight, 1), one, []int{j}}}}.Check(t.Context(), S.Clause)
	}
	require.NoError(t, check(1, 0))
	require.Error(t, check(2, 0), "the sum is not 0")
	require.Error(t, check(-1, 1), "a negative weight")
	require.Error(t, check(1, 2), "a factor of unknown sign")
}

func TestAStretchedChainIsRigid(t *testing.T) {
	const bars = 16
	for _, direction := range [][4]int{{1, 0, 0, 1}, {2, 3, 6, 7}} {
		var equations []string
		total := 0
		joint := func(k, axis int) string {
			if k == 0 || k == bars {
				return fmt.Sprintf("(%d/%d)", min(k, 1)*total*direction[axis], direction[3])
			}
			return fmt.Sprintf("%c%d", "xyz"[axis], k)
		}
		for k := range bars {
			length := 3 + k*k%11
			total += length
			equations = append(equations, fmt.Sprintf("(%s-%s)^2 + (%s-%s)^2 + (%s-%s)^2 = %d^2",
				joint(k, 0), joint(k+1, 0), joint(k, 1), joint(k+1, 1), joint(k, 2), joint(k+1, 2), length))
		}
		c := find(t, set(t, equations...), Shape{Factors: 1, Squares: Sparse})
		require.NotNil(t, c, direction)
		require.Len(t, c.Equations, 3*(bars-1))
	}
}

func TestAnExpandedLossGivesWayToItsResiduals(t *testing.T) {
	const k = 4
	var squares []string
	for i := range k * k {
		residual := fmt.Sprint(i%5 - 2)
		for l := range k + 1 {
			residual += fmt.Sprintf(" + u%d_%d*w%d_%d", i/k, l, l, i%k)
		}
		squares = append(squares, "("+residual+")^2")
	}
	c := find(t, set(t, strings.Join(squares, " + ")), Shape{Factors: 1, Squares: Sparse})
	require.Len(t, c.Clause.Equations, k*k)
	for _, f := range c.Clause.Equations {
		require.LessOrEqual(t, f.Len(), k+2)
	}
}

// Conditions with tiny coefficients are often degenerate, and then at points of a small grid.
func TestAConsequenceDefinesTheSameSet(t *testing.T) {
	r, fired := rand.New(rand.NewPCG(1, 2)), map[Shape]int{}
	monomials := strings.Fields("1 x y x^2 y^2 x*y x^2*y")
	shapes := []Shape{{1, Monomials, 0}, {2, Monomials, 0}, {1, Sparse, 0}, {2, Sparse, 0}, {1, Dense, 3}, {2, Dense, 4}}
	for range 200 {
		conditions := []string{"x + y != 7"}
		for range 2 + r.IntN(2) {
			var terms []string
			for _, k := range r.Perm(len(monomials))[:1+r.IntN(3)] {
				terms = append(terms, fmt.Sprintf("(%d)*%s", []int{-2, -1, 1}[r.IntN(3)], monomials[k]))
			}
			conditions = append(conditions, strings.Join(terms, " + ")+[]string{" > 0", " >= 0", " >= 0", " = 0"}[r.IntN(4)])
		}
		S := set(t, conditions...)
		for _, shape := range shapes {
			c := find(t, S, shape)
			if c == nil {
				continue
			}
			if !c.Empty {
				fired[shape]++
			}
			for k := range int64(81) {
				x := []*big.Rat{big.NewRat(k/9-4, 2), big.NewRat(k%9-4, 2)}
				require.Equal(t, S.Contains(x), !c.Empty && c.Clause.Contains(x), "%v at %v, by %v", conditions, x, shape)
			}
		}
	}
	for _, shape := range shapes {
		require.Greater(t, fired[shape], 10, shape)
	}
}
