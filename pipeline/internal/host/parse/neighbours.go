package parse

import (
	"strings"

	"realdim/pipeline/internal/host/parse/source"
)

// checkNeighbours refuses a product without an operator, of left and the factor at the current token,
// if it is as likely to be something else. Mathematica writes its products so, in braces.
func (p *parser) checkNeighbours(left shape) {
	bare := left.first.kind == name && !left.raised
	switch {
	case p.kind == number:
		p.here().Fail("an operator is missing before %s: write * for a product or ^ for a power, and a number without spaces", source.Quote(p.text))
	case p.gap == noGap:
		if bare && p.kind == openRound {
			p.noteCall(left.first.text, p.input.At(left.first.start))
		}
	case left.lone == number:
		p.input.At(left.first.start).Fail(numberingCause)
	case p.list.braces:
		p.list.spacedProduct = true
	case p.gap == wideSpace:
		p.here().Fail("this space could separate equations or factors: write a comma or *")
	case left.first.kind == number && !left.raised && (left.first.text == "1" || strings.HasSuffix(left.first.text, ".")):
		p.here().Fail("this space could follow an equation, an equation's number or a coefficient: write a comma or *, and leave out numbering")
	case p.list.closer == closeSquare && p.groups == 0 && (left.first.kind != number || left.raised):
		p.here().Fail("this space could separate the entries of a matrix or factors: write a comma or *")
	case bare && p.isUnknownWord(left.first.text):
		p.input.At(left.first.start).Fail(wordsCause, source.Quote(left.first.text))
	case p.kind == name && p.isUnknownWord(p.text) && !p.atCall() && !p.atRaisedCall() && !p.startsConditional(&p.lexer):
		p.here().Fail(wordsCause, source.Quote(p.text))
	}
}

const (
	wordsCause     = "%s could be text or a factor: start a title or comment with #, or write * for a product"
	numberingCause = "this could be the number of an equation or a factor: remove it, or write * for a product"
)

// checkParentheses refuses f(x), and a factor that looks like the number of an equation.
func (p *parser) checkParentheses(left, right shape) {
	switch {
	case right.lone == number && right.first.gap != noGap:
		p.input.At(right.first.start).Fail(numberingCause)
	case right.lone == name && left.first.kind == name && !left.raised:
		p.input.At(left.first.start).Fail(callCause, source.Quote(left.first.text), source.Shorten(left.first.text))
	}
}

// isUnknownWord reports whether s is undeclared and starts with several letters that do not spell a Greek one.
func (p *parser) isUnknownWord(s string) bool {
	letters := leadingLetters(s)
	return !p.isDeclared(s) && len([]rune(letters)) > 1 && !greek[strings.ToLower(letters)]
}

func leadingLetters(s string) string { return s[:len(s)-len(strings.TrimLeftFunc(s, isLetter))] }
