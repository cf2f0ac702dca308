package sign

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/critical"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// fewSolutions is the size up to which lifting a parametrization beats every other route.
const fewSolutions = 32

// liftsCheaply guesses whether lifting beats path tracking. The number of primes grows with the number of solutions and
// the height of F, and the cost of each with the number of variables.
func liftsCheaply(F *flint.Poly, solutions int) bool {
	return solutions <= fewSolutions || solutions <= 80 && F.N() <= 4 || solutions*(F.Bits()+2*F.Degree()) <= 5000
}

func bezout(f *flint.Poly) float64 { return math.Pow(float64(f.Degree()-1), float64(len(f.Support()))) }

// criticalPoints: let F be a form of even degree, and take a generic flag of projective subspaces. If F is negative on
// one of them but not on the next smaller, then by transversality {F < 0} is bounded in the affine chart between them,
// and F has a negative minimum there. So F ≥ 0 unless some chart has a real critical point with a negative value.
//
// Any flag serves whose charts have as many simple critical points off F = 0 as a generic one, because such points keep
// their reality and their sign when the flag moves a little.
func (t tester) criticalPoints(ctx context.Context, f *flint.Poly) (Verdict, error) {
	whole := f.Homogenize()
	// F is constant along the relations among its derivatives, so the other coordinates can be set to 0.
	_, essential := flint.Relations(whole.Gradient()).Echelon()
	y := flint.Rationals(flint.Zeros(whole.N()))
	for _, i := range essential {
		y[i] = nil
	}
	F := flint.Fix(y).Pull(whole)

	counts, err := t.genericCounts(ctx, F)
	if err != nil {
		return Verdict{}, err
	}
	var negative []*big.Rat
	route, err := "enclosed by interval arithmetic", critical.ErrStalled
	if !liftsCheaply(F, slices.Max(counts)) {
		stop := t.Meter.Phase("path tracking")
		negative, err = critical.Negative(ctx, t.Runner, t.Seed, F, counts)
		stop()
	}
	if errors.Is(err, critical.ErrStalled) {
		route = "solved exactly"
		negative, err = t.liftCharts(ctx, F, counts)
	}
	if err != nil {
		return Verdict{}, err
	}
	t.Meter.Degree(slices.Max(counts))
	if negative == nil {
		return Verdict{Keeps: progress.Say(progress.RandomPrimes|progress.GenericChoices,
			"it has the other sign at no local extremum on a chain of random subspaces (%v candidates, %s)", counts, route)}, nil
	}
	for k, i := range essential {
		y[i] = negative[k]
	}
	return Verdict{Negative: t.affine(whole, y)}, nil
}

// A chart is the affine part of a subspace of a flag: f is the form at the point embedding(x).
type chart struct {
	f         *flint.Poly
	embedding []*flint.Poly
}

// charts returns those of a random flag, by their number of variables.
func (t tester) charts(F *flint.Poly, bits int) []chart {
	stream, subspace := t.Random("flag", bits), flint.Vars(F.N())
	charts := make([]chart, F.N())
	for k := F.N() - 1; k >= 0; k-- {
		last := flint.Linear(stream.Vector(k, bits))
		affine := append(flint.Vars(k), last.Add(flint.Int(k, 1)))
		charts[k].f = F.Compose(k, affine)
		for i, x := range subspace {
			charts[k].embedding = append(charts[k].embedding, x.Compose(k, affine))
			subspace[i] = charts[k].embedding[i].Part(1)
		}
		if charts[k].f.IsZero() || k > 0 && charts[k].f.Degree() < F.Degree() {
			return nil
		}
		F = charts[k].f.Part(F.Degree())
	}
	return charts
}

// critical is the ideal of the critical points off f = 0. There, by Euler's identity, f is a multiple of a polynomial
// of lower degree.
func (c chart) critical() solve.Ideal {
	gradient, D := c.f.Gradient(), c.f.Degree()
	lower := c.f.Scale(big.NewInt(int64(D)))
	for i, g := range gradient {
		lower = lower.Sub(g.Mul(flint.Var(c.f.N(), i)))
	}
	return solve.Of(c.f.N(), gradient...).Saturate(lower)
}

// cone has D − 1 zeros above each zero of critical, and no others if the chart is generic: it is ∇F = (0, …, 0, 1).
// Its basis is the cheaper.
func (c chart) cone() solve.Ideal {
	k := c.f.N()
	gradient := c.f.Homogenize().Gradient()
	gradient[k] = gradient[k].Sub(flint.Int(k+1, 1))
	return solve.Of(k+1, gradient...)
}

// count returns the number of critical points in each chart, with multiplicity, or nil if some are not isolated.
func (t tester) count(ctx context.Context, charts []chart) ([]int, error) {
	counts, err := budget.All(ctx, len(charts), func(ctx context.Context, k int) (int, error) {
		if k == 0 {
			return 1, nil
		}
		d, length, err := t.Measure(ctx, charts[k].cone())
		if d > 0 {
			return -1, err
		}
		return length / (charts[k].f.Degree() - 1), err
	})
	if len(counts) == 0 || slices.Contains(counts, -1) {
		return nil, err
	}
	return counts, err
}

func (t tester) genericCounts(ctx context.Context, F *flint.Poly) ([]int, error) {
	// The flag is only reduced modulo primes, and twice their size makes it generic at each.
	for bits := 62; ; bits++ {
		if counts, err := t.count(ctx, t.charts(F, bits)); counts != nil || err != nil {
			return counts, err
		}
	}
}

// liftCharts solves the charts of a small flag exactly, and returns a point where F < 0 if there is one.
func (t tester) liftCharts(ctx context.Context, F *flint.Poly, generic []int) ([]*big.Rat, error) {
	for bits := 3; bits < 64; bits++ {
		charts := t.charts(F, bits)
		counts, err := t.count(ctx, charts)
		if err != nil {
			return nil, err
		}
		if !slices.Equal(counts, generic) {
			continue
		}
		simple := true
		for k, c := range charts {
			negative, distinct, err := t.liftChart(ctx, c)
			if negative != nil || err != nil {
				return negative, err
			}
			simple = simple && distinct == generic[k]
		}
		if simple {
			return nil, nil
		}
	}
	return nil, errors.New("no flag has the generic numbers of critical points")
}

func (t tester) liftChart(ctx context.Context, c chart) (negative []*big.Rat, distinct int, err error) {
	embed := flint.Map{M: c.f.N(), Images: c.embedding, Denominator: big.NewInt(1)}.At
	if c.f.N() == 0 {
		if c.f.LeadingSign() < 0 {
			negative = embed(nil)
		}
		return negative, 1, nil
	}
	P, err := t.Points(ctx, c.critical())
	if err != nil {
		return nil, 0, err
	}
	points, err := t.RealPointsOf(ctx, P)
	for _, point := range points {
		if point.Sign(c.f) > 0 {
			continue
		}
		for bits := 8; ; bits *= 2 {
			var x []*big.Rat
			for _, ball := range point.Enclosure(bits) {
				low, _, _ := ball.Bounds()
				x = append(x, flint.Simplest(low, new(big.Rat).Add(low, flint.Dyadic(big.NewInt(1), -bits))))
			}
			if c.f.At(x).Sign() < 0 {
				return embed(x), 0, nil
			}
		}
	}
	return nil, P.W.Degree(), err
}
