package points

import (
	"context"
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// These rules are for more equations than the codimension. None waits for the complex dimension.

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

// Hull: any subset bounds the dimension from below. Floats guess the linear equations of one component, and once those
// are solved, the equations that were too many often vanish.
var Hull = &rule.Rule{
	Name:      "hull",
	Statement: "at least the dimension of the part in an affine subspace that seems to hold a component",
	Scope:     rule.Whole, Hypothesis: rule.HasEquations,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		for _, z := range deficient(ctx, p, budget.CurveStarts) {
			if L, err := z.problem.Hull(ctx, p.Random("hull", z.X), z.X); err != nil {
				return nil, err
			} else if L != nil {
				piece := rule.Piece{Set: p.S.Adjoin(L...), Name: "the part where " + p.ShowClause(semialgebraic.Clause{Equations: L})}
				return (&rule.Step{Claim: rule.Subsets, Pieces: []rule.Piece{piece}}).Say(0, "a part of the set seems to be flat, so look at that alone"), nil
			}
		}
		return nil, ctx.Err()
	},
}

// easySlice is Slice with k from the rank at an approximate zero, and with coordinates that leave many equations linear.
func easySlice(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	found := deficient(ctx, p, budget.CurveStarts)
	if found == nil {
		return nil, ctx.Err()
	}
	free, err := easyCoordinates(ctx, p, found[0])
	if err != nil || !p.Matters(len(free)) {
		return nil, err
	}
	return sliceAt(ctx, p, p.Ideal(), free, found[0].X, budget.PromisingSlice)
}

// A smooth zero seems to be a regular point of a component, with these coordinates as its parameters.
type smooth struct {
	zero
	free []int
}

// deficient returns a few zeros where the Jacobian has a clear rank below the number of equations, if their components
// would matter. The largest comes first.
func deficient(ctx context.Context, p *rule.Pass, starts int) (found []smooth) {
	const enough, kept, share = 12, 2, 0.5
	if p.Ceiling() <= max(p.Floor(), 0) {
		return nil
	}
	seen := 0
	for z := range zeros(ctx, p, min(1+p.S.N()/5, p.Ceiling()), starts, starts+enough, approximate.Found) {
		pivots := z.problem.Equations.Eliminate(z.X, nil, share, 1e-4)
		free := approximate.Free(p.S.N(), pivots)
		if len(pivots) < len(z.equations) && len(free) > 0 && p.Matters(len(free)) && len(z.problem.Equations.Eliminate(z.X, nil, share, 1e-10)) == len(pivots) {
			found = append(found, smooth{z, free})
		}
		if seen++; seen >= enough && found != nil {
			break
		}
	}
	slices.SortStableFunc(found, func(a, b smooth) int { return len(b.free) - len(a.free) })
	return found[:min(len(found), kept)]
}

// easyCoordinates exchanges free coordinates for others, by annealing. An equation costs more the more of its terms stay
// nonlinear, and its first such term costs most. The best list that still parametrizes the component is returned.
func easyCoordinates(ctx context.Context, p *rule.Pass, z smooth) ([]int, error) {
	n, stream := p.S.N(), p.Random("coordinates", z.X)
	var monomials [][]flint.Monomial
	terms := 0
	for _, f := range z.equations {
		monomials, terms = append(monomials, f.Monomials()), terms+f.Len()
	}
	fixed := make([]bool, n)
	cost := func() (sum float64) {
		for _, equation := range monomials {
			nonlinear := 0.0
			for _, m := range equation {
				degree := 0
				for _, power := range m {
					if !fixed[power.Variable] {
						degree += power.Exponent
					}
				}
				nonlinear += float64(max(degree-1, 0))
			}
			sum += math.Sqrt(nonlinear)
		}
		return sum
	}
	free, best := slices.Clone(z.free), z.free
	for _, j := range free {
		fixed[j] = true
	}
	now := cost()
	for least, moves, move := now, 4*n*n, 0; move < moves; move++ {
		if err := budget.Spend(ctx, 1+terms/200); err != nil {
			return nil, err
		}
		k, j := stream.IntN(len(free)), stream.IntN(n)
		if fixed[j] {
			continue
		}
		fixed[free[k]], fixed[j] = false, true
		next := cost()
		if next > now+stream.ExpFloat64()*0.6*float64(moves-move)/float64(moves) {
			fixed[free[k]], fixed[j] = true, false
			continue
		}
		if free[k], now = j, next; now < least {
			var unknowns []int
			for j := range n {
				if !fixed[j] {
					unknowns = append(unknowns, j)
				}
			}
			if len(z.problem.Equations.Eliminate(z.X, unknowns, 0.5, 1e-5)) == len(unknowns) {
				best, least = slices.Clone(free), now
			}
		}
	}
	return best, nil
}
