package parse

import (
	"fmt"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// This file reads the names that an input gives to terms and to constraints:
//
//	definition = name ":=" sum
//	labelled   = name (":=" | ":") entry

// named reads an entry of a source that starts with such a name, or returns nil.
func (p *parser) named() *syntax.Formula {
	if p.kind != name || !p.atName() {
		return nil
	}
	word, at := strings.Clone(p.text), p.here()
	switch v := p.byName[word]; {
	case v != nil && v.defined == nil:
		at.Fail("%s is a variable already: give a name before its first use, and do not declare it", source.Quote(word))
	case v != nil, p.labels[word] != nil:
		at.Fail("%s is defined twice", source.Quote(word))
	}
	p.advance()
	defines := p.kind == define
	p.advance()
	if p.item = (item{first: p.token}); defines && !p.atFormula() {
		p.singular.operators, p.item.related = true, true
		v := &variable{name: word, first: at, local: true, value: p.sum().Kept(), defined: &definition{p.Partial()}}
		if p.byName[word] != nil || p.kind == relation {
			at.Fail("%s is not defined by one expression in other names", source.Quote(word))
		}
		p.byName[word], p.definitions = v, append(p.definitions, v)
		if pis[word] || infinities[word] {
			clear(p.seen)
		}
		p.item.defines = true
		return syntax.True
	}
	f := p.implication(false)
	if p.item.isNumber() || p.byName[word] != nil {
		at.Fail(labelCause, source.Quote(word), source.Shorten(word))
	}
	p.labels[word] = f
	return f
}

const labelCause = "%s is read as the label of a constraint: to name a number or an expression, write %s := before it"

// atName reports whether ":=" follows the current token, or a colon and a formula on the same line.
func (p *parser) atName() bool {
	l := p.lexer
	if l.next(); l.kind != colon || l.gap == lineBreak {
		return l.kind == define && l.gap != lineBreak
	}
	if _, quantifier := quantifiers[p.text]; quantifier {
		return false
	}
	for l.next(); !l.endsLine() && l.kind != semicolon; l.next() {
		if plus <= l.kind && l.kind <= relation || l.kind == superscript || l.kind == number && l.peek().kind == semicolon {
			return true
		}
	}
	return false
}

// atFormula reports whether a relation comes before the end of this line or entry, or within brackets that start there.
func (p *parser) atFormula() bool {
	l := p.lexer
	for depth := 0; l.kind != end && l.kind != relation && (depth > 0 || !l.kind.separates()); {
		if p.startsConditional(&l) {
			p.skipConditional(&l)
		} else if l.kind.opens() {
			depth++
		} else if l.kind.closes() {
			depth--
		}
		operator := plus <= l.kind && l.kind <= caret
		if l.next(); l.gap == lineBreak && depth <= 0 && !operator && l.kind != relation {
			return false
		}
	}
	return l.kind == relation
}

// labelled reads a label that stands alone for its constraint, or returns nil.
func (p *parser) labelled() *syntax.Formula {
	f := p.labels[p.text]
	if f == nil {
		return nil
	} else if after := p.peek(); !after.endsLine() && !after.kind.separates() && !after.kind.closes() {
		return nil
	}
	p.advance()
	p.item.related = true
	return f
}

// A definition has the parts that must be defined where its name is used.
type definition struct{ partial []int }

// checkDefinitions refuses an input that has nothing else.
func (r *reader) checkDefinitions() {
	if r.count == 0 && len(r.definitions) > 0 {
		v := r.definitions[0]
		v.first.Fail(`%s is defined, but there is no constraint: add one such as "%s = 0"`, source.Quote(v.name), source.Shorten(v.name))
	}
}

// noteLeftSide remembers an entry that starts with "f1 =", "dx/dt =" or "x' =", whose names may not be meant as variables.
func (p *parser) noteLeftSide() {
	if p.declared || p.kind != name || len(p.leftSides) > source.MaxVariables {
		return
	}
	l := p.lexer
	if l.next(); l.kind == over && len(p.text) > 1 && p.text[0] == 'd' && l.peek().text == "dt" {
		l.next()
		if l.next(); l.text == "=" && p.rate == "" {
			p.rate = p.text
		}
	} else if l.text == "=" {
		p.leftSides = append(p.leftSides, p.text)
	}
}

var polynomialNames, indexedPolynomialNames = set("f g F G eq eqn Eq equation poly"), set("h p q e P")

// warnings names the likely intent of what was read in another way.
func (r *reader) warnings() (warnings []string) {
	var labels []string
	for _, word := range r.leftSides {
		v, base := r.byName[word], leadingLetters(word)
		if v == nil || v.uses > 1 || v.local {
			continue
		}
		if x, primed := strings.CutSuffix(word, "'"); primed && r.byName[x] != nil && r.rate == "" {
			r.rate = word
		} else if !primed && (polynomialNames[base] || indexedPolynomialNames[base] && base != word) {
			labels = append(labels, word)
		}
	}
	if len(labels) > 0 {
		warnings = append(warnings, fmt.Sprintf(`%[1]s is read as a variable, so "%[1]s = …" does not say that the right side is 0: `+
			`for that, write "%[1]s: …" or "0 = …"; if it is a variable, declare the variables with --vars`, source.Shorten(labels[0])))
	}
	if rate := source.Shorten(r.rate); strings.HasSuffix(r.rate, "'") {
		warnings = append(warnings, fmt.Sprintf(`%s is read as a variable, and not as a derivative: for the steady states, write "0 = …"`, rate))
	} else if rate != "" {
		warnings = append(warnings, fmt.Sprintf(`%s/dt is read as a quotient of the variables %[1]s and dt, and not as a derivative: for the steady states, write "0 = …"`, rate))
	}
	if i := slices.IndexFunc(r.definitions, func(v *variable) bool { return v.uses == 0 && v.value.Degree() > 0 }); i >= 0 {
		warnings = append(warnings, fmt.Sprintf(`%s is defined and never used: if it is to be 0, add "%[1]s = 0"`, source.Shorten(r.definitions[i].name)))
	}
	return warnings
}
