package algebraic

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/rules/cylindrical"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// keptSign is an equation that keeps its sign, and the verdict that says so.
type keptSign struct {
	f *flint.Poly
	sign.Verdict
}

// Write shows that squares or derivatives vanish. A certificate has two reasons for a sign, a sum of squares and a
// cylinder, so one of those must stand in for any other test.
func (e keptSign) Write(D *draft.Draft, g rule.Goal) bool {
	var F []*flint.Poly
	if !D.Try(func(E *draft.Draft) bool {
		return e.vanishing(E, &F) && (E.Empty || !D.Missing(semialgebraic.Clause{Equations: F}).IsEverything())
	}) || D.Empty {
		return D.Empty
	}
	T := g.S.WithEquations(slices.Concat(F, g.S.Equations))
	// The squares may be fewer and simpler than the gradient that the search went on with.
	return D.First(
		func(E *draft.Draft) bool {
			return len(g.Pieces) > 0 && E.Derive(draft.Plain(T.Clause), g.Pieces[0].Set.Clause) && g.Piece(E, 0)
		},
		func(E *draft.Draft) bool { return g.Search(E, T) },
	)
}

// vanishing sets F to polynomials that vanish with f.
func (e keptSign) vanishing(D *draft.Draft, F *[]*flint.Poly) bool {
	own := semialgebraic.Condition(e.f, system.Zero)
	if *F = e.Squares; e.Squares != nil && D.Propagate(own, semialgebraic.Clause{Equations: e.Squares}) {
		return true
	}
	if I, found := asSquares(e.f, e.Squares); found {
		*F = D.Combine(own, I)
		return true
	}
	return D.First(func(E *draft.Draft) bool { return squares(E, own, F) }, func(E *draft.Draft) bool { return extremum(E, e.f, F) })
}

// squares looks for a multiple of an equation that is a sum of squares, and sets F to those.
func squares(D *draft.Draft, C semialgebraic.Clause, F *[]*flint.Poly) bool {
	K, _ := combination.Prepare(D.Ctx, D.N(), C)
	for _, shape := range []combination.Shape{
		{Factors: 1, Squares: combination.Sparse},
		{Factors: 1, Squares: combination.Dense, Degree: C.Degree()},
		{Factors: 1, Squares: combination.Dense, Degree: C.Degree() + 2},
	} {
		if K == nil {
			break
		} else if c, err := K.Find(D.Ctx, shape); c != nil && err == nil {
			*F = D.Combine(C, c.Identity)
			return true
		}
	}
	return false
}

// extremum shows by a cylinder that f never has one sign, and sets F to its derivatives.
func extremum(D *draft.Draft, f *flint.Poly, F *[]*flint.Poly) bool {
	// The first term in the lexicographic order outweighs the others somewhere.
	lead := f
	for _, i := range f.Support() {
		lead = lead.Coefficient(i, max(lead.DegreeIn(i), 0))
	}
	if lead.LeadingSign() < 0 {
		f = f.Neg()
	}
	if !D.Extremum(f, func(U *draft.Draft) bool {
		return cylindrical.RefuteOpen(U, semialgebraic.Condition(f.Neg(), system.Positive))
	}) {
		return false
	}
	*F = f.Gradient()
	return true
}

// asSquares writes ±f as a semidefinite quadratic form in the q, and completes the squares. For a quadric, no q
// stands for its variables and 1.
func asSquares(f *flint.Poly, q []*flint.Poly) (I combination.Identity, found bool) {
	const most = 40
	if q == nil && f.Degree() == 2 {
		q = append(rule.Pick(flint.Vars(f.N()), f.Support()), flint.Int(f.N(), 1))
	}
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
			form, scale = primitive, scale.Quo(scale, new(big.Rat).SetFrac(form.LeadingCoefficient(), primitive.LeadingCoefficient()))
		}
	}
	I.Cofactors = []*flint.Poly{flint.Constant(f.N(), c)}
	return I, true
}
