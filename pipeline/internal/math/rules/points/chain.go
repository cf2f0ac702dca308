package points

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// linearChain is Slice where the coordinates are chosen one at a time, so that each of the others follows from an
// equation that has become linear in it. The point is rational, and is checked exactly.
func linearChain(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	if p.S.IsAlgebraic() {
		return chainNear(ctx, p, approximate.Gaussian(p.Random("anywhere"), p.S.N(), 1))
	}
	for _, z := range deficient(ctx, p, budget.FirstStarts/4) {
		if step, err := chainNear(ctx, p, z.X); step != nil || err != nil {
			return step, err
		}
	}
	return nil, ctx.Err()
}

// chainNear looks for such a point near x.
//
// Each value is drawn afresh, so the chance of meeting a given hypersurface in any one list of coordinates is as for a
// slice; n more bits pay for all the lists that the values may select.
func chainNear(ctx context.Context, p *rule.Pass, x []float64) (*rule.Step, error) {
	c, err := chainTask.Do(ctx, chainRequest{p.S.Equations, x, RandomBits(p.S) + len(x), p.Seed})
	if err != nil || len(c.Point) == 0 || !p.Matters(len(c.Free)) || !p.S.WithEquations(nil).Contains(c.Point) {
		return nil, err
	}
	drawn := make([]*big.Rat, len(x))
	for _, j := range c.Free {
		drawn[j] = c.Point[j]
	}
	return rule.Lower(len(c.Free), witness.Exactly(c.Point)).Say(progress.GenericChoices, onSlice, p.ShowValues(drawn), len(c.Free)), nil
}

type chainRequest struct {
	Equations []*flint.Poly
	Near      []float64
	Bits      int
	Seed      uint64
}

// A chain is a zero of the equations, and the coordinates that were drawn at random. It is empty if none was found.
type chain struct {
	Point []*big.Rat
	Free  []int
}

// chainTask always turns to the equation with the fewest unknowns, among those linear in one, and draws the others.
var chainTask = budget.Define("points/chain", func(ctx context.Context, in chainRequest) (chain, error) {
	n, stream := len(in.Near), random.For(in.Seed, "chain", in.Near)
	x, free := make([]*big.Rat, n), []int(nil)
	draw := func(j int) { x[j], free = randomNear(in.Near[j], in.Bits, stream), append(free, j) }
	unknowns := make([][]int, len(in.Equations))
	for i, f := range in.Equations {
		unknowns[i] = f.Support()
	}
	for {
		next, solved := -1, -1
		for i, f := range in.Equations {
			if len(unknowns[i]) == 0 {
				continue
			}
			if unknowns[i] = slices.DeleteFunc(unknowns[i], func(j int) bool { return x[j] != nil }); len(unknowns[i]) == 0 {
				if err := budget.Spend(ctx, f.Len()*f.Degree()*(1+in.Bits/30)); err != nil || f.At(x).Sign() != 0 {
					return chain{}, err
				}
			}
			if k := slices.IndexFunc(unknowns[i], func(j int) bool { return f.DegreeIn(j) == 1 }); k >= 0 && (next < 0 || len(unknowns[i]) < len(unknowns[next])) {
				next, solved = i, unknowns[i][k]
			}
		}
		if next < 0 {
			break
		}
		for _, j := range unknowns[next] {
			if j != solved {
				draw(j)
			}
		}
		f := in.Equations[next]
		a, b := f.Coefficient(solved, 1).At(x), f.Coefficient(solved, 0).At(x)
		size := a.Num().BitLen() + b.Num().BitLen()
		if err := budget.Spend(ctx, len(in.Equations)+size/10); err != nil || size > budget.ChainBits {
			return chain{}, err
		}
		if a.Sign() == 0 {
			draw(solved)
		} else {
			x[solved] = b.Neg(b.Quo(b, a))
		}
	}
	for j := range n {
		if x[j] == nil {
			draw(j)
		}
	}
	if slices.ContainsFunc(unknowns, func(left []int) bool { return len(left) > 0 }) {
		return chain{}, nil
	}
	return chain{x, free}, nil
})
