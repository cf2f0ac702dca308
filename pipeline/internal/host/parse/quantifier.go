package parse

import (
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// The grammar of a quantifier, where the second form is Mathematica's and has a condition if it has two formulas:
//
//	quantifier = word names ["in" reals] ":" implication
//	           | word "[" (name | "{" names "}") "," implication ["," implication] "]"
//
// The words are not reserved. Only what follows one makes it a quantifier, and that has no other reading.

var (
	// quantifiers maps each word to whether it is universal.
	quantifiers = map[string]bool{"exists": false, "Exists": false, "∃": false, "forall": true, "ForAll": true, "∀": true}
	reals       = set("Reals reals R RR ℝ")
)

const quantifierCause = `a quantifier has the form "exists x, y: x > y", or Exists[{x, y}, x > y]`

// A binding is the head of a quantifier.
type binding struct {
	universal bool
	names     []token
	opener    token // of the second form
	body      lexer
}

// binding reads the head of a quantifier, if one starts at the current token.
func (p *parser) binding() (b binding, ok bool) {
	if b.universal, ok = quantifiers[p.text]; !ok {
		return b, false
	}
	l := p.lexer
	names := func(many bool) {
		for more := true; more && l.kind == name && !l.is("in") && len(b.names) <= source.MaxVariables; more = many {
			b.names = append(b.names, l.token)
			if l.next(); many && l.kind == comma {
				l.next()
			}
		}
	}
	if l.next(); l.kind == openRound || l.kind == openSquare {
		b.opener = l.token
		l.next()
		inner := l.kind
		if inner.opens() {
			l.next()
		}
		if names(inner.opens()); inner.opens() && l.kind == inner.closer() {
			l.next()
		} else if inner.opens() {
			return b, false
		}
		ok = l.kind == comma
	} else {
		if names(true); (l.is("in") || l.text == "∈") && reals[l.peek().text] {
			l.next()
			l.next()
		}
		ok = l.kind == colon
	}
	l.next()
	b.body = l
	return b, ok && b.names != nil && l.kind != end
}

func (p *parser) quantifier(b binding) *syntax.Formula {
	at, outer := p.here(), p.binder
	p.enter()
	p.Where, p.binder, p.singular.operators = at, p.NewBinder(), true
	hidden := map[string]*variable{}
	for _, v := range b.names {
		if _, twice := hidden[v.text]; twice {
			p.input.At(v.start).Fail("%s is bound twice", source.Quote(v.text))
		}
		symbol := p.Bind(p.binder, strings.Clone(v.text))
		hidden[v.text], p.byName[v.text] = p.byName[v.text], &variable{name: v.text, index: symbol, value: expand.Symbol(symbol), local: true}
	}
	p.lexer = b.body
	var body *syntax.Formula
	if b.opener.kind.opens() {
		body = p.conditioned(b, at)
	} else {
		body = p.implication(true)
		p.depth--
	}
	for name, v := range hidden {
		if p.byName[name] = v; !b.opener.kind.opens() && !p.kind.closes() {
			p.unbound[name] = true
		}
	}
	binder := p.binder
	if p.binder = outer; b.universal {
		return p.ForAll(binder, body)
	}
	return p.Exists(binder, body)
}

// conditioned reads the end of Exists[x, condition, body].
func (p *parser) conditioned(b binding, at source.Place) *syntax.Formula {
	outer := p.list
	p.list = p.inner(b.opener.kind.closer())
	body := p.implication(true)
	if p.accept(comma) {
		condition := body
		if body = p.implication(true); b.universal {
			body = syntax.Or(syntax.Not(condition), body)
		} else {
			body = syntax.And(condition, body)
		}
	}
	if p.kind == comma {
		at.Fail("a quantifier takes its variables, a condition and one formula: join the formulas by &&")
	}
	p.close(b.opener, "an operator")
	p.list = outer
	return body
}

// inner returns the list of a function's arguments. In square brackets they are Mathematica's, with spaces for products.
func (p *parser) inner(closer kind) *list {
	return &list{closer: closer, onlyCommas: true, program: true, braces: p.list.braces || closer == closeSquare}
}

// implication reads a formula, up to a comma or the end of its line. With related, it may not be a polynomial alone.
func (p *parser) implication(related bool) *syntax.Formula {
	g, outer := grouping{start: p.start}, p.list.sublist
	start := p.start
	for g.members == nil {
		p.item = item{first: p.token}
		f, separator := p.operand(), p.connector()
		if p.kind == and && separator == comma {
			p.advance()
			separator = and
		}
		p.join(&g, f, separator)
	}
	if p.list.sublist = outer; related {
		p.requireRelations(start)
	}
	return g.members[0]
}

// checkBound refuses a name outside the quantifier before it, if that has no bracket to show where it ends.
func (s *scope) checkBound(name string, at source.Place) {
	if v := s.byName[name]; s.unbound[name] && (v == nil || !v.local) {
		at.Fail(`%s is outside the quantifier that binds it, which ends at a comma or with its line: `+
			`join the formulas by "and", put them in parentheses, or give this variable another name`, source.Quote(name))
	}
}

// atElement reports whether the current token starts Mathematica's Element[x | y, Reals], or x ∈ Reals.
func (p *parser) atElement() bool {
	return p.is("Element") && p.byName[p.text] == nil && p.peek().kind == openSquare ||
		p.kind == name && p.peek().text == "∈"
}

// element reads a statement that variables are real, which they all are.
func (p *parser) element() *syntax.Formula {
	if p.item.related = true; p.peek().kind != openSquare {
		p.variable()
		p.advance()
		p.domain()
		return syntax.True
	}
	p.advance()
	opener := p.token
	p.enter()
	p.advance()
	p.variableList()
	p.expect(comma, "a comma")
	p.domain()
	p.close(opener, "the end")
	return syntax.True
}

// variableList reads x, x | y or {x, y}.
func (p *parser) variableList() {
	opener := p.token
	if opener.kind.opens() {
		p.enter()
		p.advance()
	}
	for more := true; more; more = p.accept(bar) || opener.kind.opens() && p.accept(comma) {
		if p.kind != name {
			p.unexpected("a variable")
		}
		p.variable()
	}
	if opener.kind.opens() {
		p.close(opener, "a comma")
	}
}

func (p *parser) domain() {
	if !reals[p.text] {
		p.here().Fail("the domain %s is not supported: the variables range over the Reals", source.Quote(p.text))
	}
	p.count++
	p.advance()
}

// atResolve reports whether the current token starts Mathematica's Resolve[formula, Reals] or Reduce[formula, {x, y}, Reals].
func (p *parser) atResolve() bool {
	return (p.is("Resolve") || p.is("Reduce")) && p.byName[p.text] == nil && p.peek().kind == openSquare
}

func (p *parser) resolve() *syntax.Formula {
	p.advance()
	opener, outer := p.token, p.list
	p.list = p.inner(closeSquare)
	p.enter()
	p.advance()
	f := p.implication(true)
	p.expect(comma, `", Reals"`)
	if p.peek().kind != closeSquare {
		p.variableList()
		p.expect(comma, `", Reals"`)
	}
	p.domain()
	p.close(opener, "the end")
	p.list = outer
	return f
}
