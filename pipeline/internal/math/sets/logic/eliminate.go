package logic

import (
	"math"
	"slices"

	"realdim/flint"
)

const (
	// mildDegree is a degree up to which any substitution may raise a formula, and boldDegree the same for Eliminated.
	mildDegree, boldDegree = 4, 24
	// substitutedTerms bounds the terms that a substitution may make of one polynomial.
	substitutedTerms = 3000
)

// exists simplifies a quantifier.
func (s *simplifier) exists(bound []int, body *Formula, known facts) *Formula {
	body = s.simplify(body, known)
	if s.tired() {
		return Exists(bound, body)
	}
	if body.Kind == IsOr {
		var parts []*Formula
		for _, part := range body.Parts {
			if parts = append(parts, s.exists(bound, part, known)); parts[len(parts)-1] == True {
				break
			}
		}
		return Or(parts...)
	}
	bound, conjuncts := flattened(bound, body.Conjuncts())
	isBound := func(x int) bool { return slices.Contains(bound, x) }
	known = known.clone()
	inside, parts := partition(conjuncts, func(part *Formula) bool { return slices.ContainsFunc(part.Free, isBound) })
	for _, part := range parts {
		if part.Kind == IsAtom {
			known.learn(part)
		}
	}
	for _, block := range Blocks(inside, isBound) {
		q := Exists(bound, block)
		if block.Kind == IsOr {
			q = s.exists(q.Bound, block, known)
		} else if easier := s.easier(q.Bound, block.Conjuncts(), known); easier != nil {
			q = s.exists(q.Bound, easier, known)
		}
		if parts = append(parts, q); q == False {
			break
		}
	}
	return And(parts...)
}

// flattened takes the existential quantifiers of some conjuncts into the one around them.
func flattened(bound []int, parts []*Formula) (_ []int, flat []*Formula) {
	binders := map[int]int{}
	for _, part := range parts {
		for _, x := range part.allBound() {
			binders[x]++
		}
	}
	for _, part := range parts {
		if part.Kind == IsExists && !slices.ContainsFunc(part.Bound, func(x int) bool { return binders[x] > 1 }) {
			bound, flat = slices.Concat(bound, part.Bound), append(flat, part.Parts[0].Conjuncts()...)
		} else {
			flat = append(flat, part)
		}
	}
	return bound, flat
}

// easier returns a formula that holds for some values of the bound variables exactly when all the parts do, and is a
// step nearer to having none of them. It is nil if there is no such step.
func (s *simplifier) easier(bound []int, parts []*Formula, known facts) *Formula {
	known = known.clone()
	for _, part := range parts {
		if part.Kind == IsAtom {
			known.learn(part)
		}
	}
	if φ := s.solved(bound, parts, known, false); φ != nil {
		return φ
	}
	for _, x := range bound {
		if φ := s.avoided(x, parts); φ != nil {
			return φ
		}
	}
	if !s.bold {
		return nil
	}
	if φ := s.solved(bound, parts, known, true); φ != nil {
		return φ
	}
	return distributed(bound, parts)
}

// solved uses the cheapest equation a·x + b = 0. Where a ≠ 0 it gives x. Where a = 0 it says that b = 0, and unless that
// case is impossible or trivial, it is taken only with split.
func (s *simplifier) solved(bound []int, parts []*Formula, known facts, split bool) *Formula {
	var best func() *Formula
	least := math.Inf(1)
	for k, equation := range parts {
		if equation.Kind != IsAtom || equation.Signs != Zero {
			continue
		}
		degrees, rest := equation.G.Degrees(), And(slices.Delete(slices.Clone(parts), k, k+1)...)
		for _, x := range bound {
			if degrees[x] != 1 {
				continue
			}
			a, b := equation.G.Coefficient(x, 1), equation.G.Coefficient(x, 0)
			cost := s.growth(rest, x, a, b, equation.G.Degree())
			if cost >= least {
				continue
			}
			degenerate := s.simplify(And(Atom(a, Zero), Atom(b, Zero)), known)
			if degenerate != False && rest.Has(x) && !split {
				continue
			}
			least, best = cost, func() *Formula {
				if !rest.Has(x) {
					return And(Or(Atom(a, NonZero), degenerate), rest)
				}
				regular := rest.replace(x, func(atom *Formula) *Formula { return s.atQuotient(atom, x, a, b) })
				return Or(And(Atom(a, NonZero), regular), And(degenerate, rest))
			}
		}
	}
	if best == nil {
		return nil
	}
	return best()
}

