package flint

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAPreconditionerIsNearTheInverseWhateverTheScales(t *testing.T) {
	F := MustParse("x,y,z,t", "1000000000000*x^2+y-t", "x*y+z^3", "x+y+1000001*z*t")
	x := []*big.Rat{big.NewRat(1, 3), big.NewRat(1, 1e15), big.NewRat(-1, 1e9), big.NewRat(2, 7)}
	var balls []*Ball
	for _, c := range x {
		balls = append(balls, NewBall(c, c, 200))
	}
	pivots := []Pivot{{0, 0}, {2, 2}, {1, 1}}
	for i, row := range NewSquare(F, pivots).Preconditioner(balls, 200) {
		total := new(big.Rat)
		for j, column := range pivots {
			entry := new(big.Rat)
			if i == j {
				entry.SetInt64(-1)
			}
			for l, a := range row {
				entry.Add(entry, new(big.Rat).Mul(a, F[pivots[l].Equation].Derivative(column.Variable).At(x)))
			}
			total.Add(total, entry.Abs(entry))
		}
		assert.Negative(t, total.Cmp(big.NewRat(1, 15)), "row %d", i)
	}
}
