package smtlib

import (
	"fmt"
	"math"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

type sort uint8

const (
	realSort sort = iota
	boolSort
	sameSort // of an operator whose arguments may be of either sort, if all of the same
)

func (s sort) String() string { return [...]string{"Real", "Bool"}[s] }

// A value is a formula, or else a term.
type value struct {
	term    syntax.Term
	formula *syntax.Formula
}

func (v value) sort() sort {
	if v.formula != nil {
		return boolSort
	}
	return realSort
}

func (v value) kept() value { return value{v.term.Kept(), v.formula} }

// A scope is what a term can name: the first so many globals, and what lets and parameters bind, innermost last.
type scope struct {
	globals int
	locals  map[string][]value
}

func everywhere() scope { return scope{math.MaxInt, map[string][]value{}} }

func (s *script) typed(e *expression, in scope, want sort) value {
	v := s.evaluate(e, in)
	if v.sort() != want {
		s.place(e).Fail("this is of the sort %v, where %v should be", v.sort(), want)
	}
	return v
}

func (s *script) evaluate(e *expression, in scope) value {
	if s.Where = s.place(e); s.calls > 0 {
		s.Spend(1 + len(e.text)/64)
	}
	switch {
	case e.kind == numeral:
		return value{term: s.number(e.text)}
	case e.kind == symbol:
		return s.named(e, in)
	case e.kind != list:
		s.Where.Fail("%s is not a term of real arithmetic", source.Quote(e.text))
	case len(e.members) < 2 || e.members[0].kind != symbol:
		s.Where.Fail("this should have the form (function arguments), in real arithmetic")
	}
	if s.depth++; s.depth > source.MaxDepth {
		panic(source.TooDeepScript)
	}
	v := s.compound(e, in)
	s.depth--
	return v
}

func (s *script) number(text string) syntax.Term {
	whole, decimals, point := strings.Cut(text, ".")
	decimals = strings.TrimRight(decimals, "0")
	exact := s.Decimal(strings.TrimLeft(whole+decimals, "0"), -len(decimals))
	if !point {
		return exact
	}
	return s.Literal(text, exact)
}

func (s *script) global(name string, in scope) *global {
	if g := s.globals[name]; g != nil && g.order < in.globals {
		return g
	}
	return nil
}

func (s *script) named(e *expression, in scope) value {
	if bound := in.locals[e.text]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	switch g := s.global(e.text, in); {
	case g != nil && g.missing:
		s.Where.Fail("%s is not among the variables that were given", source.Quote(e.text))
	case g != nil && len(g.parameters) > 0:
		s.Where.Fail("%s is a function, and has no arguments here", source.Quote(e.text))
	case g != nil:
		return g.value
	case e.text == "true":
		return value{formula: syntax.True}
	case e.text == "false":
		return value{formula: syntax.False}
	case strings.HasPrefix(e.text, "-") && isNumber(e.text[1:]): // the standard has only (- 1), but solvers take both
		return value{term: s.number(e.text[1:]).Negated()}
	}
	s.Where.Fail("%s is not declared", source.Quote(e.text))
	return value{}
}

func (s *script) compound(e *expression, in scope) value {
	head, args := &e.members[0], e.members[1:]
	switch {
	case head.is("let"):
		return s.let(e, in)
	case head.is("!"):
		return s.annotated(args, in)
	case head.is("as"):
		m := s.shaped(e, "(as name sort)", symbol, symbol, anything)
		return s.typed(&m[1], in, s.sort(&m[2]))
	case head.is("forall") || head.is("exists"):
		return s.quantifier(e, in)
	case len(in.locals[head.text]) > 0:
		s.place(head).Fail("%s is a variable here, and not a function", source.Quote(head.text))
	}
	if g := s.global(head.text, in); g != nil {
		return s.call(e, g, in)
	}
	return s.apply(e, in)
}

// let binds in parallel: no bound term sees the names of its neighbours.
func (s *script) let(e *expression, in scope) value {
	m := s.shaped(e, "(let ((name term) …) term)", symbol, list, anything)
	bound := map[string]value{}
	for i := range m[1].members {
		binding := s.shaped(&m[1].members[i], "(name term)", symbol, anything)
		if _, twice := bound[binding[0].text]; twice {
			s.place(&binding[0]).Fail("%s is bound twice", source.Quote(binding[0].text))
		}
		bound[binding[0].text] = s.evaluate(&binding[1], in).kept()
	}
	defer in.with(bound)()
	return s.evaluate(&m[2], in)
}

// with binds names, until its result is called.
func (in scope) with(bound map[string]value) (release func()) {
	for name, v := range bound {
		in.locals[name] = append(in.locals[name], v)
	}
	return func() {
		for name := range bound {
			in.locals[name] = in.locals[name][:len(in.locals[name])-1]
		}
	}
}

func (s *script) quantifier(e *expression, in scope) value {
	m := s.shaped(e, "("+e.members[0].text+" ((name sort) …) formula)", symbol, list, anything)
	binder, bound := s.NewBinder(), map[string]value{}
	for _, p := range s.parameters(&m[1]) {
		if p.sort == boolSort {
			bound[p.name] = value{formula: s.BindTruth(binder, s.shown(p.name))}
		} else {
			bound[p.name] = value{term: expand.Symbol(s.Bind(binder, s.shown(p.name)))}
		}
	}
	defer in.with(bound)()
	s.quantifiers++
	body := s.typed(&m[2], in, boolSort).formula
	if s.quantifiers--; m[0].is("forall") {
		return value{formula: s.ForAll(binder, body)}
	}
	return value{formula: s.Exists(binder, body)}
}

// annotated reads (! term attributes), where :named defines a constant.
func (s *script) annotated(args []expression, in scope) value {
	v := s.evaluate(&args[0], in).kept()
	for i := 1; i+1 < len(args); i++ {
		if args[i].kind == keyword && args[i].text == ":named" && args[i+1].kind == symbol && s.calls+s.quantifiers == 0 {
			s.bind(&args[i+1], &global{value: v})
		}
	}
	return v
}

// call expands a defined function, once for each list of arguments.
func (s *script) call(e *expression, g *global, in scope) value {
	if len(e.members)-1 != len(g.parameters) {
		s.Where.Fail("%s takes %d arguments, not %d", source.Quote(e.members[0].text), len(g.parameters), len(e.members)-1)
	}
	inner, key := scope{g.order, map[string][]value{}}, []byte{}
	for i, p := range g.parameters {
		v := s.typed(&e.members[i+1], in, p.sort).kept()
		if inner.locals[p.name] = []value{v}; p.sort == boolSort {
			if s.serials[v.formula] == 0 {
				s.serials[v.formula] = len(s.serials) + 1
			}
			key = fmt.Appendf(key, "%d ", s.serials[v.formula])
		} else {
			s.Spend(v.term.Len())
			key = fmt.Appendf(key, "%s ", v.term.Key())
		}
	}
	v, known := g.results[string(key)]
	if !known {
		s.calls++
		v = s.typed(g.body, inner, g.result).kept()
		s.calls--
		g.results[string(key)] = v
	}
	return v
}
