package cells

import (
	"cmp"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/wire/system"
)

// A formula is an atom, a quantifier, or else the conjunction or the disjunction of its parts, which come simplest first.
type formula struct {
	*atom
	quantifier *quantifier
	parts      []formula
	or         bool
	// implied marks an equation that follows from the other parts of its conjunction.
	implied bool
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

// formulaOf reads a formula whose quantifiers have one variable each. levels has those of its free variables.
func (t *table) formulaOf(φ *logic.Formula, levels []int, width int) formula {
	switch φ.Kind {
	case logic.IsAtom:
		g, relation := φ.Condition()
		t.spend(3 + words(g)*width/20)
		return t.atomOf(g.Rename(width, levels), relation)
	case logic.IsExists, logic.IsForAll:
		return t.quantifierOf(φ, levels, width)
	}
	ψ := formula{or: φ.Kind == logic.IsOr}
	for _, part := range φ.Parts {
		ψ.parts = append(ψ.parts, t.formulaOf(part, levels, width))
	}
	if !ψ.or {
		return conjunction(ψ.parts...)
	}
	slices.SortStableFunc(ψ.parts, cheaper)
	return ψ
}

// conjunction has the parts of those that are conjunctions themselves.
func conjunction(parts ...formula) (φ formula) {
	for _, part := range parts {
		if part.atom == nil && part.quantifier == nil && !part.or {
			φ.parts = append(φ.parts, part.parts...)
		} else {
			φ.parts = append(φ.parts, part)
		}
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

// cheaper puts first the part whose reason is cheaper to project: constants, then other atoms, then choices, then
// whatever has quantifiers.
func cheaper(φ, ψ formula) int {
	rank := func(χ formula) int {
		switch {
		case χ.atom == nil:
			return 2 + χ.depth()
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

// at evaluates φ in Kleene's logic. A value other than unknown holds on any cell of the reason. If its claim is clear,
// the value holds on the closure too.
func (φ formula) at(s *sample) (truth, reason) {
	if φ.quantifier != nil {
		return φ.quantifier.at(s)
	}
	if φ.atom != nil {
		sign, shownBy, known := φ.signAt(s.point)
		if !known {
			return unknown, reason{}
		}
		why, holds := reason{polys: shownBy, claim: empty}, φ.relation.Holds(sign)
		if holds == φ.relation.Holds(0) {
			why.claim = clear
		}
		if holds {
			return isTrue, why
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
		case value != unknown && !part.implied:
			all = reason{append(all.polys, why.polys...), all.projected || why.projected, min(all.claim, why.claim)}
		}
	}
	return value, all
}
