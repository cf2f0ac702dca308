// Package cells computes the dimension of a semi-algebraic set by a cylindrical covering (Ábrahám, Davenport, England
// and Kremer, 2021). The method is complete and leaves nothing to chance. It is fast in few variables, and hopeless in
// many. docs/internals/cells.md gives the argument.
//
// All functions count their work with budget.Spend, and send large computations to the solver's workers.
package cells

import (
	"context"
	"errors"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Question asks for the dimension of a set or a germ.
type Question struct {
	S semialgebraic.Set
	// Window says that a dimension up to floor does not matter, and that none is above ceiling. It may narrow from one
	// call to the next. If it is nil, they are −1 and the number of variables.
	Window func() (floor, ceiling int)
	// AtMost, unless it is nil, is told the upper bounds on the way, once the search proves slow. Its error ends the search.
	AtMost func(Answer) error
}

// An Answer holds two bounds on a dimension. They rest on nothing, not even on the window.
type Answer struct {
	Lower, Upper int
	// Point lies in a cell of S of dimension at least Lower. It is nil for Lower = −1, and for a germ.
	Point *Point
	// Order lists the variables as the covering that gave Upper had them. It is nil for a germ.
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
// With ErrTooLarge it returns the bounds so far.
func Dimension(ctx context.Context, solver solve.Solver, q Question) (Answer, error) {
	e := &effort{ctx: ctx, solver: solver, modest: true}
	if q.S.Germ {
		return e.germDimension(q)
	}
	return e.dimension(logic.Of(q.S), q.window, q.AtMost)
}

// Quantified is Dimension for a set that may have quantifiers. The window's floor is at least −1.
func Quantified(ctx context.Context, solver solve.Solver, S logic.Set, window func() (floor, ceiling int), atMost func(Answer) error) (Answer, error) {
	return (&effort{ctx: ctx, solver: solver}).dimension(S, window, atMost)
}

func (e *effort) dimension(S logic.Set, window func() (floor, ceiling int), atMost func(Answer) error) (Answer, error) {
	a, told := Answer{Lower: -1, Upper: S.N}, S.N
	// sought is the dimension of the cells to look for, or −1 once the window is closed.
	sought := func() int {
		if floor, ceiling := window(); min(a.Upper, ceiling) > max(floor, a.Lower) {
			return min(a.Upper, ceiling)
		}
		return -1
	}
	err := e.inOrders(S, nil, func(c *entrant) {
		for d := sought(); d >= 0; d = sought() {
			if atMost != nil && a.Upper < told && c.spent >= budget.CellsQuiet {
				told = a.Upper
				check(atMost(a))
				continue
			}
			var out outcome
			c.obsolete = func() bool { return sought() != d }
			switch err := c.run(func() { out = c.find(d) }); {
			case errors.Is(err, errObsolete):
			case err != nil:
				check(err)
			case out.found != nil:
				a.Lower, a.Point = d, newPoint(out.found.point, c.order)
			case out.claim != thin:
				a.Upper, a.Order = -1, c.order
			case d <= a.Upper:
				a.Upper, a.Order = d-1, c.order
			}
		}
	})
	return a, err
}
