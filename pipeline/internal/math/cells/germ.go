package cells

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// germDimension reads the dimension of a germ from fibers near the origin. The open cones |x_j| < 2|x_i|, one for each
// i, cover all else than the origin. In such a cone x_i tends to 0 exactly when x does, so the germ has one dimension
// more than the fibers of x_i just beside 0.
func (e *effort) germDimension(q Question) (Answer, error) {
	n := q.S.N()
	a := Answer{Lower: -1, Upper: n}
	if q.S.Contains(flint.Rationals(flint.Zeros(n))) {
		a.Lower = 0
	}
	upper := a.Lower
	for i := range n {
		for _, side := range []int64{1, -1} {
			floor, ceiling := q.window()
			if floor = max(floor, a.Lower); floor >= ceiling {
				return a, nil
			}
			// Only the origin can be an isolated point.
			floor, ceiling = max(floor, 0), min(max(ceiling, 1), n)
			var d int
			err := e.inOrders(logic.Of(q.S.And(cone(n, i, side))), []int{i}, func(c *entrant) {
				d = 1 + c.fiberBeside(side, floor-1, ceiling-1)
			})
			if err != nil {
				return a, err
			}
			if d > floor {
				a.Lower = d
			}
			if d == ceiling {
				return a, nil
			}
			if d > 0 {
				upper = max(upper, d)
			}
		}
	}
	a.Upper = upper
	return a, nil
}

// cone is the clause |x_j| < 2·side·x_i, for all j ≠ i.
func cone(n, i int, side int64) (C semialgebraic.Clause) {
	x := flint.Vars(n)
	radius := x[i].Scale(big.NewInt(2 * side))
	for j := range n {
		if j != i {
			C = C.And(semialgebraic.Condition(radius.Sub(x[j]), system.Positive)).And(semialgebraic.Condition(radius.Add(x[j]), system.Positive))
		}
	}
	return C
}

// Beside returns the dimension of the fibers of S above the small positive values of the variable t, or floor if that is
// larger. It is known to be at most ceiling.
func Beside(ctx context.Context, solver solve.Solver, S logic.Set, t, floor, ceiling int) (d int, err error) {
	e := &effort{ctx: ctx, solver: solver}
	err = e.inOrders(S, []int{t}, func(c *entrant) { d = c.fiberBeside(1, floor, ceiling) })
	return d, err
}

// fiberBeside is fiber for the values on one side of 0 that are small enough.
func (c *covering) fiberBeside(side int64, floor, ceiling int) int {
	v := c.axis
	zero := v.zerosOf(c.intern(flint.Var(c.width, 0))).roots[0]
	for {
		place := zero.place + int(side)
		d, I := c.fiber(v.sampleSector(c.origin, place, place), floor, ceiling)
		if from, to := v.span(I); from <= zero.place+int(side) && zero.place+int(side) <= to {
			return d
		}
	}
}
