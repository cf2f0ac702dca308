package parse

import (
	"slices"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// singular holds the evidence on whether the input is in Singular's short form, where 3/2x2y is (3/2)·x²·y.
type singular struct {
	operators bool         // a * or an exponent was written, which the short form never has
	label     source.Place // the first such as i[1]=
	oddLabel  source.Place // the first whose name is not a usual one for an ideal
	monomial  source.Place // the first name that was read as a short monomial
	written   string
	fraction  source.Place    // the first factor that follows a fraction at once
	indexed   map[string]bool // the names that have an index in square brackets elsewhere than in a label
}

// A shortFactor is a letter with its exponent.
type shortFactor struct {
	letter   string
	exponent int
}

// splitShort reads s as Singular would print a monomial: distinct letters, with exponents from 2 on.
func splitShort(s string) (factors []shortFactor, ok bool) {
	for s != "" {
		letter, rest := s[:1], strings.TrimLeftFunc(s[1:], isDigit)
		if s[0] > 'z' || !isLetter(rune(s[0])) || strings.Contains(rest, letter) {
			return nil, false
		}
		exponent := int64(1)
		if digits := s[1 : len(s)-len(rest)]; digits != "" {
			if exponent, _ = strconv.ParseInt(digits, 10, 32); exponent < 2 || digits[0] == '0' {
				return nil, false
			}
		}
		factors, s = append(factors, shortFactor{letter, int(exponent)}), rest
	}
	return factors, true
}

// splitDeclared is splitShort for a monomial in the variables that the caller gave, if those are single letters.
func (s *scope) splitDeclared(written string) ([]shortFactor, bool) {
	if !s.given || slices.ContainsFunc(s.variables, func(v *variable) bool { return len(v.name) > 1 }) {
		return nil, false
	}
	factors, ok := splitShort(written)
	for _, f := range factors {
		ok = ok && s.byName[f.letter] != nil
	}
	return factors, ok
}

func (p *parser) shortMonomial(written string, at source.Place) (syntax.Term, bool) {
	factors, ok := p.splitDeclared(written)
	if !ok || p.kind == openRound && p.gap == noGap {
		return syntax.Term{}, false
	}
	if !p.singular.monomial.Exists() {
		p.singular.monomial, p.singular.written = at, written
	}
	p.item.variables++
	f := expand.Int(1)
	for _, x := range factors {
		f = p.Product(f, p.Power(p.byName[x.letter].value, min(x.exponent, source.MaxDegree+1)))
	}
	return f, true
}

// checkShortMonomials refuses input that was read in the short form and cannot be in it, or the other way round.
func (r *reader) checkShortMonomials() {
	s := &r.singular
	switch {
	case s.operators && s.monomial.Exists():
		s.monomial.Fail("%s is not among the declared variables (%s): write * and ^ throughout; in Singular, set short=0",
			source.Quote(s.written), source.QuoteAll(r.Variables))
	case s.oddLabel.Exists() && len(r.variables) == 0:
		s.oddLabel.Fail("this could be Singular's label or a variable: put spaces around = for a variable, or remove the label")
	}
	if v := r.shortLooking(); v != nil {
		v.first.Fail("%s could be a variable or a monomial in Singular's short form: "+
			"declare the variables with --vars, or write powers with ^ (in Singular, set short=0)", source.Quote(v.name))
	}
	if s.fraction.Exists() && (s.operators || !s.label.Exists() && !s.monomial.Exists()) {
		s.fraction.Fail(divisorCause)
	}
}

// shortLooking returns an undeclared variable that may be a short monomial, if all of them may.
// Without a label, only digits raise that doubt: xy is a fair name.
func (r *reader) shortLooking() (found *variable) {
	if r.declared || r.singular.operators {
		return nil
	}
	for _, v := range r.variables {
		if _, ok := splitShort(v.name); !ok {
			return nil
		}
		if found == nil && (strings.ContainsFunc(v.name, isDigit) || len(v.name) > 1 && r.singular.label.Exists()) {
			found = v
		}
	}
	return found
}

var labelNames, coordinateNames = set("_ i I Out"), set("x y z")

// atIndexLabel reports whether the current token is a label as in i[1]= or Out[1]=, and not a variable.
func (p *parser) atIndexLabel() bool {
	base, _, indexed := strings.Cut(p.text, "[")
	if !indexed || !p.mayBeLabel() || p.isDeclared(p.text) {
		return false
	}
	equals := p.lexer
	equals.next()
	usual, tight := labelNames[base], equals.gap == noGap && equals.peek().gap == noGap
	if !usual && (!tight || coordinateNames[base]) || p.indexedElsewhere()[base] {
		return false
	}
	if !usual {
		p.singular.oddLabel.Note(p.here())
	}
	return true
}

// mayBeLabel reports whether the current token starts a line and has a single "=" after it.
func (l *lexer) mayBeLabel() bool {
	return l.kind == name && l.gap == lineBreak && l.peek().text == "="
}

func (r *reader) indexedElsewhere() map[string]bool {
	if r.singular.indexed == nil {
		r.singular.indexed = map[string]bool{}
		for _, t := range r.texts {
			for l := newLexer(t.Content); l.kind != end && len(r.singular.indexed) <= source.MaxVariables; l.next() {
				if base, _, indexed := strings.Cut(l.text, "["); indexed && l.kind == name && !l.mayBeLabel() {
					r.singular.indexed[base] = true
				}
			}
		}
	}
	return r.singular.indexed
}
