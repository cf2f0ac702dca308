package constants

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A Regular point of the true fiber shows that this has at least some dimension.
type Regular struct {
	Dimension int
	Box       []job.Interval // around the point
	Proof     progress.Proof
}

// Lower looks for the dimension and a point of a nearby fiber, whose constants are right to so many bits, and follows
// that point to t*. guess is the dimension of that fiber, which proves nothing. best is nil if no point could be followed.
func (F Family) Lower(ctx context.Context, s solve.Solver, bits int) (best *Regular, guess int, err error) {
	t := F.Nearby(bits, s.Random("constants", bits))
	found, err := search.Dimension(ctx, s, F.Fiber(t), nil)
	if err != nil || found.Dimension < 0 {
		return nil, found.Dimension, err
	}
	guess = found.Dimension
	if best, err = F.follow(ctx, s, t, found.Point, bits); err != nil || best != nil && best.Dimension >= guess {
		return best, guess, err
	}
	// The point may be on the boundary, or on a smaller piece.
	interior := F
	interior.Set = F.Where(strictly(F.Clause))
	if found, err = search.Dimension(ctx, s, interior.Fiber(t), nil); err != nil || found.Dimension < 0 {
		return best, guess, err
	}
	other, err := interior.follow(ctx, s, t, found.Point, bits)
	if best == nil || other != nil && other.Dimension > best.Dimension {
		best = other
	}
	return best, guess, err
}

func strictly(C semialgebraic.Clause) (D semialgebraic.Clause) {
	D.Equations = C.Equations
	for _, c := range C.Inequalities {
		if !c.Strict() {
			c.Relation = system.Positive
		}
		D.Inequalities = append(D.Inequalities, c)
	}
	for _, choice := range C.Choices {
		var alternatives semialgebraic.Choice
		for _, alternative := range choice {
			alternatives = append(alternatives, strictly(alternative))
		}
		D.Choices = append(D.Choices, alternatives)
	}
	return D
}

// branch returns a conjunction within C that may hold on a box, where an inequality that may be 0 is an equation.
func branch(C semialgebraic.Clause, x []*flint.Ball) (D semialgebraic.Clause, ok bool) {
	D.Equations = slices.Clone(C.Equations)
	if slices.ContainsFunc(C.Equations, func(f *flint.Poly) bool { return f.Ball(x, prec).Sign() != 0 }) {
		return D, false
	}
	for _, c := range C.Inequalities {
		if sign := c.G.Ball(x, prec).Sign(); !c.Relation.Holds(sign) {
			return D, false
		} else if sign == 0 {
			D.Equations = append(D.Equations, c.G)
		} else {
			D.Inequalities = append(D.Inequalities, c)
		}
	}
	for _, choice := range C.Choices {
		var best *semialgebraic.Clause
		for _, alternative := range choice {
			if E, ok := branch(alternative, x); ok && (best == nil || len(E.Equations) < len(best.Equations)) {
				best = &E
			}
		}
		if best == nil {
			return D, false
		}
		D = D.And(*best)
	}
	return D, true
}

func exactBalls(x []*big.Rat) (balls []*flint.Ball) {
	for _, v := range x {
		balls = append(balls, flint.NewBall(v, v, prec))
	}
	return balls
}

// follow takes a point w of the fiber over t to t*. If the Jacobian is singular at w, it starts beside w.
func (F Family) follow(ctx context.Context, s solve.Solver, t []*big.Rat, w witness.Point, bits int) (*Regular, error) {
	box, err := w.Box(ctx, prec/2)
	if err != nil {
		return nil, err
	}
	C, ok := branch(F.Clause, append(witness.Balls(box, prec), exactBalls(t)...))
	if !ok {
		return nil, nil
	}
	C.Equations = slices.DeleteFunc(C.Equations, (*flint.Poly).IsZero)
	F.Set = F.Where(C)
	fiber, r := F.Fiber(t), s.Random("a start beside a point", bits)
	const starts = 8
	for k := range starts {
		x := make([]*big.Rat, len(box))
		for i, side := range box {
			if x[i] = witness.Middle(side); k > 0 {
				x[i] = new(big.Rat).Add(x[i], flint.Dyadic(r.Integer(8), -8-2*k))
			}
		}
		where := exactBalls(x)
		if k == 0 {
			where = witness.Balls(box, prec)
		}
		if err := budget.Spend(ctx, 100*len(x)*len(x)); err != nil {
			return nil, err
		}
		var pivots []flint.Pivot
		e := jacobian.Eliminate(fiber.Equations, where)
		for j, column := range e.Columns {
			pivots = append(pivots, flint.Pivot{Equation: e.Sources[j], Variable: column})
		}
		if len(pivots) < len(C.Equations) && k > 0 {
			return nil, nil
		}
		var found *Regular
		if len(pivots) == len(C.Equations) {
			found = F.isolate(x, pivots, prec/2-16)
		} else if found, err = F.dependent(ctx, s, t, x, pivots, bits); err != nil {
			return nil, err
		}
		if found != nil {
			return found, nil
		}
	}
	return nil, nil
}

