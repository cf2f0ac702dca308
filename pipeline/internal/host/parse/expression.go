package parse

import (
	"strconv"
	"strings"
)

// The grammar of a polynomial:
//
//	sum     = product {("+" | "-") product}
//	product = factor {["*" | "/"] factor}
//	factor  = {"+" | "-"} power
//	power   = atom ["^" exponent | superscript]
//	atom    = number | name | "(" sum ")"

// A shape is how a factor was written, which decides what may stand beside it without an operator.
type shape struct {
	first  token
	raised bool // it has an exponent
	lone   kind // of the one token in its parentheses, if there is only one
}

func (p *parser) sum() polynomial {
	first := p.product()
	if !p.continuesSum() {
		return first
	}
	s := newSum()
	p.add(&s, 1, first)
	for more := true; more; more = p.continuesSum() {
		sign := p.sign()
		f := p.product()
		p.add(&s, sign, f)
	}
	return s.total()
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

func (p *parser) product() polynomial {
	f, left := p.factor()
	divided := false  // the last factor is a divisor
	fraction := false // and what it divides is a number
	for {
		operator, at := p.token, p.here()
		if operator.kind == times {
			p.singular.operators = true
			if g, found := p.plainPowers(); found {
				f, divided = p.arithmetic.product(f, g), false
				continue
			}
		}
		switch {
		case operator.kind == times || operator.kind == over:
			p.advance()
		case operator.kind != name && operator.kind != number && operator.kind != openRound, operator.gap == lineBreak:
			return f
		case divided && fraction && operator.gap == noGap && operator.kind == name:
			p.singular.fraction.note(at)
		case divided && (!fraction || operator.gap == noGap):
			at.fail(divisorCause)
		}
		if operator.kind != times && operator.kind != over {
			p.checkNeighbours(left)
		}
		g, right := p.factor()
		if operator.kind == openRound {
			p.checkParentheses(left, right)
		}
		if divided, fraction = operator.kind == over, f.degree == 0; divided {
			g = p.reciprocal(g, at)
		}
		p.where = at
		f, left = p.arithmetic.product(f, g), right
	}
}

const divisorCause = "this factor could belong to the numerator or to the denominator: write (1/2)*x or x/2, not 1/2x"

func (p *parser) reciprocal(f polynomial, at place) polynomial {
	if f.degree > 0 {
		at.fail("dividing by a variable does not give a polynomial: multiply through by the denominator d, and add d != 0")
	} else if len(f.terms) == 0 {
		at.fail("division by zero")
	}
	return p.inverse(f)
}

func (p *parser) factor() (polynomial, shape) {
	sign := p.sign()
	f, s := p.power()
	if sign < 0 {
		f = p.arithmetic.product(constant(integer{small: -1}, one), f)
	}
	return f, s
}

func (p *parser) power() (polynomial, shape) {
	f, s := p.atom()
	if p.kind != caret && p.kind != superscript {
		return f, s
	}
	at := p.here()
	exponent, tower := p.exponent()
	f = p.raise(f, exponent, at)
	if tower || p.kind == caret || p.kind == superscript {
		at.fail("programs disagree on a power of a power: write a^(b^c) or (a^b)^c")
	}
	s.raised, p.singular.operators, p.item.exponentEnd = true, true, p.lastEnd
	return f, s
}

// exponent reads an exponent with its caret, and reports whether it is itself a power.
func (p *parser) exponent() (f polynomial, tower bool) {
	if p.kind == superscript {
		k, err := strconv.ParseInt(p.text, 10, smallBits)
		if err != nil && k == 0 {
			p.unexpected("an exponent")
		}
		p.advance()
		return constant(integer{small: k}, one), false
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
		f = p.arithmetic.product(constant(integer{small: -1}, one), f)
	}
	return f, tower
}

func (p *parser) raise(f, exponent polynomial, at place) polynomial {
	if exponent.degree > 0 {
		at.fail("a variable in an exponent does not give a polynomial: write an integer there")
	}
	p.where, p.held = at, p.held-exponent.weight
	var k integer
	if len(exponent.terms) > 0 {
		numerator := exponent.terms[0].coefficient
		if k = numerator.quo(exponent.denominator); !k.mul(exponent.denominator).equals(numerator) {
			at.fail("a fractional power does not give a polynomial over Q: for a^(1/2), add a variable r with r^2 = a and r >= 0")
		}
	}
	if k.large != nil || max(k.small, -k.small) > maxBits {
		if f.degree > 0 {
			panic(tooHighDegree)
		}
		panic(tooManyDigits)
	}
	if k.small < 0 {
		if f.degree > 0 {
			at.fail("a negative power of a variable does not give a polynomial: multiply through by it, and add x != 0 for that variable")
		}
		f, k.small = p.reciprocal(f, at), -k.small
	}
	return p.arithmetic.power(f, int(k.small))
}

func (p *parser) atom() (polynomial, shape) {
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
	case p.is("Rational") && p.peek().kind == openRound:
		return p.sympyRational(), s
	case p.kind == name:
		return p.variable(), s
	case p.kind.opens():
		p.here().fail("%s starts a list: use parentheses within a polynomial", quote(p.text))
	}
	p.unexpected("a number, a variable or a parenthesis")
	return polynomial{}, s
}

func (p *parser) enter() {
	if p.depth++; p.depth > maxNesting {
		p.here().fail("%s", tooDeep)
	}
}

// group reads a sum in brackets.
func (p *parser) group() polynomial {
	opener := p.token
	p.enter()
	p.groups++
	p.advance()
	f := p.sum()
	if p.kind == comma && p.betweenDigits() {
		p.here().fail(decimalCommaCause)
	}
	p.close(opener, "an operator")
	p.groups--
	return f
}

// close reads the bracket that matches opener.
func (p *parser) close(opener token, otherwise string) {
	if p.kind == end {
		place{p.input, opener.start}.fail("this %s is never closed", quote(opener.text))
	}
	if closer := opener.kind.closer(); !p.accept(closer) {
		p.unexpected(otherwise + " or " + quote(")]}"[closer-closeRound:][:1]))
	}
	p.depth--
}

// literal reads a number exactly.
func (p *parser) literal() polynomial {
	written := p.text
	p.advance()
	if len(written) <= maxDigits && isInteger(written) {
		return constant(fromDigits(written), one)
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
		p.here().fail("%s could be Macaulay2's precision or a variable: remove it, or write * before it", quote(p.text))
	}
	digits := strings.TrimLeft(whole+decimals, "0")
	if shift -= len(decimals); len(digits) > maxDigits || max(shift, -shift) > maxDigits {
		panic(tooManyDigits)
	}
	m := p.begin()
	scale := m.pow(integer{small: 10}, max(shift, -shift))
	if shift < 0 {
		return constant(fromDigits(digits), scale)
	}
	return constant(m.mul(fromDigits(digits), scale), one)
}
