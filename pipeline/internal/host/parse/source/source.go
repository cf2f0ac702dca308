// Package source holds what every stage of reading shares: texts, places in them, errors and limits.
package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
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

// A Text is a piece of input after decoding.
type Text struct {
	Name, Content string
}

// At returns the place at an offset.
func (t *Text) At(offset int) Place { return Place{t, offset} }

// A Place is an offset in a text. The zero place is nowhere.
type Place struct {
	Text   *Text
	Offset int
}

// Exists reports whether the place is somewhere.
func (p Place) Exists() bool { return p.Text != nil }

// Note keeps the first place that it is given.
func (p *Place) Note(q Place) {
	if !p.Exists() {
		*p = q
	}
}

// A Span is the text from a place up to an offset.
type Span struct {
	Place
	End int
}

// Contains reports whether another span lies within s.
func (s Span) Contains(t Span) bool {
	return s.Text == t.Text && s.Offset <= t.Offset && t.End <= s.End
}

// Excerpt returns the start of the span, on one line and with no control character.
func (s Span) Excerpt() string {
	text := s.Text.Content[s.Offset:min(s.End, s.Offset+400)]
	return Shorten(strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, ""), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " "))
}

func (p Place) error(cause string) *Error {
	if !p.Exists() {
		return &Error{Cause: cause}
	}
	before := p.Text.Content[:p.Offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &Error{p.Text.Name, strings.Count(before, "\n") + 1, utf8.RuneCountInString(line) + 1, cause}
}

// Fail ends the reading. The exported functions recover its panic with Catch.
func (p Place) Fail(format string, args ...any) { panic(p.error(fmt.Sprintf(format, args...))) }

// Catch turns a panic of Fail or of a Watch, or a Refusal at *where, into *err.
func Catch(err *error, where *Place) {
	switch e := recover().(type) {
	case nil:
	case *Error:
		*err = e
	case interruption:
		*err = e.error
	case Refusal:
		*err = where.error(string(e))
	default:
		panic(e)
	}
}

// Shorten cuts a long piece of input for a message.
func Shorten(s string) string {
	if cut := fmt.Sprintf("%.40s", s); len(cut) < len(s) {
		return cut + "…"
	}
	return s
}

// Quote shows a piece of input as plain text.
func Quote(s string) string { return strconv.Quote(Shorten(s)) }

// QuoteAll shows the first of a list of names.
func QuoteAll(names []string) string {
	const most = 12
	var quoted []string
	for _, v := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(v))
	}
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