// growth estimates the size of what x = −b/a makes of φ. It is infinite if that is too much.
func (s *simplifier) growth(φ *Formula, x int, a, b *flint.Poly, degree int) float64 {
	cost, highest := 0.0, 0
	for atom := range φ.Atoms {
		s.spend(1)
		if degree = max(degree, atom.G.Degree()); !atom.Has(x) {
			continue
		}
		terms, d := 0.0, atom.G.DegreeIn(x)
		s.spend(atom.G.Len() / 2)
		for _, m := range atom.G.Monomials() {
			e := m.Exponent(x)
			terms += powerTerms(b, e) * powerTerms(a, d-e)
			highest = max(highest, m.Degree()-e+e*b.Degree()+(d-e)*a.Degree())
		}
		if terms > substitutedTerms {
			return math.Inf(1)
		}
		cost += terms - float64(atom.G.Len())
	}
	if highest > max(degree, mildDegree) && (!s.bold || highest > boldDegree) {
		return math.Inf(1)
	}
	return cost + float64(1000*a.Degree()+100*max(b.Degree(), 0))
}

// powerTerms bounds the terms of f^k.
func powerTerms(f *flint.Poly, k int) float64 {
	terms := 1.0
	for i := 1; i <= k && f.Len() > 1 && terms <= substitutedTerms; i++ {
		terms *= float64(f.Len()-1+i) / float64(i)
	}
	return terms
}

// atQuotient is an atom at x = −b/a, where a ≠ 0.
func (s *simplifier) atQuotient(atom *Formula, x int, a, b *flint.Poly) *Formula {
	d := atom.G.DegreeIn(x)
	g, power := atom.G.Coefficient(x, d), a
	for k := d - 1; k >= 0; k-- {
		s.spend(5 + (g.Len()*b.Len()+power.Len()*atom.G.Len())/10)
		g, power = atom.G.Coefficient(x, k).Mul(power).Sub(g.Mul(b)), power.Mul(a)
	}
	if d%2 == 1 && atom.Signs.isOrder() {
		g = g.Mul(a)
	}
	return Atom(g, atom.Signs)
}

// avoided drops a variable that is only asked to keep polynomials from being zero. All but finitely many values do that
// for each polynomial that has a nonzero coefficient.
func (s *simplifier) avoided(x int, parts []*Formula) *Formula {
	for _, part := range parts {
		if !part.Has(x) {
			continue
		} else if part.IsQuantified() {
			return nil
		}
		for atom := range part.Atoms {
			if atom.Has(x) && atom.Signs != NonZero {
				return nil
			}
		}
	}
	return And(parts...).replace(x, func(atom *Formula) *Formula {
		var coefficients []*Formula
		for k := range atom.G.DegreeIn(x) + 1 {
			s.spend(3)
			coefficients = append(coefficients, Atom(atom.G.Coefficient(x, k), NonZero))
		}
		return Or(coefficients...)
	})
}

// distributed takes the alternatives of a part one by one, if some have equations to solve.
func distributed(bound []int, parts []*Formula) *Formula {
	solvable := func(φ *Formula) bool {
		return φ.Kind == IsExists || φ.Kind == IsAtom && φ.Signs == Zero && slices.ContainsFunc(bound, func(x int) bool { return φ.Has(x) && φ.G.DegreeIn(x) == 1 })
	}
	best, least := -1, math.Inf(1)
	for k, part := range parts {
		if part.Kind != IsOr {
			continue
		}
		good, bad := partition(part.Parts, func(alternative *Formula) bool { return slices.ContainsFunc(alternative.Conjuncts(), solvable) })
		if cost := float64(len(good) + 100*len(bad)); len(good) > 0 && cost < least {
			best, least = k, cost
		}
	}
	if best < 0 {
		return nil
	}
	rest := And(slices.Delete(slices.Clone(parts), best, best+1)...)
	return parts[best].rebuilt(IsOr, func(alternative *Formula) *Formula { return And(alternative, rest) })
}
