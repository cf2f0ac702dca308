package approximate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/newton"
)

// noise is the relative size below which a value of a polynomial of low degree counts as 0.
const noise = 1e-14

func (f *Poly) noise() float64 { return noise * max(1, float64(f.degree)/16) }

// A fit is a least-squares problem in some of the variables: the equations should vanish, and each inequality should
// reach its margin. Each residual is divided by the size of its polynomial at the start.
type fit struct {
	polys     System // the equations first
	equations int
	pattern   *newton.Pattern
}

// newFit takes the unknowns in increasing order.
func newFit(equations, inequalities System, unknowns []int) *fit {
	polys := slices.Concat(equations, inequalities)
	return &fit{polys, len(equations), newton.NewPattern(polys.Supports(), unknowns)}
}

// descend moves x until it stalls, or the equations hold within the noise and the inequalities with half their margins.
// With orthogonal factors it goes on below the noise, because a singular zero is approached only linearly.
func (f *fit) descend(ctx context.Context, x, margins []float64, o newton.Options) (newton.Result, error) {
	weights := make([]float64, len(f.polys))
	for i := range f.polys {
		if weights[i] = 1 / f.polys[i].size(x); weights[i] == 0 || weights[i] > math.MaxFloat64 {
			weights[i] = math.NaN()
		}
	}
	o.Spend = Spending(ctx, f.polys)
	return f.pattern.Solve(func(x, r []float64, slopes [][]float64) bool {
		met := !o.Orthogonal
		for i, weight := range weights {
			value, _ := f.polys[i].At(x, slopes[i])
			if r[i] = value * weight; i < f.equations {
				met = met && math.Abs(r[i]) < f.polys[i].noise()
			} else {
				margin := margins[i-f.equations]
				if met, r[i] = met && r[i] > margin/2, r[i]-margin; r[i] > 0 {
					r[i], weight = 0, 0
				}
			}
			floats.Scale(weight, slopes[i])
		}
		return met
	}, x, o)
}

// Spending counts the steps of Newton's method on a system.
func Spending(ctx context.Context, S System) func(operations int) error {
	work := S.Work()
	return func(operations int) error { return budget.Spend(ctx, work+operations/500) }
}
