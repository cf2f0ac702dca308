package witness

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
)

// An Echelon is what Gauss and Jordan's elimination proves of a Jacobian at all points of a box: the minor of the
// columns is invertible in some rows, and the rows hold its inverse times the other columns.
type Echelon struct {
	Rows    []map[int]*flint.Ball
	Columns []int
}

// Magnitude bounds the absolute value of a finite ball.
func Magnitude(b *flint.Ball) *big.Rat {
	low, high, _ := b.Bounds()
	return slices.MaxFunc([]*big.Rat{low.Abs(low), high.Abs(high)}, (*big.Rat).Cmp)
}

// Eliminate reduces the Jacobian of F on a box. The first k variables get a pivot only in a row where no other can.
func Eliminate(F []*flint.Poly, x []*flint.Ball, prec, k int) (e Echelon) {
	zero := flint.NewBall(new(big.Rat), new(big.Rat), prec)
	reduce := func(row, by map[int]*flint.Ball, column int) {
		if factor := row[column]; factor != nil {
			delete(row, column)
			for j, entry := range by {
				row[j] = cmp.Or(row[j], zero).SubMul(factor, entry, prec)
			}
		}
	}
	for _, f := range F {
		row, support := map[int]*flint.Ball{}, f.Support()
		values, g := make([]*flint.Ball, len(support)), f.Select(support)
		for j, i := range support {
			values[j] = x[i]
		}
		for j, i := range support {
			row[i] = g.Derivative(j).Ball(values, prec)
		}
		for i, column := range e.Columns {
			reduce(row, e.Rows[i], column)
		}
		column := -1
		for _, j := range slices.Sorted(maps.Keys(row)) {
			if row[j].Sign() != 0 && (column < 0 || column < k && j >= k || Magnitude(row[j]).Cmp(Magnitude(row[column])) > 0) {
				column = j
			}
		}
		if column < 0 {
			continue
		}
		pivot := row[column]
		delete(row, column)
		for j := range row {
			row[j] = row[j].Div(pivot, prec)
		}
		for _, other := range e.Rows {
			reduce(other, row, column)
		}
		e.Rows, e.Columns = append(e.Rows, row), append(e.Columns, column)
	}
	return e
}
