package field

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestResiduesAreAnImageOfTheRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	p := RandomPrime(random)
	for range 100 {
		a, b := Exactly(big.NewRat(random.Int64()-1<<62, 1+random.Int64N(1<<40))), Round(random.NormFloat64(), 12)
		require.Equal(t, p.Of(a.Mul(b.Inv()).Add(b.Neg())), p.Of(a).Mul(p.Of(b).Inv()).Add(p.Of(b).Neg()))
	}
}

func TestASolutionMeetsEveryEquation(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var e Echelon[Rational]
	var rows []Row[Rational]
	for range 8 {
		row, given := Row[Rational]{}, Row[Rational]{}
		for range 4 {
			j, a := random.IntN(13)-1, Whole(random.IntN(9)-4)
			row.Add(j, a)
			given.Add(j, a)
		}
		rows = append(rows, row)
		e.Insert(given)
	}
	require.False(t, e.Inconsistent)
	x := e.Solution(12, func() Rational { return Whole(random.IntN(100)) })
	for _, row := range rows {
		sum := row[Constant]
		for j := range x {
			sum = sum.Add(row[j].Mul(x[j]))
		}
		assert.Zero(t, sum.Weight())
	}
	rows[0].Add(Constant, Whole(1))
	assert.False(t, e.Insert(rows[0]))
	assert.True(t, e.Inconsistent)
}

func TestSeriesRankSeesPastTheConstantTerms(t *testing.T) {
	p := RandomPrime(rand.New(rand.NewPCG(3, 3)))
	τ, unit := Series{1: p.Whole(1)}, Series{p.Whole(2), p.Whole(3)}
	assert.Equal(t, Series{p.Whole(1)}[0], unit.Mul(unit.Inv())[0])
	assert.Equal(t, 1, SeriesRank([][]Series{{τ, τ.Mul(unit.Inv())}, {τ.Mul(τ).Mul(unit), τ.Mul(τ)}}))
	assert.Equal(t, 2, SeriesRank([][]Series{{τ, τ.Mul(unit.Inv())}, {τ.Mul(τ).Mul(unit), τ.Mul(τ).Add(τ.Mul(τ).Mul(τ))}}))
}
