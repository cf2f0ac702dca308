package projection

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// prec is the precision at which a point is read.
const prec = jacobian.Precision

// mostElimination is the most work for a Jacobian in balls.
const mostElimination = budget.Second

// A spot is a point of a set whose image lies in that of the bounds, up to a factor in each coordinate. The path says why.
type spot struct {
	image
	w    witness.Point
	path progress.Proof
}

// spots returns the points of a search on M: each in the piece in which it was found, which often has better equations,
// and the result's own in M.
func (m image) spots(found search.Result) (all []spot) {
	const most = 4
	var visit func(t *search.Tree, h []*flint.Poly, path progress.Proof)
	visit = func(t *search.Tree, h []*flint.Poly, path progress.Proof) {
		for _, b := range t.Branches {
			if b.Lower >= 0 && b.Step.Point != nil && t != found.Tree && len(all) < most {
				all = append(all, m.onGraph(t.Set, h, b.Step.Point, path))
			}
			for k, piece := range b.Pieces {
				if b.Lower >= 0 && piece.Lower >= 0 && b.Step.Map != rule.Covering && len(all) < most {
					visit(piece, pulledBack(h, b.Step.Pieces[k]), path.Then(b.Step.Proof))
				}
			}
		}
	}
	visit(found.Tree, flint.Vars(m.M.N())[:m.k], nil)
	return append(all, spot{m, found.Point, nil})
}

// onGraph takes a point of T to the graph of the functions h, whose values come first.
func (m image) onGraph(T semialgebraic.Set, h []*flint.Poly, w witness.Point, path progress.Proof) spot {
	m.M = semialgebraic.Set{Names: slices.Concat(m.M.Names[:m.k], T.Names), Clause: T.Map(func(f *flint.Poly) *flint.Poly { return f.Embed(m.k, 0) })}
	for i, f := range h {
		m.M.Equations = append(m.M.Equations, flint.Var(m.M.N(), i).Sub(f.Embed(m.k, 0)))
	}
	return spot{m, w.Mapped(flint.Map{M: T.N(), Images: slices.Concat(h, flint.Vars(T.N())), Denominator: big.NewInt(1)}), path}
}

// pulledBack returns multiples of some functions on a piece of their set, with 0 for those that are no polynomials there.
func pulledBack(h []*flint.Poly, piece rule.Piece) (pulled []*flint.Poly) {
	if piece.Chart != nil {
		return piece.Chart.PullAll(h)
	}
	alone := piece.Alone()
	for _, f := range h {
		to := make([]int, f.N())
		for i := range to {
			to[i] = slices.Index(alone, i)
		}
		if slices.ContainsFunc(f.Support(), func(i int) bool { return to[i] < 0 }) {
			pulled = append(pulled, flint.Int(len(alone), 0))
		} else {
			pulled = append(pulled, f.Rename(len(alone), to))
		}
	}
	return pulled
}

// independent returns some free variables that are independent on the kernel of the Jacobian at x, and whether that has
// full rank. It returns none if the Jacobian is too large.
func (m image) independent(ctx context.Context, x []*flint.Ball) (free []int, regular bool, _ error) {
	F, rank := m.M.Equations, 0
	all := slices.Concat(F, flint.Vars(len(x))[:m.k])
	work := len(all) * min(len(all), len(x)) * len(x) / 8
	if work > mostElimination {
		return nil, false, nil
	} else if err := budget.Spend(ctx, work); err != nil {
		return nil, false, err
	}
	for _, i := range jacobian.Eliminate(all, x).Sources {
		if i < len(F) {
			rank++
		} else {
			free = append(free, i-len(F))
		}
	}
	return free, rank == len(F), nil
}

// tangent uses a point at which the Jacobian has full rank and the other conditions hold strictly. Near it M is a
// manifold, on which the variables that are independent are part of a chart.
func (m spot) tangent(ctx context.Context) error {
	if m.M.N()-len(m.M.Equations) <= max(m.lower, 0) {
		return nil
	}
	box, err := m.w.Box(ctx, prec)
	if err != nil {
		return err
	}
	x := witness.Balls(box, prec)
	if !m.M.WithEquations(nil).Satisfied(func(g *flint.Poly, r system.Relation) bool {
		sign := g.Ball(x, prec).Sign()
		return sign != 0 && r.Holds(sign)
	}) {
		return nil
	}
	free, regular, err := m.independent(ctx, x)
	if regular && len(free) > 0 {
		m.atLeast(len(free), m.path.Then(progress.Say(0, "near a real point where the Jacobian has full rank, %s can take any values, so at least %d",
			rule.ShowNames(rule.Pick(m.M.Names, free)...), len(free))))
	}
	return err
}

// use tries a method on the spots of a search, until the bounds are closed.
func (m image) use(ctx context.Context, found search.Result, method func(spot, context.Context) error) error {
	for _, s := range m.spots(found) {
		if m.closed() {
			break
		} else if err := method(s, ctx); err != nil {
			return err
		}
	}
	return nil
}
