package parse

import (
	"strings"
	"unicode"
)

const titleCause = `this line looks like a title or other text, and would read as a polynomial in its words: ` +
	`start it with #, or end it with "= 0" if it is an equation`

// checkLine looks for a line of a file that would read as equations and is probably none:
// a list of the variables, or words with no operator but a hyphen.
func (p *parser) checkLine() {
	if _, ok := p.binding(); ok || p.list.column || p.atElement() || p.atResolve() {
		return
	}
	l := p.lexer
	names, others, words := 0, 0, false
	last := end
	for first := true; first || !l.endsLine(); first = false {
		switch {
		case l.kind == plus || l.kind == times || l.kind == caret || l.kind == superscript || l.kind == relation,
			l.kind == name && isKeyword(l.text) && l.peek().kind != end,
			l.kind == name && functions[strings.ToLower(leadingLetters(l.text))]:
			return
		case l.kind == name:
			names, words = names+1, words || p.isWord(l.text)
		case l.kind != comma:
			others++
		}
		last = l.kind
		l.next()
	}
	alone := l.kind == end && p.list.items == 0
	if words {
		p.item.prose = p.here()
	} else if names > 1 && others == 0 && last == name && !alone && !p.list.commas {
		p.checkTitles()
		p.here().Fail("this line could list the variables or be equations: " +
			"put a line with 0 after a header of variables, or write each equation with * and \"= 0\"")
	}
}

// isWord reports whether a name is more like a word than like a variable or a monomial.
func (p *parser) isWord(s string) bool {
	if !p.isUnknownWord(s) || strings.Contains(s, "[") {
		return false
	}
	if _, short := p.splitDeclared(s); short {
		return false
	}
	letters := []rune(leadingLetters(s))
	vowel := strings.ContainsFunc(string(letters), func(r rune) bool { return r > unicode.MaxASCII || strings.ContainsRune("aeiou", r) })
	return unicode.IsUpper(letters[0]) || len(letters) > 2 && vowel || letters[0] > unicode.MaxLatin1 && !unicode.IsLower(letters[0])
}

// blameTitle, deferred, replaces an error on a line that reads as a title by its likely cause.
func (p *parser) blameTitle() {
	if p.item.prose.Exists() {
		if e := recover(); e != nil {
			if _, input := e.(*Error); input {
				p.item.prose.Fail(titleCause)
			}
			panic(e)
		}
	}
}

// checkTitles refuses a word that has occurred only on lines that read as titles.
func (s *scope) checkTitles() {
	for _, v := range s.variables {
		if v.prose > 0 && v.prose == v.uses {
			v.proseLine.Fail(titleCause)
		}
	}
}
