package projection

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// A Germ is the part of a set that is arbitrarily close to a point, which has all its free variables.
type Germ struct {
	logic.Set
	At []*flint.Algebraic
	// Whole is the germ's own dimension. It is nil if the set has quantifiers.
	Whole *search.Result
	// Chart, unless nil, is a connected analytic manifold through the point that contains the germ and has its dimension.
	Chart *semialgebraic.Set
}

// Onto returns the dimension of the germ's projection on some variables: that of the image of any ball that is small enough.
func (g Germ) Onto(ctx context.Context, s solve.Solver, kept []int, report search.Report) (search.Result, error) {
	b := newBounds(s, len(kept), report)
	if g.Whole != nil {
		if err := g.byRanks(ctx, b, kept); err != nil {
			return search.Result{}, err
		}
	}
	ways := []way{b.around(g.Set.Onto(kept), budget.Quick, "the conditions, away from the point too,")}
	if g.Chart != nil {
		ways = append(ways, way{budget.Quick, func(ctx context.Context) error {
			const why = "the germ is open in a connected analytic manifold, whose image has dimension"
			var image *bounds
			image = newBounds(s, len(kept), func(lower, upper int, _ progress.Chance) {
				b.atLeast(lower, image.below.Under("%s at least %d", why, lower))
				b.atMost(upper, image.above.Under("%s at most %d", why, upper))
			})
			return image.measure(ctx, logic.Of(*g.Chart).Onto(kept))
		}})
	}
	return b.answer(b.race(ctx, append(ways, way{budget.Quick, func(ctx context.Context) error { return g.byCells(ctx, b, kept) }})...))
}

// byRanks compares the image with the germ itself. Near the point, a fiber of the projection lies in a manifold that the
// equations and the kept variables define, as far as their gradients are independent.
func (g Germ) byRanks(ctx context.Context, b *bounds, kept []int) error {
	d := g.Whole.Dimension
	whole := g.Whole.Proof.Under("in all the variables the germ has dimension %d", d)
	if d <= 0 {
		b.exactly(d, whole)
		return nil
	}
	M, _ := g.Matrix()
	box, err := witness.Numbers(g.At).Box(ctx, prec)
	if err != nil {
		return err
	}
	var F []*flint.Poly
	for _, i := range kept {
		F = append(F, flint.Var(g.N, i))
	}
	fiber := g.N - len(jacobian.Eliminate(append(F, M.Equations...), witness.Balls(box, prec)).Rows)
	lower := max(d-fiber, 0)
	proof := whole.Then(progress.Say(0, "by the Jacobian at the point, the fibers of the projection have dimension at most %d, so the image has at least %d", fiber, lower))
	if lower == d {
		b.exactly(d, proof)
		return nil
	}
	b.atLeast(lower, proof)
	b.atMost(d, whole)

	M, _ = g.Set.Onto(kept).Matrix()
	V, err := graphOf(ctx, b.Solver, M, len(kept))
	if err == nil && V.parameters+g.N-M.N() == d {
		b.exactly(V.rank, whole.Then(progress.Say(V.chance(), "so it is open in the graph of a map, whose Jacobian has the generic rank %d", V.rank)))
	}
	return err
}

// byCells takes the radius ε of a neighbourhood as a parameter, and measures the image for the values just above 0.
func (g Germ) byCells(ctx context.Context, b *bounds, kept []int) error {
	S := g.Extended("ε")
	x := flint.Vars(S.N)
	var near semialgebraic.Clause
	for i, a := range g.At {
		m := polynomialIn(x[i], a.Minimal())
		near = near.And(isolating(x[i], a)).
			And(semialgebraic.Condition(x[g.N].Sub(m), system.Positive)).And(semialgebraic.Condition(x[g.N].Add(m), system.Positive))
	}
	S, err := S.And(near).Onto(append([]int{g.N}, kept...)).Simplified(ctx)
	if err != nil {
		return err
	}
	lower, upper := b.lower, b.upper
	d, err := cells.Beside(ctx, b.Solver, S, 0, lower, upper)
	if err != nil {
		return err
	}
	proof := progress.Say(0, "by a cylindrical covering with the radius first, the image of a small neighbourhood has dimension %d", d)
	if d > lower && d < upper {
		b.exactly(d, proof)
	}
	b.atLeast(d, proof)
	b.atMost(d, proof)
	return nil
}
