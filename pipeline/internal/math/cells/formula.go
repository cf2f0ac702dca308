package cells

import (
	"cmp"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A formula is an atom, or else the conjunction or the disjunction of its parts, which come simplest first.
type formula struct {
	*atom
	parts []formula
	or    bool
}

// An atom compares sign·∏ factors^exponents with zero. Its factors come simplest first.
type atom struct {
	relation system.Relation
	sign     int
	factors  []*poly
	odd      []*poly // those of odd exponent
}

// A truth is what the first coordinates of a point say about a formula.
type truth int8

const (
	isFalse truth = iota - 1
	unknown
	isTrue
)

func (t *table) atomOf(f *flint.Poly, relation system.Relation) formula {
	a := &atom{relation: relation, sign: f.LeadingSign()}
	if !f.IsZero() {
		for _, factor := range t.factors(f) {
			p := t.intern(factor.Base)
			if a.factors = append(a.factors, p); factor.Exponent%2 == 1 {
				a.odd = append(a.odd, p)
			}
		}
	}
	slices.SortFunc(a.factors, simpler)
	return formula{atom: a}
}

func (t *table) formulaOf(C semialgebraic.Clause) (φ formula) {
	for _, f := range C.Equations {
		φ.parts = append(φ.parts, t.atomOf(f, system.Zero))
	}
	for _, c := range C.Inequalities {
		φ.parts = append(φ.parts, t.atomOf(c.G, c.Relation))
	}
	for _, choice := range C.Choices {
		or := formula{or: true}
		for _, alternative := range choice {
			or.parts = append(or.parts, t.formulaOf(alternative))
		}
		φ.parts = append(φ.parts, or)
	}
	slices.SortStableFunc(φ.parts, cheaper)
	return φ
}

// hardest is the last factor of an atom, and nil for anything else or a constant.
func (φ formula) hardest() *poly {
	if φ.atom == nil || len(φ.factors) == 0 {
		return nil
	}
	return φ.factors[len(φ.factors)-1]
}

// cheaper puts first the part whose reason is cheaper to project: constants, then other atoms, then choices.
func cheaper(φ, ψ formula) int {
	rank := func(χ formula) int {
		switch {
		case χ.atom == nil:
			return 2
		case χ.hardest() == nil:
			return 0
		}
		return 1
	}
	if rank(φ) != 1 || rank(ψ) != 1 {
		return rank(φ) - rank(ψ)
	}
	p, q := φ.hardest(), ψ.hardest()
	return cmp.Or(p.level-q.level, p.total-q.total, simpler(p, q))
}

// signAt returns the sign of the product with the factors that show it, if the coordinates of s decide it.
func (a *atom) signAt(s *point) (sign int, shownBy []*poly, known bool) {
	for i, p := range a.factors {
		if p.level > s.level {
			return 0, nil, false
		}
		if s.sign(p) == 0 {
			return 0, a.factors[i : i+1], true
		}
	}
	sign = a.sign
	for _, p := range a.odd {
		sign *= s.sign(p)
	}
	return sign, a.factors, true
}

// at evaluates φ in Kleene's logic. A value other than unknown holds wherever the reason's polynomials have the signs
// that they have at s.
func (φ formula) at(s *point) (truth, reason) {
	if φ.atom != nil {
		sign, shownBy, known := φ.signAt(s)
		why := reason{polys: shownBy, claim: empty}
		switch {
		case !known:
			return unknown, reason{}
		case φ.relation.Holds(sign):
			return isTrue, why
		case !φ.relation.Holds(0):
			why.claim = clear
		}
		return isFalse, why
	}
	value, decisive, all := isTrue, isFalse, reason{claim: clear}
	if φ.or {
		value, decisive = isFalse, isTrue
	}
	for _, part := range φ.parts {
		switch v, why := part.at(s); {
		case v == decisive:
			return v, why
		case v == unknown:
			value = unknown
		case value != unknown:
			all = reason{polys: append(all.polys, why.polys...), claim: min(all.claim, why.claim)}
		}
	}
	return value, all
}
