package parse

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An Error is bad input. Line and Column count from 1, in characters, and are 0 if it has no one place.
// Cause holds no control character.
type Error struct {
	File         string
	Line, Column int
	Cause        string
}

func (e *Error) Error() string {
	place := e.File
	if quoted := strconv.Quote(place); quoted != `"`+place+`"` {
		place = quoted
	}
	if e.Line > 0 {
		place += fmt.Sprintf(":%d:%d", e.Line, e.Column)
	}
	if place == "" {
		return e.Cause
	}
	return strings.TrimPrefix(place, ":") + ": " + e.Cause
}

// A text is a source after decoding.
type text struct {
	name, content string
}

// A place is an offset in a text. The zero place is nowhere.
type place struct {
	text   *text
	offset int
}

func (p place) exists() bool { return p.text != nil }

// note keeps the first place that it is given.
func (p *place) note(q place) {
	if !p.exists() {
		*p = q
	}
}

func (p place) error(cause string) *Error {
	if !p.exists() {
		return &Error{Cause: cause}
	}
	before := p.text.content[:p.offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &Error{p.text.name, strings.Count(before, "\n") + 1, utf8.RuneCountInString(line) + 1, cause}
}

// fail ends the reading. The exported functions recover its panic with catch.
func (p place) fail(format string, args ...any) { panic(p.error(fmt.Sprintf(format, args...))) }

// catch turns a panic of fail, or a refusal at *where, into *err.
func catch(err *error, where *place) {
	switch e := recover().(type) {
	case nil:
	case *Error:
		*err = e
	case refusal:
		*err = where.error(string(e))
	default:
		panic(e)
	}
}

// shorten cuts a long piece of input for a message.
func shorten(s string) string {
	if cut := fmt.Sprintf("%.40s", s); len(cut) < len(s) {
		return cut + "…"
	}
	return s
}

// quote shows a piece of input as plain text.
func quote(s string) string { return strconv.Quote(shorten(s)) }

// unexpected fails at the current token, in a place where wanted should be.
func (p *parser) unexpected(wanted string) {
	switch p.kind {
	case end:
		p.last.fail("the input ends after this, where %s should follow", wanted)
	case stray:
		p.here().fail("%s", describeStray(p.text))
	case define, colon:
		p.here().fail("%s is not understood: give the equations alone, without names or definitions, and start a comment with #", quote(p.text))
	}
	p.here().fail("found %s where %s should be", quote(p.text), wanted)
}

func describeStray(s string) string {
	r, _ := utf8.DecodeRuneInString(s)
	advice := ""
	switch {
	case r == utf8.RuneError:
		return "this is not UTF-8 or UTF-16 text: save the file as UTF-8"
	case s == "//" || s == "--" || s == "%":
		advice = "start a comment with #"
	case s == "=>" || s == "=<" || s == "->" || s == "~":
		advice = "the relations are =, >=, <=, >, < and !="
	case s == "or" || s == "not" || s == "∨":
		advice = "all constraints hold together; for f = 0 or g = 0, write f*g = 0"
	case s == "|":
		advice = "write polynomials, without absolute values or alternatives; for a Macaulay2 matrix, paste its toString"
	case s == "√":
		advice = "for a square root of a, add a variable r with r^2 = a and r >= 0"
	case s == ".":
		advice = "write * for a product"
	case s == `\`:
		advice = "write plain text, not TeX"
	case s == `"` || s == "'":
		advice = "leave out the quotation marks"
	case strings.ContainsRune("¼½¾⅓⅔", r):
		advice = "write a fraction as 1/2"
	case '⎛' <= r && r <= '⎭' || r == '─':
		advice = flatAdvice
	default:
		return fmt.Sprintf("the character %s (%U) has no meaning in a polynomial", quote(s), r)
	}
	return quote(s) + " is not understood: " + advice
}
