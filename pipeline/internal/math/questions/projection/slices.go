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
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

const (
	// prec is the precision at which a point is read.
	prec = jacobian.Precision
	// genericBits is the size of a value that stands for a generic one.
	genericBits = 64
	// sliceWork is the work for one guess at a slice with a point.
	sliceWork = 2_000_000
)

// unknowns returns some of the first k variables that are independent on the tangent space at a point, and whether the
// Jacobian has full rank there.
func (m image) unknowns(ctx context.Context, x []*flint.Ball) (free []int, regular bool, _ error) {
	F := m.M.Equations
	if err := budget.Spend(ctx, (len(F)+m.k)*(len(F)+m.k)*m.M.N()/4); err != nil {
		return nil, false, err
	}
	rank := 0
	for _, i := range jacobian.Eliminate(slices.Concat(F, flint.Vars(m.M.N())[:m.k]), x).Sources {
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
func (m image) tangent(ctx context.Context, w witness.Point) error {
	if m.closed() {
		return nil
	}
	box, err := w.Box(ctx, prec)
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
	free, regular, err := m.unknowns(ctx, x)
	if regular && len(free) > 0 {
		m.atLeast(len(free), progress.Say(0, "near a real point where the Jacobian has full rank, %s can take any values, so at least %d",
			rule.ShowNames(rule.Pick(m.M.Names, free)...), len(free)))
	}
	return err
}

// slices gives random values to free variables, near those at a point. If M still has a point, the image is not in a
// hypersurface in those variables. The Jacobian suggests which to take. After that they are added one by one.
func (m image) slices(ctx context.Context, w witness.Point) error {
	box, err := w.Box(ctx, prec)
	if err != nil {
		return err
	}
	suggested, _, err := m.unknowns(ctx, witness.Balls(box, prec))
	if err != nil {
		return err
	}
	if len(suggested) > max(m.lower, 1) && len(suggested) <= m.upper {
		if _, _, err := m.slice(ctx, make([]*big.Rat, m.M.N()), w, suggested); err != nil {
			return err
		}
	}
	values, fixed := make([]*big.Rat, m.M.N()), 0
	for i := 0; i < m.k && fixed+m.k-i > m.lower && !m.closed(); i++ {
		more, next, err := m.slice(ctx, values, w, []int{i})
		if err != nil {
			return err
		} else if next != nil {
			values, w, fixed = more, next, fixed+1
		}
	}
	return nil
}

// slice adds values for some variables, near those at w, and returns a point of M that has them all, or nil.
func (m image) slice(ctx context.Context, values []*big.Rat, w witness.Point, variables []int) ([]*big.Rat, witness.Point, error) {
	box, err := w.Box(ctx, 40)
	if err != nil {
		return nil, nil, err
	}
	values = slices.Clone(values)
	for _, step := range []struct{ side, bits int }{{1, 4}, {-1, 4}, {1, 24}, {-1, 24}} {
		for _, i := range variables {
			offset := m.Random("a generic value", i, step.side, step.bits, box[i].Low).Natural(genericBits)
			centre := new(big.Int).Lsh(box[i].Low.Num(), uint(genericBits+step.bits))
			centre.Div(centre, box[i].Low.Denom())
			values[i] = flint.Dyadic(centre.Add(centre, offset.Mul(offset, big.NewInt(int64(step.side)))), -genericBits-step.bits)
		}
		var fixed, others []string
		for i, name := range m.M.Names {
			if values[i] != nil {
				fixed = append(fixed, name)
			} else {
				others = append(others, name)
			}
		}
		φ := flint.Fix(values)
		found, _, err := budget.Within(ctx, sliceWork, func(ctx context.Context) (search.Result, error) {
			return search.Point(ctx, m.Solver, m.M.Pull(φ, others))
		})
		if err != nil {
			return nil, nil, err
		}
		if found.Point != nil {
			proof := found.Proof.Under("for random values of %s there is a point, so at least %d", rule.ShowNames(fixed...), len(fixed))
			proof[0].Chance = progress.GenericChoices
			m.atLeast(len(fixed), proof)
			return values, found.Point.Mapped(φ), nil
		}
	}
	return nil, nil, nil
}
