package points

import (
	"context"
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
)

// easySlice is Slice with k from the rank at an approximate zero, and with coordinates that leave many equations linear.
func easySlice(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	found := deficient(ctx, p, budget.CurveStarts)
	if found == nil {
		return nil, ctx.Err()
	}
	free, err := coordinatesTask.Do(ctx, parametrized{found[0].equations, found[0].X, found[0].free, p.Seed})
	if err != nil || !p.Matters(len(free)) {
		return nil, err
	}
	return sliceAt(ctx, p, p.Ideal(), free, found[0].X, budget.PromisingSlice)
}

// The zeros of some Equations are parametrized near X by the Free coordinates.
type parametrized struct {
	Equations []*flint.Poly
	X         []float64
	Free      []int
	Seed      uint64
}

var coordinatesTask = budget.Define("points/coordinates", easyCoordinates)

// easyCoordinates exchanges free coordinates for others, by annealing. An equation costs more the more of its terms stay
// nonlinear, and its first such term costs most. The best list that still parametrizes the component is returned.
func easyCoordinates(ctx context.Context, z parametrized) ([]int, error) {
	n, stream, rounded := len(z.X), random.For(z.Seed, "coordinates", z.X), approximate.NewSystem(z.Equations)
	var monomials [][]flint.Monomial
	terms := 0
	for _, f := range z.Equations {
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
	free, best := slices.Clone(z.Free), z.Free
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
			unknowns := slices.DeleteFunc(approximate.Indices(n), func(j int) bool { return fixed[j] })
			if len(rounded.Eliminate(z.X, unknowns, 0.5, 1e-5)) == len(unknowns) {
				best, least = slices.Clone(free), now
			}
		}
	}
	return best, nil
}
