package smtlib

import (
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// An operator is a function of the theories Core and Reals. It takes from least to most arguments, or any more if most is 0.
type operator struct {
	takes       sort
	least, most int
}

var (
	operators = map[string]operator{
		"not": {boolSort, 1, 1}, "and": {boolSort, 1, 0}, "or": {boolSort, 1, 0}, "xor": {boolSort, 2, 0}, "=>": {boolSort, 2, 0},
		"=": {sameSort, 2, 0}, "distinct": {sameSort, 2, 0}, "ite": {sameSort, 3, 3},
		"+": {realSort, 1, 0}, "-": {realSort, 1, 0}, "*": {realSort, 1, 0}, "/": {realSort, 2, 0},
		"<": {realSort, 2, 0}, "<=": {realSort, 2, 0}, ">": {realSort, 2, 0}, ">=": {realSort, 2, 0},
	}
	// extensions are not in the standard, so a script may define them otherwise.
	extensions = map[string]operator{"abs": {realSort, 1, 1}, "to_real": {realSort, 1, 1}, "^": {realSort, 2, 2}}
	relations  = map[string]syntax.Relation{"=": syntax.Equal, "<": syntax.Less, "<=": syntax.LessEqual, ">": syntax.Greater, ">=": syntax.GreaterEqual}
)

// arguments evaluates those of an operator.
func (s *script) arguments(e *expression, in scope) []value {
	name, written := e.members[0].text, e.members[1:]
	o, known := operators[name]
	if !known {
		o, known = extensions[name]
	}
	switch {
	case slices.Contains(strings.Fields("div mod to_int is_int"), name):
		s.place(&e.members[0]).Fail(integerCause)
	case !known:
		s.place(&e.members[0]).Fail("%s is not a function of real arithmetic, and was not defined", source.Quote(name))
	case len(written) < o.least || o.most > 0 && len(written) > o.most:
		s.Where.Fail("%s cannot take %d arguments", source.Quote(name), len(written))
	}
	args := make([]value, len(written))
	for i := range written {
		switch {
		case name == "ite" && i == 0:
			args[i] = s.typed(&written[i], in, boolSort)
		case o.takes == sameSort:
			args[i] = s.evaluate(&written[i], in)
			o.takes = args[i].sort()
		default:
			args[i] = s.typed(&written[i], in, o.takes)
		}
	}
	s.Where = s.place(e)
	return args
}

func (s *script) apply(e *expression, in scope) value {
	name, args := e.members[0].text, s.arguments(e, in)
	var formulas []*syntax.Formula
	for _, v := range args {
		formulas = append(formulas, v.formula)
	}
	switch name {
	case "not":
		return value{formula: syntax.Not(formulas[0])}
	case "and":
		return value{formula: syntax.And(formulas...)}
	case "or":
		return value{formula: syntax.Or(formulas...)}
	case "xor":
		return value{formula: syntax.Xor(formulas...)}
	case "=>": // it associates to the right
		for i := range len(formulas) - 1 {
			formulas[i] = syntax.Not(formulas[i])
		}
		return value{formula: syntax.Or(formulas...)}
	case "ite":
		if args[1].sort() == boolSort {
			return value{formula: syntax.Choose(formulas[0], formulas[1], formulas[2])}
		}
		return value{term: s.If(formulas[0], args[1].term, args[2].term)}
	case "distinct":
		return value{formula: s.distinct(args)}
	}
	if r, compares := relations[name]; compares {
		for i := range len(args) - 1 {
			formulas[i] = s.compare(args[i], args[i+1], r)
		}
		s.dropAll(args)
		return value{formula: syntax.And(formulas[:len(args)-1]...)}
	}
	return value{term: s.arithmetic(e, args)}
}

func (s *script) distinct(args []value) *syntax.Formula {
	s.Spend(len(args) * len(args) / 2)
	var pairs []*syntax.Formula
	for i := range args {
		for _, other := range args[i+1:] {
			pairs = append(pairs, s.compare(args[i], other, syntax.NotEqual))
		}
	}
	s.dropAll(args)
	return syntax.And(pairs...)
}

func (s *script) dropAll(args []value) {
	for _, v := range args {
		s.Drop(v.term)
	}
}

// compare does not use its operands up.
func (s *script) compare(a, b value, r syntax.Relation) *syntax.Formula {
	switch {
	case a.sort() == realSort:
		return s.Compare(syntax.Atom{Term: s.Difference(a.term.Kept(), b.term.Kept()), At: s.Where, Number: len(s.Atoms) + 1, Line: s.line}, r)
	case r == syntax.Equal:
		return syntax.Iff(a.formula, b.formula)
	}
	return syntax.Xor(a.formula, b.formula)
}

func (s *script) arithmetic(e *expression, args []value) syntax.Term {
	name, f := e.members[0].text, args[0].term
	switch {
	case name == "to_real":
		return f
	case name == "abs":
		return s.Abs(f)
	case name == "^":
		if k := args[1].term; k.Degree() > 0 || k.Rat().Sign() <= 0 || !k.Rat().IsInt() {
			s.place(&e.members[2]).Fail("an exponent must be a positive whole number")
		}
		return s.Raise(f, args[1].term)
	case name == "-" && len(args) == 1:
		s.Spend(f.Len() / 64)
		return f.Negated()
	case name == "+" || name == "-":
		sum, sign := expand.NewSum(), int64(1)
		for _, v := range args {
			if s.Add(&sum, sign, v.term); name == "-" {
				sign = -1
			}
		}
		return sum.Total()
	}
	for i, v := range args[1:] {
		if name == "/" {
			s.Where = s.place(&e.members[i+2])
			f = s.divide(f, v.term)
		} else {
			f = s.Product(f, v.term)
		}
	}
	return f
}
