// Package cells computes the dimension of a semi-algebraic set by a cylindrical covering (Ábrahám, Davenport, England
// and Kremer, 2021). The method is complete and leaves nothing to chance. It is fast in few variables, and hopeless in
// many. docs/cells.md gives the argument.
//
// All functions count their work with budget.Spend, and send large computations to the solver's workers.
package cells

import (
	"context"

	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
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
	// Conditions hold on S and give Upper, and Order lists the variables as their covering had them.
	// A germ has neither, and nor has a set whose Upper is the number of variables.
	Conditions semialgebraic.Clause
	Order      []int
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
// For d = ceiling, ceiling − 1, … it looks for a cell of dimension d, that is, with n − d sections. Coverings of
// S share the work evenly with coverings of simpler sets that contain it.
func Dimension(ctx context.Context, solver solve.Solver, q Question) (Answer, error) {
	if q.S.Germ {
		return germDimension(ctx, solver, q)
	}
	n := q.S.N()
	g := &goal{Question: q, Answer: Answer{Lower: -1, Upper: n}}
	whole := newRace(&effort{ctx: ctx, solver: solver}, q.S.Clause, n)
	parts := newRelaxation(&effort{ctx: ctx, solver: solver}, q.S)
	for told := n; !g.reached(); {
		var err error
		switch {
		case q.AtMost != nil && g.Upper < told && whole.spent+parts.spent >= budget.CellsQuiet:
			told, err = g.Upper, q.AtMost(g.Answer)
		case !whole.lost() && (parts.lost() || whole.spent <= parts.spent):
			_, err = whole.step(func(c *entrant) {
				if P, d := g.descend(c); P != nil {
					g.Lower, g.Point = d, P
				}
			})
		case !parts.lost():
			err = parts.step(g)
		default:
			err = ErrTooLarge
		}
		if err != nil {
			return g.Answer, err
		}
	}
	return g.Answer, nil
}

// A goal is a question with the answer so far.
type goal struct {
	Question
	Answer
}

// next is the largest dimension that is still possible, and whether it matters.
func (g *goal) next() (d int, matters bool) {
	floor, ceiling := g.window()
	d = min(g.Upper, ceiling)
	return d, d > max(floor, g.Lower)
}

func (g *goal) reached() bool {
	_, matters := g.next()
	return !matters
}

// descend lowers the upper bound by a covering of a set that contains S, until that has a cell of the largest dimension
// that is still possible, or the goal is reached.
func (g *goal) descend(c *entrant) (inCell *Point, d int) {
	for d, matters := g.next(); matters; d, matters = g.next() {
		out := c.find(d)
		if out.found != nil {
			return newPoint(out.found.point, c.order), d
		}
		if g.Upper, g.Order, g.Conditions = d-1, c.order, c.original; out.claim != thin {
			g.Upper = -1
		}
	}
	return nil, -1
}
