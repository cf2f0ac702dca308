package sparse

import (
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// A locus is the zeros of some equations, over which a projection has fibers of at most some dimension.
type locus struct {
	equations []*flint.Poly
	fiber     int
}

// stratify studies the projection of the zeros of E that forgets the variables y. Its image lies in the general locus.
// Each fiber has at most that locus's dimension, or that of a special locus which holds its base point.
// ok is false if the resultants would be too large.
//
// It forgets one variable v at a time. If no equation has v, the fibers gain a dimension. Otherwise take one, f.
// Where some coefficient of f in v is not zero, v has finitely many values, and the resultants of f with the other
// equations vanish. Where all of them are zero, they take the place of f.
func stratify(E []*flint.Poly, y []int) (general locus, special []locus, ok bool) {
	first, left := true, budget.PeelBranches
	var visit func(E []*flint.Poly, y []int, fiber int) bool
	visit = func(E []*flint.Poly, y []int, fiber int) bool {
		E = slices.DeleteFunc(slices.Clone(E), (*flint.Poly).IsZero)
		if !first && (fiber+len(y) <= general.fiber || slices.ContainsFunc(E, isConstant)) {
			return true
		}
		i, v := easiest(E, y)
		switch {
		case i < 0 && first:
			general, first = locus{E, fiber + len(y)}, false
			return true
		case i < 0:
			special = append(special, locus{E, fiber + len(y)})
			return true
		}
		f, others := E[i], slices.Concat(E[:i], E[i+1:])
		below, ok := eliminate(f, others, v)
		if left--; left < 0 || !ok && first {
			return false
		}
		return visit(below, slices.DeleteFunc(slices.Clone(y), func(u int) bool { return u == v }), fiber) &&
			visit(slices.Concat(others, coefficients(f, v)), y, fiber)
	}
	ok = visit(E, y, 0)
	return general, special, ok
}

func isConstant(f *flint.Poly) bool { return f.Degree() == 0 }

// easiest returns an equation, and one of the variables y in it: one that few equations have, in a low degree.
// The equation is −1 if none has any.
func easiest(E []*flint.Poly, y []int) (equation, variable int) {
	degrees := make([][]int, len(E))
	for i, f := range E {
		degrees[i] = f.Degrees()
	}
	equation, best := -1, []int(nil)
	for _, v := range y {
		owners := 0
		for i := range E {
			owners += min(degrees[i][v], 1)
		}
		for i, f := range E {
			if cost := []int{owners, degrees[i][v], f.Len()}; cost[1] > 0 && (best == nil || slices.Compare(cost, best) < 0) {
				equation, variable, best = i, v, cost
			}
		}
	}
	return equation, variable
}

// eliminate returns polynomials without v in the ideal of f and the others. It leaves out a resultant that would be
// large, and then reports that it is not complete.
func eliminate(f *flint.Poly, others []*flint.Poly, v int) (below []*flint.Poly, complete bool) {
	complete = true
	for _, g := range others {
		d, e := f.Degrees()[v], g.Degrees()[v]
		// A binomial that is linear in v only moves the exponents of g.
		monomial := d == 1 && f.Len() <= 2 && f.Degree()*g.Degree() < math.MaxInt32/2 && e*f.Bits() <= budget.ResultantBits
		switch {
		case e == 0:
			below = append(below, g)
		case monomial || d*e*f.Len()*g.Len() <= budget.ResultantSize:
			below = append(below, f.Resultant(g, v).Primitive())
		default:
			complete = false
		}
	}
	return below, complete
}

// coefficients returns those of f as a polynomial in v.
func coefficients(f *flint.Poly, v int) (all []*flint.Poly) {
	var powers []int
	for _, t := range f.Terms() {
		powers = append(powers, int(t.Exponents[v]))
	}
	slices.Sort(powers)
	for _, k := range slices.Compact(powers) {
		all = append(all, f.Coefficient(v, k).Primitive())
	}
	return all
}
