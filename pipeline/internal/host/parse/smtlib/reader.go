package smtlib

import (
	"strings"
	"unicode/utf8"

	"realdim/pipeline/internal/host/parse/source"
)

type kind uint8

const (
	list kind = iota
	symbol
	numeral // or a decimal
	keyword
	other // a string, or a number in another base
)

// An expression is an S-expression.
type expression struct {
	kind    kind
	quoted  bool // a symbol between bars, which is never a reserved word
	offset  int32
	text    string
	members []expression
}

// is reports whether e is a reserved word.
func (e *expression) is(word string) bool { return e.kind == symbol && !e.quoted && e.text == word }

// A reader splits a text into S-expressions.
type reader struct {
	*source.Text
	at    int
	watch *source.Watch
}

// skip passes white space and comments, and reports whether anything is left.
func (r *reader) skip() bool {
	for r.at < len(r.Content) {
		switch rest := r.Content[r.at:]; {
		case rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n':
			r.at++
		case strings.HasPrefix(rest, "\u00a0"):
			r.at += len("\u00a0")
		case rest[0] == ';':
			line, _, _ := strings.Cut(rest, "\n")
			r.at += len(line)
		default:
			return true
		}
	}
	return false
}

// read returns the expression that starts here, within depth others.
func (r *reader) read(depth int) expression {
	r.watch.Step(1)
	e, here := expression{offset: int32(r.at)}, r.At(r.at)
	switch r.Content[r.at] {
	case '(':
		if depth == source.MaxDepth {
			here.Fail("%s", source.TooDeepScript)
		}
		for r.at++; r.skip(); e.members = append(e.members, r.read(depth+1)) {
			if n := len(e.members); n == cap(e.members) && n > 1<<10 {
				r.watch.Reserve(64 * n)
			}
			if r.Content[r.at] == ')' {
				r.at++
				return e
			}
		}
		here.Fail(`this "(" is never closed`)
	case ')':
		here.Fail(`this ")" closes no bracket`)
	case '|':
		e.kind, e.quoted, e.text = symbol, true, r.between()
	case '"':
		for e.kind = other; strings.HasPrefix(r.Content[r.at:], `"`); { // two quotation marks stand for one
			e.text = `"` + r.between() + `"`
		}
	default:
		e.kind, e.text = r.word()
	}
	return e
}

// between reads up to the next copy of the current character.
func (r *reader) between() string {
	mark := r.Content[r.at : r.at+1]
	text, _, closed := strings.Cut(r.Content[r.at+1:], mark)
	if !closed {
		r.At(r.at).Fail("this %s is never closed", source.Quote(mark))
	}
	r.at += len(text) + 2
	return text
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func inSymbol(c rune) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || strings.ContainsRune("~!@$%^&*_-+=<>.?/", c)
}

// isNumber reports whether s is a numeral or a decimal.
func isNumber(s string) bool {
	digits := func(s string) bool { return s != "" && strings.TrimLeftFunc(s, isDigit) == "" }
	whole, decimals, point := strings.Cut(s, ".")
	return digits(whole) && (!point || decimals == "" || digits(decimals))
}

func (r *reader) word() (kind, string) {
	start, k := r.at, symbol
	switch r.Content[start] {
	case ':':
		k, r.at = keyword, start+1
	case '#':
		k, r.at = other, start+1
	}
	r.at = len(r.Content) - len(strings.TrimLeftFunc(r.Content[r.at:], inSymbol))
	text := r.Content[start:r.at]
	switch {
	case text == "":
		c, _ := utf8.DecodeRuneInString(r.Content[start:])
		r.At(start).Fail("the character %s (%U) has no meaning in SMT-LIB", source.Quote(string(c)), c)
	case isNumber(text):
		k = numeral
	case isDigit(rune(text[0])):
		k = other
	}
	return k, text
}
