package approximate

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/newton"
)

// A Problem asks for a point where the equations vanish and the inequalities are positive.
type Problem struct {
	Equations, Inequalities System

	n         int
	whole     func() *fit
	low, high []float64 // from the linear inequalities in one variable
	radius    float64   // typical of the polynomials
	assembly  func() *assembly
}

// NewProblem rounds polynomials in n variables.
func NewProblem(n int, equations, inequalities []*flint.Poly) *Problem {
	P := &Problem{Equations: NewSystem(equations), Inequalities: NewSystem(inequalities), n: n, radius: 1}
	P.low, P.high = slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
	P.whole = sync.OnceValue(func() *fit { return newFit(P.Equations, P.Inequalities, Indices(n)) })
	P.assembly = sync.OnceValue(P.newAssembly)
	var radii []float64
	for i, g := range slices.Concat(P.Equations, P.Inequalities) {
		if r := g.radius(); r > 0 && r < math.Inf(1) {
			radii = append(radii, r)
		}
		if i >= len(equations) && g.degree == 1 && len(g.Support) == 1 {
			j, end := g.Support[0], -floats.Sum(g.coefficients[1:])/g.coefficients[0]
			if g.coefficients[0] > 0 {
				P.low[j] = max(P.low[j], end)
			} else {
				P.high[j] = min(P.high[j], end)
			}
		}
	}
	if slices.Sort(radii); radii != nil {
		P.radius = radii[len(radii)/2]
	}
	return P
}

// Indices lists 0, …, n − 1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Start returns the k-th starting point, within the bounds on single variables. The first is their centre. The scale
// varies with k, and some starts have coordinates ±1, where high powers stay finite.
func (P *Problem) Start(stream random.Stream, k int) []float64 {
	scales := []float64{P.radius, 1, 3 * P.radius, 0.3, 10, P.radius, 3, 100, P.radius / 3, 1}
	x := Gaussian(stream, P.n, scales[k%len(scales)])
	for j := range x {
		if k == 3 {
			x[j] = 1
		} else if k%7 == 3 {
			x[j] = math.Copysign(1, x[j])
		}
		switch low, high := P.low[j], P.high[j]; {
		case high-low < math.Inf(1) && k == 0:
			x[j] = (low + high) / 2
		case low < x[j] && x[j] < high:
		case high-low < math.Inf(1):
			x[j] = low + (high-low)*stream.Float64()
		case x[j] <= low:
			x[j] = low + math.Abs(x[j])
		default:
			x[j] = high - math.Abs(x[j])
		}
	}
	return x
}

// An Outcome says where a search ended.
type Outcome int

// The outcomes.
const (
	Lost  Outcome = iota
	Close         // the conditions nearly hold, as at a very singular zero or where an inequality is tight
	Found
)

// far is the size from which a point counts as lost at infinity.
const far = 1e12

// Solve moves x, but for the frozen coordinates, to a solution. An inequality that fails is pushed to a margin, which
// shrinks while the conditions miss by no more than about that. So the point lies well inside a wide set, and a thin
// one is found too.
func (P *Problem) Solve(ctx context.Context, x []float64, frozen ...int) (Outcome, error) {
	const widest, narrowest, shrink, nearly = 1e-2, 1e-13, 50, 1e-7
	margins, slopes := make([]float64, len(P.Inequalities)), make([]float64, P.n)
	for margin, rounds := widest, 0; ; {
		for i := range margins {
			g := &P.Inequalities[i]
			value, _ := g.At(x, slopes[:len(g.Support)])
			if margins[i] = margin; value > 0 {
				margins[i] = min(margin, max(margin/shrink, value/g.size(x)/2))
			}
		}
		s, err := P.whole().descend(ctx, x, margins, newton.Options{Frozen: frozen})
		switch {
		case err != nil || !(floats.Norm(x, math.Inf(1)) < far):
			return Lost, err
		case s.Solved && P.vanishes(x):
			return Found, nil
		case s.Solved && rounds < 3: // by the sizes at the start
			rounds++
		case len(margins) > 0 && margin > narrowest && s.Norm < 2*margin*math.Sqrt(float64(len(margins))):
			margin /= shrink
		case s.Norm < nearly:
			return P.finish(ctx, x, frozen)
		default:
			return Lost, nil
		}
	}
}

// Approach is the first run of Solve, for a problem with no inequality.
func (P *Problem) Approach(ctx context.Context, x []float64, frozen ...int) error {
	_, err := P.whole().descend(ctx, x, nil, newton.Options{Frozen: frozen})
	return err
}

// finish goes on with orthogonal factors, which get closer to a singular zero than the normal equations do.
func (P *Problem) finish(ctx context.Context, x []float64, frozen []int) (Outcome, error) {
	if P.n > budget.PolishedVariables || len(P.Equations) == 0 || P.vanishes(x) {
		return Close, nil
	}
	ignored := slices.Repeat([]float64{math.Inf(-1)}, len(P.Inequalities))
	_, err := P.whole().descend(ctx, x, ignored, newton.Options{Frozen: frozen, Orthogonal: true})
	if P.vanishes(x) && floats.Norm(x, 2) < far && !slices.ContainsFunc(P.Inequalities, func(g Poly) bool { return !(g.Relative(x) > 1e3*noise) }) {
		return Found, err
	}
	return Close, err
}

func (P *Problem) vanishes(x []float64) bool {
	return !slices.ContainsFunc(P.Equations, func(f Poly) bool { return !(math.Abs(f.Relative(x)) < 2*f.noise()) })
}
