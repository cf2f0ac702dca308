package logic

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// The limits of simplification. Work is in the units of budget.Spend.
const (
	// mostWork is the work after which the rest of a formula is left as it is.
	mostWork = 2_000_000
	// factoredTerms and factoredDegree bound a polynomial that is split into its factors.
	factoredTerms, factoredDegree = 400, 40
)

// Simplified returns the same set. It decides atoms by those around them, moves quantifiers inward, and solves equations
// for bound variables where that raises no degree much.
func (S Set) Simplified(ctx context.Context) (Set, error) { return S.simplified(ctx, false) }

// Eliminated is Simplified, but also distinguishes cases to get rid of bound variables. The formula may grow a lot.
func (S Set) Eliminated(ctx context.Context) (Set, error) { return S.simplified(ctx, true) }

func (S Set) simplified(ctx context.Context, bold bool) (Set, error) {
	s := &simplifier{ctx: ctx, bold: bold, factors: map[string][]flint.Factor{}}
	return S.Where(s.simplify(S.Formula, facts{})), s.err
}

// A simplifier rewrites formulas into equivalent ones. So it may stop anywhere, and does once its work is spent.
type simplifier struct {
	ctx     context.Context
	bold    bool
	factors map[string][]flint.Factor
	spent   int
	err     error
}

func (s *simplifier) spend(work int) {
	if s.spent += work; s.err == nil {
		s.err = budget.Spend(s.ctx, work)
	}
}

func (s *simplifier) tired() bool { return s.spent > mostWork || s.err != nil }

// Facts hold wherever the value of a subformula matters.
type facts struct {
	signs     map[string]Signs // by a polynomial's key
	variables map[int]Signs
	// equations have one variable each.
	equations []*Formula
}

func (k facts) clone() facts {
	c := facts{map[string]Signs{}, map[int]Signs{}, slices.Clip(k.equations)}
	maps.Copy(c.signs, k.signs)
	maps.Copy(c.variables, k.variables)
	return c
}

func (k *facts) learn(atom *Formula) {
	key := atom.G.Key()
	k.signs[key] = cmp.Or(k.signs[key], Any) & atom.Signs
	if len(atom.Free) > 1 {
		return
	}
	if atom.Signs == Zero {
		k.equations = append(k.equations, atom)
	}
	// The signs of a·x + b say something of that of x.
	if x := atom.Free[0]; atom.G.Degree() == 1 {
		if signs := cmp.Or(k.variables[x], Any) & k.signs[key].plus(signOf(-atom.G.ConstantTerm().Sign())); signs != 0 {
			k.variables[x] = signs
		}
	}
}

// termSigns returns the signs that the terms of g allow it.
func (k facts) termSigns(g *flint.Poly) Signs {
	sum := Zero
	for _, term := range g.SparseTerms() {
		signs := signOf(term.Coefficient.Sign())
		for _, p := range term.Monomial {
			signs = signs.times(cmp.Or(k.variables[p.Variable], Any).power(p.Exponent))
		}
		if sum = sum.plus(signs); sum == Any {
			break
		}
	}
	return sum
}

// possible returns the signs that a polynomial with a positive leading coefficient can have.
func (k facts) possible(g *flint.Poly) Signs { return cmp.Or(k.signs[g.Key()], Any) & k.termSigns(g) }

func (s *simplifier) simplify(φ *Formula, known facts) *Formula {
	if s.tired() {
		return φ
	}
	switch φ.Kind {
	case IsAtom:
		return s.atom(φ, known)
	case IsAnd:
		return s.conjunction(φ, known)
	case IsExists:
		return s.exists(φ.Bound, φ.Parts[0], known)
	}
	return s.simplify(φ.Not(), known).Not()
}

