package gram

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
)

// A germ is a piece of the real zeros of f, as a graph over its free variables. Above their values, the bound
// variables are numerators[k](t)/(denominators[k]·w′(t)), at a root t of the irreducible w.
type germ struct {
	bound, free  []int
	values       []*big.Rat // of all variables, with 0 for a bound one
	w            *flint.UPoly
	numerators   flint.Matrix
	denominators []*big.Int
	// equations define the graph: the derivatives of f(x + values) in the bound variables.
	equations []*flint.Poly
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
	g := germ{bound: l.transversal(x)}
	if len(g.bound) == 0 {
		return nil, nil
	}
	g.free = slices.DeleteFunc(approximate.Indices(len(x)), func(i int) bool { return slices.Contains(g.bound, i) })
	// Short values of the free variables keep the heights low.
	var y []float64
	for bits := 4; y == nil; bits += 4 {
		if bits > 8 {
			return nil, nil
		}
		y, g.values = slices.Clone(x), flint.Rationals(flint.Zeros(len(x)))
		for _, i := range g.free {
			y[i] = math.Ldexp(math.Floor(math.Ldexp(x[i], bits-1))+0.5, 1-bits)
			g.values[i].SetFloat64(y[i])
		}
		if found, err := l.descend(ctx, y, g.free...); err != nil {
			return nil, err
		} else if !found {
			y = nil
		}
	}
	values := slices.Clone(g.values)
	for _, i := range g.bound {
		values[i] = nil
	}
	slice := flint.Fix(values).Pull(l.f)
	for _, degree := range budget.GramDegrees {
		// The height of a point grows about linearly with its degree.
		bits := (degree + 1) * (degree*(slice.Bits()/max(slice.Degree(), 1)+4) + 16)
		if err := budget.Spend(ctx, degree*degree*bits/16); err != nil {
			return nil, err
		}
		box, ok := flint.Krawczyk(slice.Gradient(), pick(y, g.bound), bits+3*spareBits)
		if !ok || slice.Ball(box, bits).Sign() != 0 {
			return nil, nil
		}
		if g.recognise(fixedPoint(bits+2*spareBits), box, degree) {
			g.equations = pick(flint.Translate(g.values).Pull(l.f).Gradient(), g.bound)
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
	g.w, g.numerators, g.denominators = factors[i], nil, nil
	δ, slope := g.w.Degree(), dot(g.w.Derivative().Coefficients(), powers)
	for _, coordinate := range x {
		product := point.times(coordinate, slope)
		if relation = point.relation(append(slices.Clone(powers[:δ]), product.Neg(product))); relation == nil || relation[δ].Sign() == 0 {
			return false
		}
		g.numerators, g.denominators = append(g.numerators, relation[:δ]), append(g.denominators, relation[δ])
	}
	return true
}
