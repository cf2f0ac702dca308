package fibers

import (
	"context"
	"errors"
	"fmt"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// split adds the components of V's ideal, from the largest dimension down and as far as they could matter. Where an
// equation keeps its sign they lie in its singular locus, and have far fewer limit points than the equation has.
// It reports false if it met one that it could not describe.
//
// The components are guessed. What is checked is that each lies in the zeros of V's equations, and that nothing of
// their dimension is left without them.
func (u *union) split(ctx context.Context, V variety) (covered bool, err error) {
	rest := V.ideal()
	top, err := u.Dimension(ctx, rest, u.floor, V.n-1)
	if err != nil {
		return false, err
	}
	u.ceiling = min(u.ceiling, top)
	u.report(-1, u.ceiling)
	u.raise(-1, progress.Say(progress.RandomPrimes|progress.GenericChoices, "complex dimension at most %d", top))
	for k := top; min(k, u.ceiling) > u.level(); k-- {
		if k == 0 {
			points, err := u.finite(ctx, rest)
			u.raise(points.Dimension, points.Proof)
			return true, err
		}
		if below, err := u.isBelow(ctx, rest, k); err != nil {
			return false, err
		} else if below {
			continue
		}
		components, err := u.addComponents(ctx, V, rest, k)
		if attained := min(k, u.ceiling) <= u.level(); attained || components == nil || err != nil {
			return attained, err
		}
		rest = u.Without(rest, components)
		if below, err := u.isBelow(ctx, rest, k); !below || err != nil {
			return false, err
		}
	}
	return true, nil
}

// isBelow reports whether the complex dimension of I is less than k.
func (r recursion) isBelow(ctx context.Context, I solve.Ideal, k int) (bool, error) {
	d, _, err := r.Measure(ctx, r.GenericSlice(I, k))
	return d < 0, err
}

// addComponents adds the components of I of its dimension k, until one attains it. It returns nil if it fails on one.
// Those with a real point on the slice are tried even then, since each is likely to end the search.
func (u *union) addComponents(ctx context.Context, V variety, I solve.Ideal, k int) (added []solve.Component, _ error) {
	pencil, err := solve.Try(ctx, budget.Split, func(ctx context.Context) (*solve.Pencil, error) {
		return u.Pencil(ctx, I, k, budget.SlicesForARealPoint)
	})
	if pencil == nil {
		return nil, err
	}
	maxDegree := max(4, degree(V.F))
	f := u.Random("combination", V.equations()).Combination(V.equations())
	for j := 0; j < pencil.Len() && min(k, u.ceiling) > u.level() && (len(added) == j || j < pencil.Real()); j++ {
		var component solve.Component
		W, err := solve.Try(ctx, budget.Split, func(ctx context.Context) (_ *variety, err error) {
			component, err = pencil.Component(ctx, j, maxDegree, func(ctx context.Context, J []*flint.Poly) (bool, error) {
				return u.cutsOut(ctx, J, V.n-k, f)
			})
			if component.Equations == nil || err != nil {
				return nil, err
			}
			return u.describe(ctx, component.Equations, k)
		})
		if err != nil && !errors.Is(err, errManyMinors) {
			return nil, err
		}
		if W == nil {
			continue
		}
		if err := u.add(ctx, *W, fmt.Sprintf("a component of complex dimension %d and degree %d", k, component.Degree)); err != nil {
			return nil, err
		}
		added = append(added, component)
	}
	if len(added) < pencil.Len() {
		return nil, nil
	}
	return added, nil
}
