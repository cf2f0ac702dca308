package projection

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// sliceWork is the work for one guess at a slice with a point.
const sliceWork = 2 * budget.Second

// slices gives random values to free variables, near those at a point. If M still has a point, the image is not in a
// hypersurface in those variables. The Jacobian suggests which to take. After that they are added one by one.
func (m spot) slices(ctx context.Context) error {
	w := m.w
	box, err := w.Box(ctx, prec)
	if err != nil {
		return err
	}
	suggested, _, err := m.independent(ctx, witness.Balls(box, prec))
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
func (m spot) slice(ctx context.Context, values []*big.Rat, w witness.Point, variables []int) ([]*big.Rat, witness.Point, error) {
	box, err := w.Box(ctx, 40)
	if err != nil {
		return nil, nil, err
	}
	// The values miss a hypersurface of degree (2D)ⁿ, but for a chance of 2⁻⁵⁶.
	values, genericBits := slices.Clone(values), 56+m.M.N()*bits.Len(uint(2*m.M.Degree()))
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
			m.atLeast(len(fixed), m.path.Then(proof))
			return values, found.Point.Mapped(φ), nil
		}
	}
	return nil, nil, nil
}
