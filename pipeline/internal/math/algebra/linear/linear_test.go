package linear

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

func form(c ...int64) Vector {
	dense := make([]*big.Int, len(c))
	for i := range c {
		dense[i] = big.NewInt(c[i])
	}
	return Sparse(dense)
}

func randomForm(r *rand.Rand, n int, size int64) Vector {
	c := make([]int64, n)
	for i := range c {
		c[i] = r.Int64N(2*size+1) - size
	}
	return form(c...)
}

// described checks every claim of a description, which together prove it right.
func described(t *testing.T, n int, conditions []Condition) Polyhedron {
	t.Helper()
	P, err := Describe(t.Context(), n, conditions)
	require.NoError(t, err)
	var sum Vector
	strict := false
	for _, e := range P.Multipliers {
		c := conditions[e.Index]
		require.NotEqual(t, system.NonZero, c.Relation)
		require.True(t, c.Relation == system.Zero || e.Value.Sign() > 0)
		sum, strict = Combine(one, sum, e.Value, c.Form), strict || c.Relation == system.Positive
	}
	require.Empty(t, sum.Slice(0, n))
	require.LessOrEqual(t, sum.At(n).Sign(), 0)
	require.Equal(t, strict || len(sum) > 0, P.Point == nil)
	if P.Point == nil {
		return P
	}
	var hull, vanishing flint.Matrix
	for j, c := range conditions {
		dense, sign := flint.Zeros(n+1), c.Form.Dot(append(P.Point, big.NewRat(1, 1))).Sign()
		for _, e := range c.Form {
			dense[e.Index] = e.Value
		}
		if c.Relation == system.Zero || P.Multipliers.At(j).Sign() > 0 {
			require.Zero(t, sign)
			hull = append(hull, dense)
		} else if c.Relation != system.NonZero {
			require.Positive(t, sign)
		}
		if sign == 0 {
			vanishing = append(vanishing, dense)
		}
	}
	require.Equal(t, n-hull.Rank(), P.Dimension)
	require.Equal(t, hull.Rank(), vanishing.Rank())
	return P
}

func TestDegeneratePolyhedraAreDescribedWithProof(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	relations := []system.Relation{system.Zero, system.Positive, system.NonZero}
	seen := map[int]int{}
	for range 3000 {
		n := 1 + r.IntN(5)
		conditions := make([]Condition, r.IntN(3*n+2))
		for j := range conditions {
			conditions[j] = Condition{randomForm(r, n+r.IntN(4)/3, 1), system.NonNegative}
			if k := r.IntN(16); k < len(relations) {
				conditions[j].Relation = relations[k]
			}
		}
		if P := described(t, n, conditions); P.Dimension < n {
			seen[P.Dimension]++
		}
	}
	for d := -1; d < 4; d++ {
		require.Greater(t, seen[d], 10, "thin polyhedra of dimension %d", d)
	}
}

func TestASlabThinnerThanAnyFloat(t *testing.T) {
	huge := new(big.Int).Lsh(one, 2000)
	above := form(3, 1, -1)
	below := Combine(huge, above.Neg(), one, Unit(2))
	require.Equal(t, 2, described(t, 2, []Condition{{above, system.Positive}, {below, system.Positive}}).Dimension)
	require.Equal(t, -1, described(t, 2, []Condition{{above.Neg(), system.Positive}, {below.Neg(), system.NonNegative}}).Dimension)
}

func TestADenseFlatPolytope(t *testing.T) {
	const n, tight, rows = 40, 20, 100
	r := rand.New(rand.NewPCG(3, 4))
	var conditions []Condition
	var last Vector
	for j := range rows {
		a := randomForm(r, n, 9)
		if j < tight {
			last = Combine(one, last, big.NewInt(-1-r.Int64N(3)), a)
		} else {
			a = append(a, Entry{n, big.NewInt(1 + r.Int64N(9))})
		}
		conditions = append(conditions, Condition{a, system.NonNegative})
	}
	require.Equal(t, n-tight, described(t, n, append(conditions, Condition{last, system.NonNegative})).Dimension)
}

func TestDoublyStochasticMatrices(t *testing.T) {
	const k = 15
	var conditions []Condition
	for i := range k {
		row, column := []Entry{{k * k, big.NewInt(-1)}}, []Entry{{k * k, big.NewInt(-1)}}
		for j := range k {
			row, column = append(row, Entry{k*i + j, one}), append(column, Entry{k*j + i, one})
			conditions = append(conditions, Condition{Unit(k*i + j), system.NonNegative})
		}
		conditions = append(conditions, Condition{Sum(row), system.Zero}, Condition{Sum(column), system.Zero})
	}
	require.Equal(t, (k-1)*(k-1), described(t, k*k, conditions).Dimension)
}
