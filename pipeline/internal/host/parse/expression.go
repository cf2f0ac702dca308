package parse

import (
	"math/big"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// The grammar of a term:
//
//	sum     = product {("+" | "-") product}
//	product = factor {["*" | "/"] factor}
//	factor  = {"+" | "-"} power
//	power   = atom ["°"] ["^" exponent | superscript]
//	atom    = number | name | "(" sum ")" | function "(" sum {"," sum} ")" | "|" sum "|" | "√" atom

// A shape is how a factor was written, which decides what may stand beside it without an operator.
type shape struct {
	first  token
	raised bool // it has an exponent
	lone   kind // of the one token in its parentheses, if there is only one
}

func (p *parser) sum() syntax.Term {
	first := p.product()
	if !p.continuesSum() {
		return first
	}
	s := expand.NewSum()
	p.Add(&s, 1, first)
	for more := true; more; more = p.continuesSum() {
		sign := p.sign()
		f := p.product()
		p.Add(&s, sign, f)
	}
	return s.Total()
}

func (p *parser) continuesSum() bool {
	return (p.kind == plus || p.kind == minus) && (p.gap != lineBreak || p.groups > 0 || p.continuesLine())
}

// sign reads any number of signs.
func (p *parser) sign() int64 {
	sign := int64(1)
	for ; p.kind == plus || p.kind == minus; p.advance() {
		if p.kind == minus {
			sign = -sign
		}
	}
	return sign
}

func (p *parser) product() syntax.Term {
	f, left := p.factor()
	divided := false  // the last factor is a divisor
	fraction := false // and it and what it divides are numbers
	for {
		operator, at := p.token, p.here()
		if operator.kind == times {
			p.singular.operators = true
			if g, found := p.plainPowers(); found {
				f, divided = p.Product(f, g), false
				continue
			}
		}
		switch {
		case divided && operator.text == "//":
			at.Fail("programs disagree on // after a quotient: use parentheses")
		case operator.kind == times || operator.kind == over:
			p.advance()
		case operator.kind != name && operator.kind != number && operator.kind != openRound && operator.kind != radical, operator.gap == lineBreak,
			p.atImplies():
			return f
		case divided && fraction && operator.gap == noGap && operator.kind == name:
			p.singular.fraction.Note(at)
		case divided && (!fraction || operator.gap == noGap):
			at.Fail(divisorCause)
		}
		if operator.kind != times && operator.kind != over {
			p.checkNeighbours(left)
		}
		g, right := p.factor()
		if operator.kind == openRound {
			p.checkParentheses(left, right)
		}
		p.Where = at
		if divided, fraction = operator.kind == over, f.Degree() == 0 && g.Degree() == 0; divided {
			g = p.Reciprocal(g)
		}
		f, left = p.Product(f, g), right
	}
}

const divisorCause = "this factor could belong to the numerator or to the denominator: write (1/2)*x or x/2, not 1/2x"

func (p *parser) factor() (syntax.Term, shape) {
	sign := p.sign()
	f, s := p.power()
	if sign < 0 {
		f = p.Product(expand.Int(-1), f)
	}
	return f, s
}

func (p *parser) power() (syntax.Term, shape) {
	f, s := p.atom()
	if p.accept(degree) {
		f, p.singular.operators = p.Product(f, p.Product(expand.Symbol(syntax.Pi), expand.Rational(big.NewRat(1, 180)))), true
		p.item.variables++
	}
	if p.kind != caret && p.kind != superscript {
		return f, s
	}
	at := p.here()
	rounded := p.Rounded
	p.Rounded = nil
	exponent, tower := p.exponent()
	p.Rounded = rounded
	p.Where = at
	f = p.Raise(f, exponent)
	if tower || p.kind == caret || p.kind == superscript {
		at.Fail("programs disagree on a power of a power: write a^(b^c) or (a^b)^c")
	}
	s.raised, p.singular.operators, p.item.exponentEnd = true, true, p.lastEnd
	return f, s
}

// exponent reads an exponent with its caret, and reports whether it is itself a power.
func (p *parser) exponent() (f syntax.Term, tower bool) {
	if p.kind == superscript {
		k, err := strconv.ParseInt(p.text, 10, 32) // saturates
		if err != nil && k == 0 {
			p.unexpected("an exponent")
		}
		p.advance()
		return expand.Int(int(k)), false
	}
	p.advance()
	sign := p.sign()
	if p.kind == openCurly {
		f = p.group()
	} else {
		p.enter()
		var s shape
		f, s = p.power()
		tower = s.raised
		p.depth--
	}
	if sign < 0 {
		f = p.Product(expand.Int(-1), f)
	}
	return f, tower
}

func (p *parser) atom() (syntax.Term, shape) {
	s := shape{first: p.token}
	switch {
	case p.kind == number:
		return p.literal(), s
	case p.kind == openRound:
		inside := p.lexer
		if inside.next(); inside.peek().kind == closeRound {
			s.lone = inside.kind
		}
		return p.group(), s
	case p.startsConditional(&p.lexer):
		s.first.kind = openRound
		return p.conditional(), s
	case p.atCall():
		s.first.kind = openRound
		return p.call(), s
	case p.atRaisedCall():
		s.first.kind, s.raised = openRound, true
		return p.raisedCall(), s
	case p.atBar():
		s.first.kind = openRound
		return p.bars(), s
	case p.kind == radical:
		return p.radical(), s
	case p.kind == name:
		return p.variable(), s
	case p.kind.opens():
		p.here().Fail("%s starts a list: use parentheses within a polynomial", source.Quote(p.text))
	}
	p.unexpected("a number, a variable or a parenthesis")
	return syntax.Term{}, s
}

func (p *parser) enter() {
	if p.depth++; p.depth > source.MaxNesting {
		p.here().Fail("%s", source.TooDeep)
	}
}

// group reads a sum in brackets.
func (p *parser) group() syntax.Term {
	opener := p.token
	p.enter()
	p.groups++
	p.advance()
	f := p.sum()
	if p.kind == comma && p.betweenDigits() {
		p.here().Fail(decimalCommaCause)
	}
	p.close(opener, "an operator")
	p.groups--
	return f
}

// close reads the bracket that matches opener.
func (p *parser) close(opener token, otherwise string) {
	if p.kind == end {
		p.input.At(opener.start).Fail("this %s is never closed", source.Quote(opener.text))
	}
	if closer := opener.kind.closer(); !p.accept(closer) {
		p.unexpected(otherwise + " or " + source.Quote(")]}"[closer-closeRound:][:1]))
	}
	p.depth--
}

// literal reads a number exactly.
func (p *parser) literal() syntax.Term {
	written := p.text
	p.advance()
	if len(written) <= source.MaxDigits && isInteger(written) {
		return p.Decimal(written, 0)
	}
	mantissa, shift := written, 0
	if i := strings.IndexAny(written, "eE*"); i >= 0 {
		p.noteExponent(written[i:], p.last)
		exponent, _ := strconv.ParseInt(written[i+1:], 10, 32) // saturates
		mantissa, shift = written[:i], int(exponent)
	}
	whole, decimals, point := strings.Cut(mantissa, ".")
	p.decimals = p.decimals || point || mantissa != written
	if point && p.kind == name && p.gap == noGap && p.text[0] == 'p' && startsWithDigit(p.text[1:]) {
		p.here().Fail("%s could be Macaulay2's precision or a variable: remove it, or write * before it", source.Quote(p.text))
	}
	return p.Literal(written, p.Decimal(strings.TrimLeft(whole+decimals, "0"), shift-len(decimals)))
}
