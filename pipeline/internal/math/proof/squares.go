package proof

import (
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// combination adds an identity of squares and inequalities, and returns the polynomials that it makes vanish.
func (s *scope) combination(C semialgebraic.Clause, I combination.Identity) (F []*flint.Poly) {
	var sum []product
	for _, t := range I.Terms {
		factors := []*flint.Poly{t.Square, t.Square}
		for _, j := range t.Factors {
			factors = append(factors, C.Inequalities[j].G)
		}
		unknown := slices.DeleteFunc(slices.Clone(factors[1:]), func(g *flint.Poly) bool { return s.knows(g, nonzero) })
		if len(unknown) > 1 {
			// The signs of the factors cannot say that the product vanishes, so it gets a name.
			whole := t.Square
			for _, g := range factors[1:] {
				whole = whole.Mul(g)
			}
			s.identity(times(-1, whole), times(1, factors...))
			factors, unknown = []*flint.Poly{whole}, []*flint.Poly{whole}
		}
		sum, F = append(sum, product{t.Weight, factors}), append(F, unknown...)
	}
	for i, h := range I.Cofactors {
		sum = append(sum, times(1, h, C.Equations[i]))
	}
	s.identity(sum...)
	return s.describe(F).Equations
}

// keptSign returns polynomials that vanish on S because its equation f keeps its sign, or none. f may be a positive
// definite form in the q.
func (s *scope) keptSign(S semialgebraic.Set, f *flint.Poly, q []*flint.Poly) (F []*flint.Poly) {
	if q == nil {
		q = affineBasis(f)
	}
	if I, found := asSquares(f, q); found {
		return s.combination(semialgebraic.Clause{Equations: []*flint.Poly{f}}, I)
	}
	ways := []func(*scope) bool{
		func(t *scope) bool { F = t.squares(f); return len(F) > 0 || t.empty },
		func(t *scope) bool { F = t.extremum(S, f); return len(F) > 0 },
	}
	for limit := budget.CertifyFirstTry; len(ways) > 0 && !s.late(); limit *= 4 {
		var unfinished []func(*scope) bool
		for _, way := range ways {
			if done, late := s.within(limit, way); done {
				return F
			} else if late {
				unfinished = append(unfinished, way)
			}
		}
		ways = unfinished
	}
	return nil
}

// affineBasis returns the variables of a quadric, and 1. It returns nil for another degree.
func affineBasis(f *flint.Poly) (q []*flint.Poly) {
	if f.Degree() != 2 {
		return nil
	}
	for _, i := range f.Support() {
		q = append(q, flint.Var(f.N(), i))
	}
	return append(q, flint.Int(f.N(), 1))
}

// asSquares writes ±f as a semidefinite quadratic form in the q, and completes the squares.
func asSquares(f *flint.Poly, q []*flint.Poly) (I combination.Identity, found bool) {
	const most = 40
	if len(q) == 0 || len(q) > most {
		return I, false
	}
	k, y := len(q), flint.Vars(len(q))
	var products, monomials []*flint.Poly
	// Where the products are dependent, the squares come first and are preferred.
	for gap := range k {
		for i := range k - gap {
			products, monomials = append(products, q[i].Mul(q[i+gap])), append(monomials, y[i].Mul(y[i+gap]))
		}
	}
	relations := flint.CoefficientMatrix(append(products, f)).Kernel(len(products) + 1)
	if len(relations) == 0 || relations[len(relations)-1][len(products)].Sign() == 0 {
		return I, false
	}
	// form(q) + c·f = 0, and form/scale is what is left of the form.
	relation := relations[len(relations)-1]
	form, c, scale := flint.Combine(relation[:len(products)], monomials), relation[len(products)], big.NewRat(1, 1)
	if form.LeadingSign() < 0 {
		form, c = form.Neg(), c.Neg(c)
	}
	for i := range k {
		if form.DegreeIn(i) < 1 {
			continue
		}
		a, slope := new(big.Int).Lsh(form.Coefficient(i, 2).ConstantTerm(), 2), form.Derivative(i)
		if a.Sign() <= 0 {
			return I, false
		}
		form = form.Scale(a).Sub(slope.Mul(slope))
		scale.Mul(scale, new(big.Rat).SetInt(a))
		I.Terms = append(I.Terms, combination.Term{Weight: new(big.Rat).Inv(scale), Square: slope.Compose(f.N(), q)})
		if !form.IsZero() {
			primitive := form.Primitive()
			form, scale = primitive, scale.Quo(scale, new(big.Rat).SetInt(content(form, primitive)))
		}
	}
	I.Cofactors = []*flint.Poly{flint.Constant(f.N(), c)}
	return I, true
}

// squares looks for a multiple of f that is a sum of squares.
func (s *scope) squares(f *flint.Poly) []*flint.Poly {
	C := semialgebraic.Clause{Equations: []*flint.Poly{f}}
	K, err := combination.Prepare(s.ctx, f.N(), C)
	if K == nil || err != nil {
		return nil
	}
	for _, shape := range []combination.Shape{
		{Factors: 1, Squares: combination.Sparse},
		{Factors: 1, Squares: combination.Dense, Degree: f.Degree()},
		{Factors: 1, Squares: combination.Dense, Degree: f.Degree() + 2},
	} {
		if c, err := K.Find(s.ctx, shape); c != nil && err == nil {
			return s.combination(C, c.Identity)
		}
	}
	return nil
}

// extremum shows by a cylinder that f never has one sign, and returns its derivatives.
func (s *scope) extremum(S semialgebraic.Set, f *flint.Poly) (F []*flint.Poly) {
	// The first term in the lexicographic order outweighs the others somewhere.
	f = f.Normal()
	lead := f
	for _, i := range f.Support() {
		lead = lead.Coefficient(i, max(lead.DegreeIn(i), 0))
	}
	step, U := &certificate.Extremum{Polynomial: s.ref(f), Never: certificate.Only(-lead.LeadingSign())}, s.space(s.ctx)
	if U.learn(f, step.Never); !U.byCylinder(S.Where(having(f, step.Never)), -1) {
		return nil
	}
	for _, i := range f.Support() {
		F, step.Derivatives = append(F, f.Derivative(i)), append(step.Derivatives, certificate.Derivative{Variable: i, Polynomial: s.ref(f.Derivative(i))})
	}
	step.Proof = U.steps
	s.add(certificate.Step{Extremum: step})
	s.assume(semialgebraic.Clause{Equations: F})
	return F
}

// byKeptSign tries each equation.
func (s *scope) byKeptSign(S semialgebraic.Set, d int) bool {
	return slices.ContainsFunc(S.Equations, func(f *flint.Poly) bool {
		return s.try(func(t *scope) bool { return t.bySignOf(S, f, d) })
	})
}

// bySignOf goes on with more equations, if f keeps its sign.
func (s *scope) bySignOf(S semialgebraic.Set, f *flint.Poly, d int) bool {
	if f.Degree()%2 == 1 || s.late() || !slices.ContainsFunc(f.Support(), func(i int) bool { return !s.knows(f.Derivative(i), zero) }) {
		return false
	}
	if verdict, err := sign.Test(s.ctx, s.Solver, f.Select(f.Support()), sign.Certificates); err != nil || verdict.Changes() {
		return false
	}
	before := s.inner()
	before.known, before.outer = maps.Clone(s.known), s.outer
	F := s.keptSign(S, f, nil)
	return s.empty || slices.ContainsFunc(F, func(g *flint.Poly) bool { return !before.knows(g, zero) }) && s.anew(S.Adjoin(F...), d)
}
