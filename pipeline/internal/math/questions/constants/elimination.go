package constants

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// mostResultant bounds the product of the degrees and the lengths of two polynomials whose resultant is taken.
const mostResultant = 200_000

// AtMost tries to show that the true fiber has dimension at most d, by eliminating variables over the complex numbers.
//
// Let f = a·x^e + g be an equation, with g of lower degree in x. Where a ≠ 0 the variable x has finitely many values, and
// the resultants of f with the other equations vanish. Where a = 0, the equations a and g take the place of f. All that
// is asked of t* is whether a polynomial in the constants alone is not 0 there, which its enclosure proves or not.
func (F Family) AtMost(ctx context.Context, d int) (bool, error) {
	e := elimination{Family: F, at: append(make([]*flint.Ball, F.Free()), ballsOf(F.Constants)...), most: d, circles: F.circles()}
	return e.clause(ctx, F.Clause)
}

type elimination struct {
	Family
	at      []*flint.Ball
	most    int
	circles []*flint.Poly
}

// clause turns to the alternatives only if the other conditions are not enough.
func (e elimination) clause(ctx context.Context, C semialgebraic.Clause) (bool, error) {
	var nonZero []*flint.Poly
	for _, c := range C.Inequalities {
		if c.Strict() && !c.G.IsZero() {
			nonZero = append(nonZero, e.factors(c.G)...)
		}
	}
	if ok, err := e.bounded(ctx, C.Equations, nonZero, e.Free()); ok || err != nil || len(C.Choices) == 0 {
		return ok, err
	}
	rest := semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities, Choices: C.Choices[1:]}
	for _, alternative := range C.Choices[0] {
		if ok, err := e.clause(ctx, rest.And(alternative)); !ok || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (e elimination) isConstant(f *flint.Poly) bool {
	support := f.Support()
	return len(support) == 0 || support[0] >= e.Free()
}

// factors returns those of f ≠ 0 that may be 0 at t*.
func (e elimination) factors(f *flint.Poly) (factors []*flint.Poly) {
	for _, factor := range f.Factors() {
		if g := factor.Base.Normal(); !e.isConstant(g) || e.sign(g) == 0 {
			factors = append(factors, g)
		}
	}
	return factors
}

func (e elimination) sign(f *flint.Poly) int {
	var values []*flint.Ball
	for _, i := range f.Support() {
		values = append(values, e.at[i])
	}
	return f.Select(f.Support()).Ball(values, prec).Sign()
}

// bounded is AtMost for the zeros of E in n variables, where none of the irreducible polynomials nonZero vanishes.
func (e elimination) bounded(ctx context.Context, E, nonZero []*flint.Poly, n int) (bool, error) {
	if n <= e.most {
		return true, nil
	}
	var equations [][]*flint.Poly // each as its factors
	for _, f := range E {
		if err := budget.Spend(ctx, 50+20*f.Len()); err != nil {
			return false, err
		}
		for _, circle := range e.circles {
			f = f.Modulo(circle)
		}
		if f.IsZero() {
			continue
		}
		factors := slices.DeleteFunc(e.factors(f), func(g *flint.Poly) bool { return slices.ContainsFunc(nonZero, g.Equal) })
		if len(factors) == 0 {
			return true, nil
		} else if !slices.ContainsFunc(factors, e.isConstant) && !slices.ContainsFunc(equations, func(other []*flint.Poly) bool {
			return slices.EqualFunc(other, factors, (*flint.Poly).Equal)
		}) {
			equations = append(equations, factors)
		}
	}
	if len(equations) == 0 {
		return false, nil
	}
	k, v := e.easiest(equations)
	var others []*flint.Poly
	for _, factors := range slices.Concat(equations[:k], equations[k+1:]) {
		product := factors[0]
		for _, g := range factors[1:] {
			product = product.Mul(g)
		}
		others = append(others, product)
	}
	if len(equations[k]) == 1 {
		return e.solved(ctx, equations[k][0], v, others, nonZero, n)
	}
	for j, f := range equations[k] {
		if ok, err := e.bounded(ctx, append(slices.Clip(others), f), slices.Concat(nonZero, equations[k][:j]), n); !ok || err != nil {
			return false, err
		}
	}
	return true, nil
}

// easiest returns an equation, and a variable that has a low degree in it and a leading coefficient with few variables.
func (e elimination) easiest(equations [][]*flint.Poly) (equation, variable int) {
	var best []int
	for k, factors := range equations {
		f := slices.MaxFunc(factors, func(f, g *flint.Poly) int { return f.Len() - g.Len() })
		for _, v := range f.Support() {
			if v >= e.Free() {
				break
			}
			degree, owners := f.DegreeIn(v), 0
			lead, _ := slices.BinarySearch(f.Coefficient(v, degree).Support(), e.Free())
			for _, other := range equations {
				if slices.ContainsFunc(other, func(g *flint.Poly) bool { return g.DegreeIn(v) > 0 }) {
					owners++
				}
			}
			if cost := []int{min(owners, 2), degree, min(lead, 1), f.Len(), owners}; best == nil || slices.Compare(cost, best) < 0 {
				equation, variable, best = k, v, cost
			}
		}
	}
	return equation, variable
}

// solved is bounded, with the irreducible equation f solved for the variable v.
func (e elimination) solved(ctx context.Context, f *flint.Poly, v int, others, nonZero []*flint.Poly, n int) (bool, error) {
	degree := f.DegreeIn(v)
	a := f.Coefficient(v, degree)
	doubtful := slices.DeleteFunc(e.factors(a), func(g *flint.Poly) bool { return slices.ContainsFunc(nonZero, g.Equal) })
	var below, known []*flint.Poly
	for k, g := range slices.Concat(others, nonZero) {
		size, isEquation := degree*g.DegreeIn(v)*f.Len()*g.Len(), k < len(others)
		if size > mostResultant || size > 0 && !isEquation && degree > 1 {
			continue
		} else if err := budget.Spend(ctx, size); err != nil {
			return false, err
		} else if size > 0 {
			g = f.Resultant(g, v)
		}
		if isEquation {
			below = append(below, g)
		} else if size == 0 {
			known = append(known, g)
		} else if !g.IsZero() {
			known = append(known, e.factors(g)...)
		}
	}
	if ok, err := e.bounded(ctx, below, append(known, doubtful...), n-1); !ok || err != nil || len(doubtful) == 0 {
		return ok, err
	}
	return e.bounded(ctx, append(slices.Clip(others), a, f.Sub(a.Mul(flint.Var(f.N(), v).ToThe(degree)))), nonZero, n)
}
