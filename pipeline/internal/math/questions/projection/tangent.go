package projection

import (
	"context"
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

// independent returns some of the functions h whose differentials are independent on the kernel of the Jacobian of F at x,
// and whether that Jacobian has full rank.
func independent(ctx context.Context, F, h []*flint.Poly, x []*flint.Ball) (some []int, regular bool, _ error) {
	all, rank := slices.Concat(F, h), 0
	if err := budget.Spend(ctx, len(all)*min(len(all), len(x))*len(x)/4); err != nil {
		return nil, false, err
	}
	for _, i := range jacobian.Eliminate(all, x).Sources {
		if i < len(F) {
			rank++
		} else {
			some = append(some, i-len(F))
		}
	}
	return some, rank == len(F), nil
}

// tangents tries the points of a search on M, each in the set in which it was found. That may have better equations.
func (m image) tangents(ctx context.Context, t *search.Tree) error {
	var visit func(t *search.Tree, h []*flint.Poly, path progress.Proof) error
	visit = func(t *search.Tree, h []*flint.Poly, path progress.Proof) error {
		for _, b := range t.Branches {
			if b.Lower < 0 || m.closed() {
				continue
			}
			if b.Step.Point != nil {
				if err := m.tangent(ctx, t.Set, h, b.Step.Point, path); err != nil {
					return err
				}
			}
			for k, piece := range b.Pieces {
				if b.Step.Map == rule.Covering || piece.Lower < 0 {
					continue
				}
				if err := visit(piece, pulledBack(h, b.Step.Pieces[k]), path.Then(b.Step.Proof)); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return visit(t, flint.Vars(m.M.N())[:m.k], nil)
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

// tangent uses a point of a part T of M, on which h gives the free variables. If the Jacobian has full rank there and the
// other conditions hold strictly, T is a manifold near it, and functions with independent differentials are part of a chart.
func (m image) tangent(ctx context.Context, T semialgebraic.Set, h []*flint.Poly, w witness.Point, path progress.Proof) error {
	if T.N()-len(T.Equations) <= max(m.lower, 0) {
		return nil
	}
	box, err := w.Box(ctx, prec)
	if err != nil {
		return err
	}
	x := witness.Balls(box, prec)
	if !T.WithEquations(nil).Satisfied(func(g *flint.Poly, r system.Relation) bool {
		sign := g.Ball(x, prec).Sign()
		return sign != 0 && r.Holds(sign)
	}) {
		return nil
	}
	free, regular, err := independent(ctx, T.Equations, h, x)
	if regular && len(free) > 0 {
		m.atLeast(len(free), path.Then(progress.Say(0, "near a real point where the Jacobian has full rank, %s can take any values, so at least %d",
			rule.ShowNames(rule.Pick(m.M.Names, free)...), len(free))))
	}
	return err
}
