package smtlib

import (
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// In the standard x/0 is an unknown function of x, and a point is in the set if some such function satisfies the
// assertions there. A script is first read with plain quotients, which is right where no divisor is zero. If one may
// be, it is read again with an unknown z(x) for each x/0, under one existential quantifier.

// divisions holds those of one reading whose divisors are not constants other than zero.
type divisions struct {
	plain, open []division // those that were read as plain quotients, and the others
	// binder binds the unknowns, and is 0 in the first reading.
	binder   int
	unknowns []unknown
	byKey    map[string]syntax.Term // of the dividend
}

type division struct {
	divisor syntax.Term
	at      source.Place
}

type unknown struct{ dividend, value syntax.Term }

func (s *script) divide(f, g syntax.Term) syntax.Term {
	if g.Degree() == 0 && g.Len() > 0 {
		return s.Product(f, s.Inverse(g))
	}
	d := division{g.Kept(), s.Where}
	if s.binder == 0 || s.Scopes(f).Innermost() > s.binder {
		if s.plain = append(s.plain, d); g.Len() == 0 {
			return g
		}
		defer s.Partial() // every atom of a script is true or false
		return s.Product(f, s.Reciprocal(g))
	}
	s.Spend(f.Len())
	z, known := s.byKey[f.Key()]
	if !known {
		z = expand.Symbol(s.Bind(s.binder, "("+source.Shorten(f.Format(s.Name))+")/0"))
		s.byKey[f.Key()], s.unknowns = z, append(s.unknowns, unknown{f.Kept(), z})
	}
	s.open = append(s.open, d)
	return s.Quotient(f, g, z)
}

// doubtful returns the plain quotients whose divisors may be zero, for all that the assertions evidently say.
func (s *script) doubtful() []division {
	if len(s.plain) == 0 {
		return nil
	}
	nonZero := lower.NonZero(s.Tree, s.assertions)
	return slices.DeleteFunc(slices.Clone(s.plain), func(d division) bool { return nonZero(d.divisor) })
}

// compareAll returns the atoms that put the divisors in a relation to zero.
func (s *script) compareAll(divisions []division, r syntax.Relation) (atoms []*syntax.Formula) {
	for _, d := range divisions {
		s.Where = d.at
		atoms = append(atoms, s.compare(value{term: d.divisor}, value{term: expand.Int(0)}, r))
	}
	return atoms
}

// withUnknowns returns the set of a script whose first reading has doubtful divisors.
func (s *script) withUnknowns(offsets []int, doubtful []division) *syntax.Formula {
	isBound := func(d division) bool { return len(s.Scopes(d.divisor)) > 0 }
	regular, split := syntax.False, !slices.ContainsFunc(doubtful, isBound)
	if split {
		regular = syntax.And(slices.Concat(s.assertions, s.compareAll(doubtful, syntax.NotEqual))...)
	}
	again := newScript(s.Tree, s.text, s.declare)
	again.truths, again.binder, again.byKey = s.truths, s.NewBinder(), map[string]syntax.Term{}
	again.run(offsets)
	for _, d := range again.doubtful() {
		d.at.Fail("SMT-LIB leaves x/0 open, and that is not supported where x has a quantified variable: " +
			"say first in the quantifier's formula that this divisor is not 0")
	}
	conditions := again.assertions
	s.Spend(len(again.unknowns) * len(again.unknowns))
	for i, u := range again.unknowns {
		for _, v := range again.unknowns[:i] {
			conditions = append(conditions, syntax.Or(
				s.compare(value{term: u.dividend}, value{term: v.dividend}, syntax.NotEqual), s.compare(value{term: u.value}, value{term: v.value}, syntax.Equal)))
		}
	}
	if free := slices.DeleteFunc(again.open, func(d division) bool { return s.Scopes(d.divisor).Innermost() > again.binder }); split {
		conditions = append(conditions, syntax.Or(s.compareAll(free, syntax.Equal)...))
	}
	return syntax.Or(regular, s.Exists(again.binder, syntax.And(conditions...)))
}
