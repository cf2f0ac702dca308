package bounds

import (
	"context"
	"fmt"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/solve"
)

// components: V is the union of the real parts of the components of its complex zeros. They are found from the largest
// dimension down, in any coordinates and with multiplicities removed, and only as far down as could matter.
//
// How they are found needs no proof. What is checked is that each lies in the complex zeros, and that saturating by
// them all leaves nothing of their dimension.
func (V *node) components(ctx context.Context) error {
	if V.irreducible {
		return nil
	}
	const chance = progress.RandomPrimes | progress.GenericChoices
	rest := V.ideal()
	for k := V.complex; k > V.level() && !V.settled(); k-- {
		if k == 0 {
			return V.solveFinite(ctx, rest)
		}
		if k < V.complex {
			if d, err := V.sliceDimension(ctx, rest, k); err != nil {
				return err
			} else if d < 0 {
				V.say(chance, "there is no other component of complex dimension %d", k)
				V.atMost(max(k-1, V.level()))
				continue
			}
			if !V.local {
				if err := V.sliceOf(ctx, rest, k); err != nil || V.settled() {
					return err
				}
			}
		}
		found, err := solve.Try(ctx, budget.Limit{Primes: 2000, Time: 10 * time.Minute}, func(ctx context.Context) ([]solve.Component, error) {
			return V.Components(ctx, rest, k, max(4, V.degree()))
		})
		if found == nil || err != nil {
			return err
		}
		rest = V.Without(rest, found)
		if d, err := V.sliceDimension(ctx, rest, k); d >= 0 || err != nil {
			return err
		}
		if err := V.visit(ctx, k, found); err != nil {
			return err
		}
		V.atMost(max(k-1, V.level()))
	}
	return nil
}

// sliceDimension is negative exactly when the zeros of I have dimension below k.
func (V *node) sliceDimension(ctx context.Context, I solve.Ideal, k int) (int, error) {
	d, _, err := V.Measure(ctx, V.GenericSlice(I, k))
	return d, err
}

// visit raises the lower bound by each component of dimension k.
func (V *node) visit(ctx context.Context, k int, components []solve.Component) error {
	V.say(progress.RandomPrimes|progress.GenericChoices, "the factors of a slice give %s of complex dimension %d", count(len(components), "reduced component"), k)
	f := V.Random("combination", V.F).Combination(V.F)
	equations, err := solve.All(ctx, len(components), func(ctx context.Context, i int) ([]*flint.Poly, error) {
		J := components[i].Equations
		// The component's own equations are usually enough, and far smaller.
		inside, err := solve.Try(ctx, budget.Limit{Time: 20 * time.Second}, func(ctx context.Context) (bool, error) {
			d, _, err := V.Measure(ctx, solve.Of(V.n, J...).Saturate(f))
			return d < 0, err
		})
		if !inside {
			J = slices.Concat(J, V.F)
		}
		return J, err
	})
	if err != nil {
		return err
	}
	return V.union(ctx, len(components), func(i int) (*node, string) {
		W := V.subset(equations[i])
		W.irreducible = true
		return W, fmt.Sprintf("a component of degree %d", components[i].Degree)
	})
}
