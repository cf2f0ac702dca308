// Package cells computes the dimension of a semi-algebraic set by a cylindrical covering (Ábrahám, Davenport, England
// and Kremer, 2021). The method is complete and leaves nothing to chance. It is fast in few variables, and hopeless in
// many. docs/cells.md gives the argument.
//
// All functions count their work with budget.Spend, and send large computations to the solver's workers.
package cells

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
)

// A Question asks for the dimension of a set or a germ.
type Question struct {
	S semialgebraic.Set
	// Window says that a dimension up to floor does not matter, and that none is above ceiling. It may narrow from one
	// call to the next. If it is nil, they are −1 and the number of variables.
	Window func() (floor, ceiling int)
	// AtMost, unless it is nil, is told each upper bound that is proved on the way. Its error ends the search.
	AtMost func(Answer) error
}

// An Answer holds two bounds on a dimension. They rest on nothing, not even on the window.
type Answer struct {
	Lower, Upper int
	// Point lies in a cell of dimension Lower. It is nil for Lower = −1, and for a germ.
	Point *Point
	// Order lists the variables as the last covering had them, and is nil for a germ.
	Order []int
}

func (q Question) window() (floor, ceiling int) {
	if q.Window == nil {
		return -1, q.S.N()
	}
	floor, ceiling = q.Window()
	return max(floor, -1), ceiling
}

// Dimension returns bounds that close the window: Lower ≥ min(Upper, ceiling), or min(Upper, ceiling) ≤ floor.
//
// For d = ceiling, ceiling − 1, … it looks for a cell of dimension d, that is, with n − d sections.
func Dimension(ctx context.Context, solver solve.Solver, q Question) (Answer, error) {
	if q.S.Germ {
		return germDimension(ctx, solver, q)
	}
	n := q.S.N()
	a := Answer{Lower: -1, Upper: n}
	spared := map[*cover]int{}
	err := race(ctx, solver, q.S.Clause, n, nil, func(c *entrant) {
		for {
			floor, ceiling := q.window()
			d := min(a.Upper, ceiling)
			if d <= floor {
				return
			}
			if spared[c.axis] != n-d {
				spared[c.axis] = n - d
				c.axis.intervals = slices.DeleteFunc(c.axis.intervals, func(I *interval) bool { return I.claim == thin })
			}
			out := c.search(c.origin, n-d)
			if a.Order = c.order; out.found != nil {
				a.Lower, a.Point = d, newPoint(out.found.point, c.order)
				return
			}
			if a.Upper = d - 1; out.claim != thin {
				a.Upper = -1
			}
			if a.Upper > floor && q.AtMost != nil {
				check(q.AtMost(a))
			}
		}
	})
	return a, err
}
