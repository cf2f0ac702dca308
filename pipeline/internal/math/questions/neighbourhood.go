package questions

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

const (
	prec = 512
	// firstBits makes the first box that is tried around a point.
	firstBits = 12
)

// around returns a side with short ends, which are between 2^−bits and 2^(2−bits) from x.
func around(x *flint.Algebraic, bits int) job.Interval {
	side, _ := exactPoint{x}.box(context.Background(), bits+2)
	step := flint.Dyadic(big.NewInt(1), -bits)
	return shortened([]job.Interval{{Low: new(big.Rat).Sub(side[0].Low, step), High: new(big.Rat).Add(side[0].High, step)}}, bits)[0]
}

// inside is the open box.
func inside(box []job.Interval) (C semialgebraic.Clause) {
	for i, x := range flint.Vars(len(box)) {
		C.Inequalities = append(C.Inequalities,
			semialgebraic.Inequality{G: x.Minus(box[i].Low), Relation: system.Positive},
			semialgebraic.Inequality{G: x.Minus(box[i].High).Neg(), Relation: system.Positive})
	}
	return C
}

// balls encloses a box, or the point if there is none.
func (g algebraicGerm) balls(box []job.Interval) []*flint.Ball {
	if box == nil {
		box, _ = g.x.box(context.Background(), prec)
	}
	return witness.Balls(box, prec)
}

// An echelon is what Gauss and Jordan's elimination proves of a Jacobian at all points of a box: the minor of the
// columns is invertible in some rows, and the rows hold its inverse times the other columns.
type echelon struct {
	rows    []map[int]*flint.Ball
	columns []int
}

func magnitude(b *flint.Ball) *big.Rat {
	low, high, _ := b.Bounds()
	return slices.MaxFunc([]*big.Rat{low.Abs(low), high.Abs(high)}, (*big.Rat).Cmp)
}

func eliminate(F []*flint.Poly, x []*flint.Ball) (e echelon) {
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
		for k, i := range support {
			values[k] = x[i]
		}
		for k, i := range support {
			row[i] = g.Derivative(k).Ball(values, prec)
		}
		for k, column := range e.columns {
			reduce(row, e.rows[k], column)
		}
		column := -1
		for _, j := range slices.Sorted(maps.Keys(row)) {
			if row[j].Sign() != 0 && (column < 0 || magnitude(row[j]).Cmp(magnitude(row[column])) > 0) {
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
		for _, other := range e.rows {
			reduce(other, row, column)
		}
		e.rows, e.columns = append(e.rows, row), append(e.columns, column)
	}
	return e
}

// chart returns a box around x in which rank of the equations define a connected analytic manifold: the graph of a
// function on the sides of the other variables. Those sides are so short that its slopes keep it within the box.
func (g algebraicGerm) chart() (box []job.Interval, rank int) {
	box = make([]job.Interval, len(g.x))
	rank = len(eliminate(g.S.Equations, g.balls(nil)).rows)
	for bits := firstBits; ; bits *= 2 {
		for i, x := range g.x {
			box[i] = around(x, bits)
		}
		e := eliminate(g.S.Equations, g.balls(box))
		if len(e.rows) < rank && bits < prec/2 {
			continue
		}
		shorter := 4
		for _, row := range e.rows {
			slope := big.NewRat(1, 1)
			for _, entry := range row {
				slope.Add(slope, magnitude(entry))
			}
			shorter = max(shorter, solve.Log2(slope)+5)
		}
		for i, x := range g.x {
			if !slices.Contains(e.columns, i) {
				box[i] = around(x, bits+shorter)
			}
		}
		return box, len(e.rows)
	}
}

// distance returns h = ∑ m_i(x_i)² in n variables, where the point is 0 in those beyond its own. It also returns a box
// on whose sides the m_i are monotone, and a positive number that h is not below on the faces of the box.
func (g algebraicGerm) distance(n int) (h *flint.Poly, box []job.Interval, least *big.Rat) {
	h, least = flint.Int(n, 0), big.NewRat(1, 1)
	for i, y := range flint.Vars(n) {
		if i >= len(g.x) {
			h = h.Add(y.Mul(y))
			continue
		}
		minimal, side := flint.NewUPoly(g.x[i].Minimal()), job.Interval{}
		for bits := 0; side.Low == nil || minimal.Derivative().Ball(flint.NewBall(side.Low, side.High, 2*bits+prec), 2*bits+prec).Sign() == 0; bits++ {
			side = around(g.x[i], bits)
		}
		m, u := flint.Int(1, 0), flint.Var(1, 0)
		for _, c := range slices.Backward(minimal.Coefficients()) {
			m = m.Mul(u).Add(flint.Constant(1, c))
		}
		for _, end := range []*big.Rat{side.Low, side.High} {
			least = slices.MinFunc([]*big.Rat{least, m.Mul(m).At([]*big.Rat{end})}, (*big.Rat).Cmp)
		}
		h, box = h.Add(m.Mul(m).Rename(n, []int{i})), append(box, side)
	}
	return h, box, least
}
