package parse

import (
	"regexp"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// This file reads what computer algebra systems print around their polynomials.

var (
	idealWords  = set("ideal Ideal monomialIdeal PolynomialIdeal")
	matrixWords = set("matrix Matrix ImmutableDenseMatrix MutableDenseMatrix Vector vector")
	maximaLabel = regexp.MustCompile(`^%[io]\d+\)`)
	otherWords  = set("And FiniteSet Poly GroebnerBasis Rational map")
	comparisons = map[string]syntax.Relation{
		"Eq": syntax.Equal, "Ne": syntax.NotEqual, "Ge": syntax.GreaterEqual, "Le": syntax.LessEqual, "Gt": syntax.Greater, "Lt": syntax.Less,
	}
)

func isKeyword(s string) bool {
	_, compares := comparisons[s]
	return compares || idealWords[s] || matrixWords[s] || otherWords[s]
}

// isCondition reports whether a keyword makes a formula of its arguments.
func isCondition(s string) bool {
	_, compares := comparisons[s]
	_, connects := connectives[s]
	return compares || connects || s == "And" || s == "Inequality"
}

// skipLabel passes what names an entry at the top level, and reports whether there was any:
// i[1]= and [1]: in Singular, o1 = in Macaulay2, Out[1]= in Mathematica, (%o1) in Maxima, and F :=, F: or F = before a list.
func (p *parser) skipLabel() bool {
	if p.kind == openRound && strings.HasPrefix(p.rest(), "%") && maximaLabel.MatchString(p.rest()) {
		p.at += len(maximaLabel.FindString(p.rest()))
		p.advance()
		return true
	} else if p.kind != name && p.kind != openSquare {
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
		p.singular.label.Note(p.here())
	case strings.HasPrefix(p.text, "Out[") && (ahead(colon) || ahead(stray, name, relation)):
	case juliaTypes[p.text] && after.kind == openSquare && after.gap == noGap:
	case p.atIndexLabel():
		if ahead(relation); !strings.HasPrefix(p.text, "Out[") {
			p.singular.label.Note(p.here())
		}
	case p.atOutput() && after.text == "=" && p.list.items == 0:
		ahead(relation)
	case p.is("ideal") && after.peek().text == "=" && ahead(name, relation):
		p.list.onlyCommas, p.list.program = true, true
	case (after.kind == define || after.kind == colon && after.peek().gap != lineBreak || after.text == "=") && !p.isDeclared(p.text):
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
			p.here().Fail("this ring is not supported: the coefficients must be rational, in characteristic 0")
		}
	}
	return true
}

// wrapper reads an entry that starts with a keyword, or returns nil.
func (p *parser) wrapper() (f *syntax.Formula) {
	_, connects := connectives[p.text]
	if p.kind != name || !isKeyword(p.text) && !connects || p.is("Rational") || p.byName[p.text] != nil {
		return nil
	}
	word, at, after := p.token, p.here(), p.peek()
	if word.text == "ideal" && (after.kind == name || after.kind == number) && after.gap == oneSpace { // as in ideal x^2
		p.enter()
		p.advance()
		if f = p.wrapper(); f == nil {
			f = p.constraint()
		}
		p.depth--
		return f
	}
	if !after.kind.opens() || after.gap == lineBreak {
		return nil
	}
	p.advance()
	opener := p.token
	r, compares := comparisons[word.text]
	if connects {
		return p.connective(word)
	} else if !compares && word.text != "Poly" && word.text != "GroebnerBasis" && word.text != "map" {
		l := p.bracketed(list{program: true, matrix: word.text != "FiniteSet"})
		if word.text != "And" {
			p.list.sublist.Note(at)
		}
		return syntax.And(l.members...)
	}
	p.enter()
	p.advance()
	p.groups++
	switch {
	case compares:
		left := p.side()
		p.expect(comma, "a comma")
		p.item.related = true
		f = p.record(word, left, p.side(), r)
	case word.text == "Poly":
		f = p.record(word, side{term: p.sum(), partial: p.Partial()}, side{term: expand.Int(0)}, syntax.Equal)
		p.generators()
	case word.text == "GroebnerBasis":
		f = syntax.And(p.bracketed(list{program: true}).members...)
		p.generators()
	default:
		p.skipArgument()
		p.skipArgument()
		f = syntax.And(p.bracketed(list{program: true, matrix: true}).members...)
	}
	p.groups--
	p.close(opener, "an operator")
	return f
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
			at.Fail("%s is not supported: the coefficients must be rational, in characteristic 0", source.Quote(option+"="+p.text))
		}
		p.expect(quoted, "a quoted word")
	}
}
