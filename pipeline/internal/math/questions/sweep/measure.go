package sweep

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Samples returns a rational in each interval between some cuts.
func Samples(cuts []solve.Root) []*big.Rat {
	if len(cuts) == 0 {
		return []*big.Rat{new(big.Rat)}
	}
	return slices.Concat([]*big.Rat{cuts[0].Beyond(-1)}, solve.Separators(cuts), []*big.Rat{cuts[len(cuts)-1].Beyond(1)})
}

// measure finds the fibers between the cuts and at them. The intervals go first, since they tell much of the cuts.
// Then the cuts go by degree, so that a run that is stopped has settled all that was cheap.
func (w sweeper) measure(ctx context.Context, r *Result) error {
	samples := Samples(r.Cuts)
	r.Fibers = slices.Repeat([]cells.Fiber{cells.Unsettled}, 2*len(r.Cuts)+1)
	places, proofs, order := make([]solve.Root, len(r.Fibers)), make([]progress.Proof, len(r.Fibers)), make([]int, len(r.Fibers))
	degrees := make([]int, len(places))
	for k := range places {
		if order[k], places[k] = k, (solve.Root{Low: samples[k/2], High: samples[k/2]}); k%2 == 1 {
			places[k], degrees[k] = r.Cuts[k/2], r.Cuts[k/2].W.Degree()
		}
	}
	slices.SortStableFunc(order, func(j, k int) int { return degrees[j] - degrees[k] })
	for done, k := range order {
		w.Meter.Fiber(0, done+1, len(order))
		var err error
		if k%2 == 1 {
			r.Fibers[k], proofs[k], err = w.deduce(ctx, cut{places[k], r.Fibers[k-1], r.Fibers[k+1], r.events})
		}
		if proofs[k] == nil && err == nil {
			r.Fibers[k], proofs[k], err = w.Fiber(ctx, w.fiber(places[k]))
		}
		if err != nil {
			return err
		}
		w.Settled(ctx, r.Partition)
	}
	for k, at := range places {
		value := at.Low.RatString()
		if at.Low.Cmp(at.High) != 0 {
			value = at.Refined(40).Low.FloatString(6) + "…"
		}
		r.Proof = r.Proof.Then(proofs[k].Under("the fiber at %s = %s has %s", w.S.Names[w.t], value, Describe(r.Fibers[k])))
	}
	return nil
}

// Describe says what a fiber has: a dimension, or a number of points.
func Describe(f cells.Fiber) string {
	switch {
	case f.Count == nil:
		return fmt.Sprintf("dimension %d", f.Dimension)
	case f.Count.Cmp(big.NewInt(1)) == 0:
		return "1 point"
	}
	return fmt.Sprintf("%d points", f.Count)
}

// fiber returns the part of the set above a root.
func (w sweeper) fiber(at solve.Root) semialgebraic.Set {
	if at.Low.Cmp(at.High) != 0 {
		return w.S.And(Above(at, w.S.N(), w.t))
	}
	values := make([]*big.Rat, w.S.N())
	values[w.t] = at.Low
	return w.S.Pull(flint.Fix(values), w.S.Names[:w.t])
}

// Above says that the variable t, of n, is a root. Its polynomial is irreducible, and has no other root in its interval.
func Above(at solve.Root, n, t int) semialgebraic.Clause {
	x, C := flint.Var(n, t), semialgebraic.Condition(count.InVariable(at.W.Coefficients(), n, t), system.Zero)
	if at.W.Degree() > 1 {
		C = C.And(semialgebraic.Condition(x.Minus(at.Low), system.Positive)).And(semialgebraic.Condition(x.Minus(at.High).Neg(), system.Positive))
	}
	return C
}

func (w sweeper) inT(u *flint.UPoly) *flint.Poly {
	return count.InVariable(u.Coefficients(), w.S.N(), w.t)
}
