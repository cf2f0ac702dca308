package questions

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

const (
	prec = jacobian.Precision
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

// chart returns a box around x in which rank of the equations define a connected analytic manifold: the graph of a
// function on the sides of the other variables. Those sides are so short that its slopes keep it within the box.
func (g algebraicGerm) chart() (box []job.Interval, rank int) {
	box = make([]job.Interval, len(g.x))
	rank = len(jacobian.Eliminate(g.S.Equations, g.balls(nil)).Rows)
	for bits := firstBits; ; bits *= 2 {
		for i, x := range g.x {
			box[i] = around(x, bits)
		}
		e := jacobian.Eliminate(g.S.Equations, g.balls(box))
		if len(e.Rows) < rank && bits < prec/2 {
			continue
		}
		shorter := 4
		for _, row := range e.Rows {
			slope := big.NewRat(1, 1)
			for _, entry := range row {
				slope.Add(slope, jacobian.Magnitude(entry))
			}
			shorter = max(shorter, solve.Log2(slope)+5)
		}
		for i, x := range g.x {
			if !slices.Contains(e.Columns, i) {
				box[i] = around(x, bits+shorter)
			}
		}
		return box, len(e.Rows)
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
