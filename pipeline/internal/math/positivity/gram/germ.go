package gram

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// A germ is a piece of the real zeros of f, as a graph over its Free variables. Above their Values, the Bound
// variables are Numerators[k](t)/(Denominators[k]·W′(t)), at a root t of the irreducible W.
type germ struct {
	Bound, Free  []int
	Values       []*big.Rat // of all variables, with 0 for a bound one
	W            *flint.UPoly
	Numerators   flint.Matrix
	Denominators []*big.Int
	// Equations define the graph: the derivatives of f(x + Values) in the bound variables.
	Equations []*flint.Poly
}

// A hunt asks for a germ of the zeros of F on which some polynomial Q does not vanish.
type hunt struct {
	F    *flint.Poly
	Q    []*flint.Poly
	Seed uint64
}

// A catch has no Germ if several starts told nothing new, or else led to zeros that are Unclear.
type catch struct {
	Germ    *germ
	Unclear bool
}

var germTask = budget.Define("gram/germ", func(ctx context.Context, in hunt) (catch, error) {
	const patience, mostUnclear = 4, 2
	stream, surface, q := random.For(in.Seed), newLandscape(in.F), approximate.NewSystem(in.Q)
	unclear := 0
	for idle := 0; idle < patience && unclear < mostUnclear; {
		x := approximate.Gaussian(stream, in.F.N(), 1)
		if found, err := surface.descend(ctx, x); err != nil {
			return catch{}, err
		} else if !found || vanishAt(q, x) {
			idle++
		} else if g, err := surface.germAt(ctx, x); g != nil || err != nil {
			return catch{Germ: g}, err
		} else {
			unclear++ // x may be a special point of its component
		}
	}
	return catch{Unclear: unclear == mostUnclear}, nil
})

func vanishAt(q []approximate.Poly, x []float64) bool {
	gradient := make([]float64, len(x))
	return !slices.ContainsFunc(q, func(q approximate.Poly) bool {
		value, magnitude := q.Gradient(x, gradient)
		for _, slope := range gradient {
			magnitude += math.Abs(slope)
		}
		return math.Abs(value) > 1e-5*magnitude+1e-12
	})
}

// A landscape is f in floats, as the problem of its zeros and as that of its singular ones. If f ≥ 0 they are the same.
type landscape struct {
	f               *flint.Poly
	zeros, singular *approximate.Problem
}

func newLandscape(f *flint.Poly) landscape {
	return landscape{f, approximate.NewProblem(f.N(), []*flint.Poly{f}, nil), approximate.NewProblem(f.N(), append(f.Gradient(), f), nil)}
}

// descend moves x to a zero, if it can. Newton's method on f only goes downhill, and on ∇f it then converges fast.
func (l landscape) descend(ctx context.Context, x []float64, frozen ...int) (found bool, _ error) {
	if err := l.zeros.Approach(ctx, x, frozen...); err != nil {
		return false, err
	}
	outcome, err := l.singular.Solve(ctx, x, frozen...)
	return outcome == approximate.Found, err
}

// transversal returns variables in which the Hessian at the zero x has its whole rank.
func (l landscape) transversal(x []float64) []int {
	order, sizes := l.singular.Equations[:len(x)].Pivots(x)
	rank := slices.IndexFunc(append(sizes, 0), func(size float64) bool { return !(size > 1e-7*sizes[0]) })
	return slices.Sorted(slices.Values(order[:rank]))
}

// germAt guesses the germ of the zeros near x, if f grows quadratically away from them. It may return nil.
func (l landscape) germAt(ctx context.Context, x []float64) (*germ, error) {
	g := germ{Bound: l.transversal(x)}
	if len(g.Bound) == 0 {
		return nil, nil
	}
	g.Free = slices.DeleteFunc(approximate.Indices(len(x)), func(i int) bool { return slices.Contains(g.Bound, i) })
	// Short values of the free variables keep the heights low.
	var y []float64
	for bits := 4; y == nil; bits += 4 {
		if bits > 8 {
			return nil, nil
		}
		y, g.Values = slices.Clone(x), flint.Rationals(flint.Zeros(len(x)))
		for _, i := range g.Free {
			y[i] = math.Ldexp(math.Floor(math.Ldexp(x[i], bits-1))+0.5, 1-bits)
			g.Values[i].SetFloat64(y[i])
		}
		if found, err := l.descend(ctx, y, g.Free...); err != nil {
			return nil, err
		} else if !found {
			y = nil
		}
	}
	values := slices.Clone(g.Values)
	for _, i := range g.Bound {
		values[i] = nil
	}
	slice := flint.Fix(values).Pull(l.f)
	for _, degree := range budget.GramDegrees {
		// The height of a point grows about linearly with its degree.
		bits := (degree + 1) * (degree*(slice.Bits()/max(slice.Degree(), 1)+4) + 16)
		if err := budget.Spend(ctx, degree*degree*bits/16); err != nil {
			return nil, err
		}
		box, ok := flint.Krawczyk(slice.Gradient(), pick(y, g.Bound), bits+3*spareBits)
		if !ok || slice.Ball(box, bits).Sign() != 0 {
			return nil, nil
		}
		if g.recognise(fixedPoint(bits+2*spareBits), box, degree) {
			g.Equations = pick(flint.Translate(g.Values).Pull(l.f).Gradient(), g.Bound)
			return &g, nil
		}
	}
	return nil, nil
}

// recognise sets the bound variables from their enclosures, if they generate a field of at most that degree.
func (g *germ) recognise(point fixedPoint, box []*flint.Ball, degree int) bool {
	x, t := make([]*big.Int, len(box)), new(big.Int)
	for k, ball := range box {
		low, _, _ := ball.Bounds()
		x[k] = point.round(low)
		t.Add(t, new(big.Int).Mul(x[k], big.NewInt(int64(k*k+1))))
	}
	powers := []*big.Int{point.round(big.NewRat(1, 1))}
	for k := range degree {
		powers = append(powers, point.times(powers[k], t))
	}
	relation := point.relation(powers)
	if relation == nil {
		return false
	}
	factors := flint.NewUPoly(relation).Factors()
	i := slices.IndexFunc(factors, func(w *flint.UPoly) bool { return annihilates(w.Coefficients(), powers) })
	if i < 0 {
		return false
	}
	g.W, g.Numerators, g.Denominators = factors[i], nil, nil
	δ, slope := g.W.Degree(), dot(g.W.Derivative().Coefficients(), powers)
	for _, coordinate := range x {
		product := point.times(coordinate, slope)
		if relation = point.relation(append(slices.Clone(powers[:δ]), product.Neg(product))); relation == nil || relation[δ].Sign() == 0 {
			return false
		}
		g.Numerators, g.Denominators = append(g.Numerators, relation[:δ]), append(g.Denominators, relation[δ])
	}
	return true
}
