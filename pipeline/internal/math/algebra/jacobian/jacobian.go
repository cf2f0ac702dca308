// Package jacobian proves facts about the Jacobian of polynomials on a box, in ball arithmetic.
package jacobian

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
)

// Precision is that of the arithmetic, in bits.
const Precision = 512

// An Echelon is what Gauss and Jordan's elimination proves of a Jacobian at all points of a box: the minor of the
// columns is invertible in some rows, and the rows hold its inverse times the other columns.
type Echelon struct {
	Rows    []map[int]*flint.Ball
	Columns []int
	Sources []int // the place of each row among the polynomials
}

// Magnitude bounds the absolute values in a finite ball.
func Magnitude(b *flint.Ball) *big.Rat {
	low, high, _ := b.Bounds()
	return slices.MaxFunc([]*big.Rat{low.Abs(low), high.Abs(high)}, (*big.Rat).Cmp)
}

// Eliminate returns the echelon of the Jacobian of F on the box x. Its rows are at most the rank at any point there.
func Eliminate(F []*flint.Poly, x []*flint.Ball) (e Echelon) {
	zero := flint.NewBall(new(big.Rat), new(big.Rat), Precision)
	reduce := func(row, by map[int]*flint.Ball, column int) {
		if factor := row[column]; factor != nil {
			delete(row, column)
			for j, entry := range by {
				row[j] = cmp.Or(row[j], zero).SubMul(factor, entry, Precision)
			}
		}
	}
	for source, f := range F {
		row, support := map[int]*flint.Ball{}, f.Support()
		values, g := make([]*flint.Ball, len(support)), f.Select(support)
		for k, i := range support {
			values[k] = x[i]
		}
		for k, i := range support {
			row[i] = g.Derivative(k).Ball(values, Precision)
		}
		for k, column := range e.Columns {
			reduce(row, e.Rows[k], column)
		}
		column := -1
		for _, j := range slices.Sorted(maps.Keys(row)) {
			if row[j].Sign() != 0 && (column < 0 || Magnitude(row[j]).Cmp(Magnitude(row[column])) > 0) {
				column = j
			}
		}
		if column < 0 {
			continue
		}
		pivot := row[column]
		delete(row, column)
		for j := range row {
			row[j] = row[j].Div(pivot, Precision)
		}
		for _, other := range e.Rows {
			reduce(other, row, column)
		}
		e.Rows, e.Columns, e.Sources = append(e.Rows, row), append(e.Columns, column), append(e.Sources, source)
	}
	return e
}
