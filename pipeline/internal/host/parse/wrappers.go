package parse

import "strings"

// This file reads what computer algebra systems print around their polynomials.

var (
	idealWords  = set("ideal Ideal monomialIdeal PolynomialIdeal")
	matrixWords = set("matrix Matrix ImmutableDenseMatrix MutableDenseMatrix Vector vector")
	otherWords  = set("And FiniteSet Poly GroebnerBasis Rational map")
	comparisons = map[string]Relation{"Eq": Equal, "Ne": NotEqual, "Ge": GreaterEqual, "Le": LessEqual, "Gt": Greater, "Lt": Less}
)

func isKeyword(s string) bool {
	_, compares := comparisons[s]
	return compares || idealWords[s] || matrixWords[s] || otherWords[s]
}

// skipLabel passes what names an entry at the top level, and reports whether there was any:
// i[1]= and [1]: in Singular, o1 = in Macaulay2, Out[1]= in Mathematica, and F := or F = before a list.
func (p *parser) skipLabel() bool {
	if p.kind != name && p.kind != openSquare {
		return false
	}
	after := p.lexer
	after.next()
	ahead := func(kinds ...kind) bool {
		l := after
		for _, k := range kinds {
			if l.kind != k {
				return false
			}
			l.next()
		}
		after = l
		return true
	}
	switch {
	case p.kind == openSquare:
		if !ahead(number, closeSquare, colon) || after.kind == end {
			return false
		}
		p.singular.label.note(p.here())
	case strings.HasPrefix(p.text, "Out[") && (ahead(colon) || ahead(stray, name, relation)):
	case p.atIndexLabel():
		if ahead(relation); !strings.HasPrefix(p.text, "Out[") {
			p.singular.label.note(p.here())
		}
	case p.atOutput() && after.text == "=" && p.list.items == 0:
		ahead(relation)
	case p.is("ideal") && after.peek().text == "=" && ahead(name, relation):
		p.list.onlyCommas, p.list.program = true, true
	case (after.kind == define || after.text == "=") && !p.isDeclared(p.text):
		if after.next(); after.kind != openSquare && after.kind != openCurly && !idealWords[after.text] && !matrixWords[after.text] {
			return false
		}
	default:
		return false
	}
	p.lexer = after
	return true
}

// atOutput reports whether the current token starts a line of Macaulay2's output, like o12.
func (p *parser) atOutput() bool {
	return p.kind == name && p.gap == lineBreak && isOutputName(p.text) && p.byName[p.text] == nil
}

func isOutputName(s string) bool {
	return strings.HasPrefix(s, "o") && isInteger(s[1:])
}

// skipType passes a line like "o1 : Ideal of R", and reports whether there was one.
func (p *parser) skipType() bool {
	if !p.atOutput() || p.peek().kind != colon {
		return false
	}
	for p.advance(); !p.endsLine(); p.advance() {
		if p.is("ZZ") && p.peek().kind == over || p.is("GF") || p.kind == minus {
			p.here().fail("this ring is not supported: the coefficients must be rational, in characteristic 0")
		}
	}
	return true
}

// wrapper reads an entry that starts with a keyword, and reports whether there was one.
func (p *parser) wrapper() bool {
	if p.kind != name || !isKeyword(p.text) || p.is("Rational") || p.byName[p.text] != nil {
		return false
	}
	word, at, after := p.token, p.here(), p.peek()
	if word.text == "ideal" && (after.kind == name || after.kind == number) && after.gap == oneSpace { // as in ideal x^2
		p.enter()
		if p.advance(); !p.wrapper() {
			p.constraint()
		}
		p.depth--
		return true
	}
	if !after.kind.opens() || after.gap == lineBreak {
		return false
	}
	p.advance()
	opener := p.token
	r, compares := comparisons[word.text]
	if !compares && word.text != "Poly" && word.text != "GroebnerBasis" && word.text != "map" {
		p.bracketed(list{program: true, matrix: word.text != "FiniteSet"})
		p.list.sublist.note(at)
		return true
	}
	p.enter()
	p.advance()
	p.groups++
	switch {
	case compares:
		left := p.sum()
		p.expect(comma, "a comma")
		p.item.related = true
		p.record(word, left, p.sum(), r)
	case word.text == "Poly":
		p.record(word, p.sum(), constant(integer{}, one), Equal)
		p.generators()
	case word.text == "GroebnerBasis":
		p.bracketed(list{program: true})
		p.generators()
	default:
		p.skipArgument()
		p.skipArgument()
		p.bracketed(list{program: true, matrix: true})
	}
	p.groups--
	p.close(opener, "an operator")
	return true
}

// skipArgument passes a module in Macaulay2's map(R^1,R^{{-2}},{{f}}), and the comma after it.
func (p *parser) skipArgument() {
	for depth := 0; p.kind != end && (depth > 0 || p.kind != comma); p.advance() {
		if p.kind.opens() {
			depth++
		} else if p.kind.closes() {
			depth--
		}
	}
	p.expect(comma, "a comma")
}

// generators reads the end of SymPy's Poly(f, x, y, domain='QQ'). The generators count as written variables.
func (p *parser) generators() {
	for p.accept(comma) {
		if p.kind != name {
			p.unexpected("a variable")
		} else if p.peek().kind != relation {
			p.variable()
			continue
		}
		option, at := p.text, p.here()
		p.advance()
		p.advance()
		domain, _, _ := strings.Cut(strings.Trim(p.text, "'"), "[")
		if option != "order" && (option != "domain" || domain != "ZZ" && domain != "QQ" && domain != "RR") {
			at.fail("%s is not supported: the coefficients must be rational, in characteristic 0", quote(option+"="+p.text))
		}
		p.expect(quoted, "a quoted word")
	}
}

// sympyRational reads Rational(1, 2).
func (p *parser) sympyRational() polynomial {
	p.advance()
	opener := p.token
	p.enter()
	p.advance()
	f := p.sum()
	p.expect(comma, "a comma")
	at := p.last
	f = p.arithmetic.product(f, p.reciprocal(p.sum(), at))
	p.close(opener, "an operator")
	return f
}
