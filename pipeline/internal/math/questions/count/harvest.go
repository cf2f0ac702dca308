package count

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// harvest raises the lower bound by points that Newton's method finds, for a run that is stopped before it has them all.
func (c counter) harvest(ctx context.Context, S semialgebraic.Set) error {
	const starts = 2000
	if len(S.Equations) != S.N() {
		return nil
	}
	var boxes [][]job.Interval
	for box := range RegularPoints(ctx, S, nil, c.Random("harvest", S.Equations), starts) {
		if !slices.ContainsFunc(boxes, func(other []job.Interval) bool { return len(Clusters([][]job.Interval{box, other})) == 1 }) {
			boxes = append(boxes, box)
			c.report(big.NewInt(int64(len(boxes))))
		}
	}
	return ctx.Err()
}

// RegularPoints yields, from some random starts, boxes that hold a point of S where the gradients of its equations are
// independent and its other conditions hold strictly. With t, that is so for each value in t of the last variable, and
// the gradients are by the others.
func RegularPoints(ctx context.Context, S semialgebraic.Set, t *flint.Ball, stream random.Stream, starts int) iter.Seq[[]job.Interval] {
	const prec, share, singular = 128, 0.5, 1e-10
	return func(yield func([]job.Interval) bool) {
		var positive []*flint.Poly
		for _, c := range S.Inequalities {
			if c.Relation != system.NonZero {
				positive = append(positive, c.G)
			}
		}
		n, problem := S.N(), approximate.NewProblem(S.N(), S.Equations, positive)
		unknowns, frozen := approximate.Free(n, nil), []int(nil)
		if t != nil {
			unknowns, frozen = unknowns[:n-1], unknowns[n-1:]
		}
		for k := 0; k < starts && len(S.Equations) > 0 && budget.Spend(ctx, 20+n) == nil; k++ {
			x := problem.Start(stream, k)
			if t != nil {
				low, _, _ := t.Bounds()
				x[n-1], _ = low.Float64()
			}
			if outcome, err := problem.Solve(ctx, x, frozen...); outcome != approximate.Found || err != nil {
				continue
			}
			pivots := problem.Equations.Eliminate(x, unknowns, share, singular)
			if len(pivots) < len(S.Equations) {
				continue
			}
			balls := make([]*flint.Ball, n)
			for j := range x {
				centre := new(big.Rat).SetFloat64(x[j])
				balls[j] = flint.NewBall(centre, centre, 2*prec)
			}
			if t != nil {
				balls[n-1] = t
			}
			square := flint.NewSquare(S.Equations, pivots)
			if budget.Spend(ctx, square.Operations) != nil {
				return
			}
			balls, _, ok := square.Isolate(balls, prec)
			if ok && S.WithEquations(nil).Satisfied(func(g *flint.Poly, r system.Relation) bool {
				sign := g.Ball(balls, 2*prec).Sign()
				return sign != 0 && r.Holds(sign)
			}) && !yield(witness.Box(balls)) {
				return
			}
		}
	}
}
