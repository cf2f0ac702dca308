package sparse

import (
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
)

// A locus is the zeros of some equations, over which a projection has fibers of at most some dimension.
type locus struct {
	equations []*flint.Poly
	fiber     int
}

// A stratum is a case in the study of a projection: the equations hold, and the variables y are still to be forgotten.
// Unless it is a leaf, the equation f has one of them, v. The strata that follow are where f leaves finitely many
// values for v, and where its coefficients vanish.
type stratum struct {
	equations         []*flint.Poly
	y                 []int
	f                 *flint.Poly
	v                 int
	below, degenerate *stratum
}

// stratify studies the projection of a stratum that forgets its y, and adds the strata that follow. Its image lies in
// the general locus. Each fiber has at most that locus's dimension, or that of a special locus which holds its base point.
// ok is false if the resultants would be too large.
//
// It forgets one variable v at a time. If no equation has v, the fibers gain a dimension. Otherwise take one, f.
// Where some coefficient of f in v is not zero, v has finitely many values, and the resultants of f with the other
// equations vanish. Where all of them are zero, they take the place of f.
func stratify(root *stratum) (general locus, special []locus, ok bool) {
	first, left := true, budget.PeelBranches
	var visit func(t *stratum) bool
	visit = func(t *stratum) bool {
		t.equations = slices.DeleteFunc(t.equations, (*flint.Poly).IsZero)
		E, y := t.equations, t.y
		if !first && (len(y) <= general.fiber || slices.ContainsFunc(E, isConstant)) {
			return true
		}
		i, v := easiest(E, y)
		switch {
		case i < 0 && first:
			general, first = locus{E, len(y)}, false
			return true
		case i < 0:
			special = append(special, locus{E, len(y)})
			return true
		}
		others := slices.Concat(E[:i], E[i+1:])
		below, ok := eliminate(E[i], others, v)
		if left--; left < 0 || !ok && first {
			return false
		}
		t.f, t.v, t.below = E[i], v, &stratum{equations: below, y: draft.Without(y, v)}
		t.degenerate = &stratum{equations: slices.Concat(others, coefficients(t.f, v)), y: y}
		return visit(t.below) && visit(t.degenerate)
	}
	ok = visit(root)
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
