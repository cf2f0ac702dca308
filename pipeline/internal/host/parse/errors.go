package parse

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"realdim/pipeline/internal/host/parse/source"
)

// unexpected fails at the current token, in a place where wanted should be.
func (p *parser) unexpected(wanted string) {
	switch p.kind {
	case end:
		p.last.Fail("the input ends after this, where %s should follow", wanted)
	case stray, implies:
		p.here().Fail("%s", describeStray(p.text))
	case not:
		p.here().Fail("%s is not understood here: it may stand before a relation, and the relations are =, >=, <=, >, < and !=", source.Quote(p.text))
	case define, colon:
		p.here().Fail("%s is not understood: a definition has the form \"g := x^2 + y^2\", a label \"first: x^2 = y\", and a comment starts with #", source.Quote(p.text))
	}
	p.here().Fail("found %s where %s should be", source.Quote(p.text), wanted)
}

func describeStray(s string) string {
	r, _ := utf8.DecodeRuneInString(s)
	advice := ""
	switch {
	case r == utf8.RuneError:
		return "this is not UTF-8 or UTF-16 text: save the file as UTF-8"
	case s == "//" || s == "--" || s == "%":
		advice = "start a comment with #"
	case s == "=>" || s == "==>" || s == "⇒" || s == "⟹" || s == "=<" || s == "->":
		advice = "the relations are =, >=, <=, >, < and !="
	case s == "∀" || s == "∃":
		return quantifierCause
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
		return fmt.Sprintf("the character %s (%U) has no meaning in a polynomial", source.Quote(s), r)
	}
	return source.Quote(s) + " is not understood: " + advice
}