// conjunction simplifies each atom by the simpler ones, and the other parts by all atoms, until no new atom turns up.
func (s *simplifier) conjunction(φ *Formula, outer facts) *Formula {
	isAtom := func(part *Formula) bool { return part.Kind == IsAtom }
	for again := true; again && φ.Kind == IsAnd && !s.tired(); {
		s.spend(2 + len(outer.signs)/8)
		known := outer.clone()
		todo, others := partition(φ.Parts, isAtom)
		slices.SortStableFunc(todo, func(a, b *Formula) int {
			return cmp.Or(len(a.Free)-len(b.Free), a.G.Degree()-b.G.Degree(), a.G.Len()-b.G.Len())
		})
		var parts []*Formula
		for _, atom := range todo {
			for _, part := range s.atom(atom, known).Conjuncts() {
				if !isAtom(part) {
					others = append(others, part)
					continue
				}
				if k := slices.IndexFunc(parts, func(a *Formula) bool { return slices.Equal(a.Free, part.Free) && a.G.Equal(part.G) }); k >= 0 {
					part, parts = Atom(part.G, part.Signs&parts[k].Signs), slices.Delete(parts, k, k+1)
				}
				if part == False {
					return False
				}
				known.learn(part)
				parts = append(parts, part)
			}
		}
		again = false
		for _, other := range others {
			for _, part := range s.simplify(other, known).Conjuncts() {
				if part == False {
					return False
				} else if !slices.ContainsFunc(parts, part.Equal) {
					parts, again = append(parts, part), again || isAtom(part)
				}
			}
		}
		φ = And(parts...)
	}
	return φ
}

// atom reduces its polynomial by the known equations, and takes out the factors that keep their sign.
func (s *simplifier) atom(φ *Formula, known facts) *Formula {
	s.spend(10 + 2*φ.G.Len())
	for _, equation := range known.equations {
		if x := equation.Free[0]; φ.Has(x) && φ.G.DegreeIn(x) >= equation.G.Degree() {
			return s.simplify(Atom(φ.G.Modulo(equation.G), φ.Signs), known)
		}
	}
	possible := known.possible(φ.G)
	switch φ.Signs & possible {
	case 0:
		return False
	case possible:
		return True
	case Zero:
		φ = Atom(φ.G, Zero)
	case possible &^ Zero:
		φ = Atom(φ.G, NonZero)
	}
	// From here on the atom is false where G = 0.
	if φ.Signs&Zero != 0 {
		return s.strict(φ.Not(), known).Not()
	}
	return s.strict(φ, known)
}

// strict splits an atom that says that its polynomial is not zero.
func (s *simplifier) strict(φ *Formula, known facts) *Formula {
	var parts []*Formula
	if φ.G.Len() > 1 && φ.Signs == NonZero && known.termSigns(φ.G).isOrder() {
		// Terms of one sign do not cancel.
		for _, term := range φ.G.SparseTerms() {
			parts = append(parts, s.simplify(Atom(flint.NewSparse(φ.G.N(), []flint.SparseTerm{term}), NonZero), known))
		}
		return Or(parts...)
	}
	factors := s.factorsOf(φ.G)
	if len(factors) == 1 && factors[0].Exponent == 1 {
		return φ
	}
	rest, signs := flint.Int(φ.G.N(), 1), φ.Signs
	for _, f := range factors {
		if own := known.possible(f.Base).power(f.Exponent) &^ Zero; own == NonZero && signs.isOrder() {
			rest = rest.Mul(f.Base)
		} else {
			parts, signs = append(parts, s.simplify(Atom(f.Base, NonZero), known)), signs.times(own)
		}
	}
	if rest.Degree() == φ.G.Degree() {
		return φ
	}
	return And(append(parts, s.simplify(Atom(rest, signs), known))...)
}

func (s *simplifier) factorsOf(g *flint.Poly) []flint.Factor {
	if g.Degree() == 1 || g.Len() > factoredTerms || g.Degree() > factoredDegree {
		return []flint.Factor{{Base: g, Exponent: 1}}
	}
	key := g.Key()
	if s.factors[key] == nil {
		if s.spend(10 + 2*g.Len()); IsPlainlyIrreducible(g) {
			s.factors[key] = []flint.Factor{{Base: g, Exponent: 1}}
		} else {
			s.spend(4 * FactorWork(g))
			s.factors[key] = g.Factors()
		}
	}
	return s.factors[key]
}
