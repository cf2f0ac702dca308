package parse

import (
	"strings"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// declareAll reads a list of names to the end of the text.
func (p *parser) declareAll() {
	bracket := p.token
	if bracket.kind.opens() {
		p.advance()
	}
	for more := true; more; more = p.kind != end && !p.kind.closes() {
		v := p.text
		if p.expect(name, "the name of a variable"); p.byName[v] != nil {
			p.last.Fail("the variable %s is declared twice", source.Quote(v))
		}
		p.introduce(v, p.last)
		_ = p.accept(comma) || p.accept(semicolon)
	}
	if bracket.kind.opens() {
		p.close(bracket, "a name")
	}
	p.expect(end, "a name")
	p.declared = true
}

// declare returns the variable of a name that a script declares, or false if the caller's variables lack it.
func (s *scope) declare(name string, at source.Place) (syntax.Term, bool) {
	v := s.byName[name]
	if v == nil && s.given {
		return syntax.Term{}, false
	} else if v == nil {
		v = s.introduce(name, at)
	}
	return v.value, true
}

// declarations reads the variables that a source declares, and leaves the parser at its constraints.
func (p *parser) declarations() {
	var names []token
	if p.file {
		names = p.msolveHeader()
	}
	if names == nil {
		p.flatten()
		names = p.sageRing()
	}
	seen := map[string]bool{}
	for _, v := range names {
		at := p.input.At(v.start)
		if seen[v.text] {
			at.Fail("the variable %s is declared twice", source.Quote(v.text))
		}
		if seen[v.text] = true; !p.given && p.byName[v.text] == nil {
			p.introduce(v.text, at)
		}
		p.declared = true
	}
}

// msolveHeader reads a line of variables and a line with the characteristic, if the file starts with them.
func (p *parser) msolveHeader() []token {
	l := p.lexer
	var names []token
	separated := true
	column := true // each name has a line and a comma, as when Singular prints an ideal
	strict := true // commas separate the names, and so the polynomials
	for l.kind == name && (separated || l.gap != lineBreak) && len(names) <= source.MaxVariables {
		names, column, strict = append(names, l.token), column && l.gap == lineBreak, strict && separated
		if l.next(); l.kind == comma || l.kind == semicolon {
			separated = true
			l.next()
		} else {
			separated, column = false, false
		}
	}
	if len(names) > source.MaxVariables {
		return names // which are refused
	}
	characteristic := l.token
	if names == nil || l.kind != number || l.gap != lineBreak || !isInteger(l.text) {
		return nil
	}
	l.next()
	listed := l.kind == end
	if l.kind == comma || l.kind == semicolon {
		listed = true
		l.next()
	}
	at := p.input.At(characteristic.start)
	switch {
	case !l.endsLine(), column && listed && len(names) > 1:
		return nil
	case column && listed:
		at.Fail("this could be a characteristic or a polynomial: remove the commas from a header, or put a list in [ ]")
	case strings.Trim(characteristic.text, "0") != "":
		at.Fail("characteristic %s is not supported: real solutions need characteristic 0", source.Shorten(characteristic.text))
	case l.kind == end:
		at.Fail("no polynomial follows the characteristic: write 0 for the whole space")
	}
	p.lexer, p.list.onlyCommas = l, strict
	return names
}

// sageRing cuts off the end of Sage's "Ideal (…) of Multivariate Polynomial Ring in x, y over Rational Field".
func (p *parser) sageRing() []token {
	if !p.is("Ideal") && !p.is("Principal") {
		return nil
	}
	l := p.lexer
	for l.kind != end && !l.is("of") {
		l.next()
	}
	cut := l.start
	if l.next(); !l.is("Multivariate") && !l.is("Univariate") {
		return nil
	}
	for _, word := range []string{"Polynomial", "Ring", "in"} {
		if l.next(); !l.is(word) {
			return nil
		}
	}
	var names []token
	for l.next(); (l.kind == name && !l.is("over") || l.kind == comma) && len(names) <= source.MaxVariables; l.next() {
		if l.kind == name {
			names = append(names, l.token)
		}
	}
	if len(names) <= source.MaxVariables {
		switch field := strings.Join(strings.Fields(l.content[l.start:]), " "); field {
		case "over Rational Field", "over Integer Ring", "over Algebraic Real Field", "over Real Field with 53 bits of precision":
		default:
			p.input.At(l.start).Fail("a ring %s is not supported: the coefficients must be rational, in characteristic 0", source.Quote(field))
		}
	}
	if p.content = p.content[:cut]; p.is("Principal") {
		p.advance()
	}
	return names
}
