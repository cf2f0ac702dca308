package combination

import (
	"context"
	"math"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

func always(uint64) bool { return true }

// sparse sets up an identity whose squares are made of the roots of the monomials that occur in its other summands.
// Its size follows the number of terms, whatever the degree and the number of variables.
func (A *ansatz) sparse(ctx context.Context, shape Shape) error {
	products, err := A.products(ctx, shape.Factors, math.MaxInt32)
	if err != nil {
		return err
	}
	cofactors, fits := A.monomials(A.variables, shape.Factors-1)
	if !fits {
		return errUnfit
	}
	if err := A.addMultiples(ctx, cofactors, func(monomial, expansion) bool { return true }); err != nil {
		return err
	}
	roots, seen := []monomial{A.one()}, map[uint64]bool{0: true}
	collect := func(m monomial, f expansion) {
		for _, t := range f.monomials {
			if !seen[m.key+t.key] {
				if root, ok := A.root(A.times(t, m)); ok {
					roots = append(roots, root)
				}
				seen[m.key+t.key] = true
			}
		}
	}
	for _, m := range A.multiples {
		collect(m.monomial, A.f[m.equation])
	}
	one := roots[:1:1]
	for _, p := range products {
		collect(one[0], p.expansion)
		if err := A.addSquares(ctx, p, one, always); err != nil {
			return err
		}
	}
	if len(roots) > budget.MostMonomials {
		return errUnfit
	}
	if err := budget.Spend(ctx, len(seen)*(20+len(A.keys))/200+len(roots)*len(roots)/100); err != nil {
		return err
	}
	return A.addSquares(ctx, A.unit(), roots, func(key uint64) bool { return shape.Squares == Sparse && seen[key] })
}

// dense sets up every identity up to a degree. For forms, the summands of that very degree are enough.
func (A *ansatz) dense(ctx context.Context, shape Shape) error {
	least, homogeneous := shape.Degree+1, true
	for _, f := range slices.Concat(pick(A.f, A.equations), pick(A.g, A.inequalities)) {
		if f.degree() <= shape.Degree {
			least, homogeneous = min(least, f.degree()), homogeneous && f.monomials[len(f.monomials)-1].degree == f.degree()
		}
	}
	fits := func(degree int) bool { return degree == shape.Degree || degree < shape.Degree && !homogeneous }
	half, highest := shape.Degree/2, shape.Degree/2
	for _, i := range A.equations {
		highest = max(highest, shape.Degree-A.f[i].degree())
	}
	monomials, few := A.monomials(A.variables, highest)
	if !few || least > shape.Degree {
		return errUnfit
	}
	products, err := A.products(ctx, shape.Factors, shape.Degree)
	if err != nil {
		return err
	}
	if shape.Factors > 1 && !slices.ContainsFunc(products, func(p product) bool { return len(p.factors) == shape.Factors }) {
		return errUnfit
	}
	if err := A.addMultiples(ctx, monomials, func(m monomial, f expansion) bool { return fits(m.degree + f.degree()) }); err != nil {
		return err
	}
	standard, err := A.standard(ctx, slices.DeleteFunc(monomials, func(m monomial) bool { return m.degree > half }))
	if err != nil {
		return err
	}
	for _, p := range append([]product{A.unit()}, products...) {
		basis := slices.DeleteFunc(slices.Clone(standard), func(m monomial) bool { return !fits(2*m.degree + p.degree()) })
		if err := A.addSquares(ctx, p, basis, always); err != nil {
			return err
		}
	}
	return nil
}

// standard takes all monomials up to a degree, and drops those that multiples of the equations express by later ones.
func (A *ansatz) standard(ctx context.Context, monomials []monomial) (standard []monomial, err error) {
	B := newAnsatz(A.Conditions)
	for i, m := range monomials {
		B.indices[m.key] = i
	}
	var multiples []linear.Vector
	for _, f := range pick(A.f, A.equations) {
		for _, m := range monomials {
			if m.degree+f.degree() <= monomials[0].degree {
				multiples = append(multiples, B.image(m.key, f))
			}
		}
	}
	span, err := linear.Span(ctx, multiples)
	for i, m := range monomials {
		if span[i] == nil {
			standard = append(standard, m)
		}
	}
	return standard, err
}

func pick(all []expansion, indices []int) (some []expansion) {
	for _, i := range indices {
		some = append(some, all[i])
	}
	return some
}