// isolate solves the pivots' equations at t*, from x and for the pivots' variables, and checks the inequalities there.
// The other variables keep their values, in few digits if that will do.
func (F Family) isolate(x []*big.Rat, pivots []flint.Pivot, most int) *Regular {
	for bits := most; bits >= 24; bits /= 2 {
		box, ok := append(exactBalls(x), ballsOf(F.Constants)...), true
		if len(pivots) > 0 {
			box, _, ok = flint.NewSquare(F.Equations, pivots).Isolate(box, bits)
		}
		if ok && F.holdsStrictly(box) {
			d := F.Free() - len(pivots)
			return &Regular{d, witness.Box(box[:F.Free()]), progress.Say(0,
				"for all values of the constants within their enclosures, Newton's method proves a solution where the Jacobian has rank %d, so at least %d", len(pivots), d)}
		}
	}
	return nil
}

func (F Family) holdsStrictly(box []*flint.Ball) bool {
	return !slices.ContainsFunc(F.Inequalities, func(c semialgebraic.Inequality) bool {
		sign := c.G.Ball(box, prec).Sign()
		return sign == 0 || !c.Relation.Holds(sign)
	})
}

// dependent is isolate where the pivots leave equations out. Over a box that holds t and t*, the pivots' equations define
// a connected analytic manifold. If the others vanish at a random point of it, then they do on all of it.
func (F Family) dependent(ctx context.Context, s solve.Solver, t, x []*big.Rat, pivots []flint.Pivot, bits int) (*Regular, error) {
	if len(pivots) == 0 {
		return nil, nil
	}
	r, x, values := s.Random("a point of a manifold", bits), slices.Clone(x), make([]*big.Rat, len(x))
	box := exactBalls(x)
	for i := range x {
		if !slices.ContainsFunc(pivots, func(p flint.Pivot) bool { return p.Variable == i }) {
			below, _ := widened(x[i], x[i], bits)
			values[i] = new(big.Rat).Add(below, flint.Dyadic(r.Integer(16), -16-bits))
			step := flint.Dyadic(big.NewInt(1), -16-bits)
			x[i], box[i] = values[i], flint.NewBall(new(big.Rat).Sub(values[i], step), new(big.Rat).Add(values[i], step), prec)
		}
	}
	for k, c := range F.Constants {
		ends := []*big.Rat{c.Low, c.High, t[k]}
		box = append(box, flint.NewBall(slices.MinFunc(ends, (*big.Rat).Cmp), slices.MaxFunc(ends, (*big.Rat).Cmp), prec))
	}
	square := flint.NewSquare(F.Equations, pivots)
	box, _, ok := square.Isolate(box, bits/2)
	if !ok || !F.holdsStrictly(box) {
		return nil, nil
	}
	S := F.Fiber(t)
	for _, p := range pivots {
		low, high, _ := box[p.Variable].Bounds()
		// Short ends inside the side, as the solution is unique only there.
		eighth := new(big.Rat).Quo(new(big.Rat).Sub(high, low), big.NewRat(8, 1))
		low, high = flint.Simplest(low, new(big.Rat).Add(low, eighth)), flint.Simplest(new(big.Rat).Sub(high, eighth), high)
		v := flint.Var(S.N(), p.Variable)
		S = S.And(semialgebraic.Condition(v.Minus(low), system.Positive)).And(semialgebraic.Condition(v.Minus(high).Neg(), system.Positive))
	}
	var names []string
	for i, name := range S.Names {
		if values[i] == nil {
			names = append(names, name)
		}
	}
	section, err := search.Dimension(ctx, s, S.Pull(flint.Fix(values), names), nil)
	found := F.isolate(x, pivots, prec/2-16)
	if err != nil || section.Dimension < 0 || found == nil {
		return nil, err
	}
	for _, p := range pivots {
		if low, high, _ := box[p.Variable].Bounds(); found.Box[p.Variable].Low.Cmp(low) < 0 || found.Box[p.Variable].High.Cmp(high) > 0 {
			return nil, nil
		}
	}
	found.Proof = found.Proof.Then(progress.Say(progress.GenericChoices|section.Proof.Chance(),
		"the other equations hold at a random solution nearby, with random values of the constants, and so at all"))
	return found, nil
}

// AtPoint returns the local dimension at a rational point, if that is a regular point of the fibers over all t.
func (F Family) AtPoint(x []*big.Rat) (dimension int, ok bool) {
	at := append(exactBalls(x), ballsOf(F.Constants)...)
	fix := flint.Fix(append(slices.Clone(x), make([]*big.Rat, len(F.Constants))...))
	if len(F.Choices) > 0 || !F.holdsStrictly(at) || slices.ContainsFunc(F.Equations, func(f *flint.Poly) bool { return !fix.Pull(f).IsZero() }) {
		return 0, false
	}
	// The equations do not depend on t at x, so no pivot is in the column of a constant.
	return len(x) - len(F.Equations), len(jacobian.Eliminate(F.Equations, at).Rows) == len(F.Equations)
}
