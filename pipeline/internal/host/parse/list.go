package parse

import "strings"

// A list is a sequence of constraints: a whole source, or what stands in brackets.
// It gathers the evidence on how its author separates them.
type list struct {
	closer     kind // end for a whole source
	onlyCommas bool // a line break never separates, as in msolve's format
	program    bool // it is in a program's own notation, which has no decimal commas
	matrix     bool // it may hold rows
	braces     bool // it is within braces

	items         int
	sublist       place
	loneNumber    place // the first that has a line to itself
	lineBreak     place // the first that separates without a comma
	commas        bool  // separate in such a way that a line break alone would not be expected to
	tightComma    bool  // a comma without a space after it is certainly a separator
	tuple         bool  // it is not just a conjunction
	manyLines     bool  // an entry after the first starts a line
	spacedProduct bool

	wrapped      place // the first line that starts with a sign and was only presumed to continue the one before
	decimalComma place // the first comma between digits that was only presumed to separate
}

// An item is what is known of one entry of a list.
type item struct {
	first       token
	related     bool // a relation has been read
	variables   int  // how many times one has been written
	nonzero     bool
	exponentEnd int   // the offset after the last exponent
	prose       place // of its line, if that reads as a title
}

// isNumber reports whether the entry is a number alone.
func (i item) isNumber() bool { return i.variables == 0 && !i.related }

const (
	decimalCommaCause = "this could be a decimal comma or separate two equations: write a decimal point, or put a space after the comma"
	wrappedCause      = "this line could continue the one before or be a new equation: " +
		"put a comma after the line before, or move this sign to the end of that line"
)

// constraints reads the rest of a source.
func (p *parser) constraints() {
	if p.kind == end {
		place{p.input, 0}.fail("there is no equation here")
	}
	defer p.blameTitle()
	p.entries()
}

// bracketed reads a list in brackets.
func (p *parser) bracketed(l list) *list {
	opener, outer := p.token, p.list
	if !opener.kind.opens() {
		p.unexpected("a list")
	}
	l.closer, l.matrix = opener.kind.closer(), l.matrix || outer.matrix
	l.program, l.braces = l.program || outer.program, outer.braces || opener.kind == openCurly
	l.onlyCommas = l.program || outer.onlyCommas || opener.kind == openRound
	p.enter()
	p.advance()
	p.list = &l
	p.entries()
	p.close(opener, "a comma")
	p.list = outer
	return &l
}

// entries reads the entries of p.list, up to its closing bracket.
func (p *parser) entries() {
	l, spaces := p.list, p.spaces
	var comma place // between digits, before the entry in hand
	var before item
	for p.kind != l.closer && p.kind != end {
		l.manyLines = l.manyLines || l.items > 0 && p.gap == lineBreak
		p.entry()
		if l.items++; l.items > 1 && l.sublist.exists() && !l.matrix {
			l.sublist.fail("this list is one of several entries, which could be alternatives or hold together: give one flat list")
		}
		if comma.exists() && !l.program {
			l.weighComma(comma, before, p.item)
		}
		if comma, before = (place{}), p.item; p.kind.separates() && p.betweenDigits() {
			comma = p.here()
		}
		if first := p.item.first; p.item.isNumber() && p.item.nonzero && first.kind == number && first.gap == lineBreak && p.endsLine() {
			l.loneNumber.note(place{p.input, first.start})
		}
		p.separator()
	}
	// A program prints a list in brackets or under a header, and without spaces if it leaves them out after commas.
	printed := (l.closer != end || l.onlyCommas) && p.spaces == spaces && !l.manyLines
	switch {
	case l.decimalComma.exists() && !l.tightComma && !printed:
		l.decimalComma.fail(decimalCommaCause)
	case l.wrapped.exists() && (!l.commas || l.lineBreak.exists()):
		l.wrapped.fail(wrappedCause)
	case l.lineBreak.exists() && l.closer != end && (l.commas || l.spacedProduct):
		l.lineBreak.fail(missingCommaCause)
	case l.lineBreak.exists() && l.loneNumber.exists():
		l.loneNumber.fail("a number alone on its line could be a count, a date or a raised exponent: " +
			`remove it, write powers with ^, or end it with "= 0" if it is an equation`)
	}
}

const missingCommaCause = "a comma or an operator is missing before this line"

// betweenDigits reports whether the current token is a comma that could be part of a number.
func (p *parser) betweenDigits() bool {
	if p.kind != comma || p.gap != noGap || !startsWithDigit(p.rest()) {
		return false
	}
	before := p.source[p.last.offset:p.lastEnd]
	return strings.TrimLeft(before, "0123456789.") == ""
}

// weighComma considers a comma between digits, given the entries that it would separate.
func (l *list) weighComma(comma place, before, after item) {
	switch {
	case before.related && after.related:
	case before.isNumber() || after.isNumber() || before.related || after.related:
		comma.fail(decimalCommaCause)
	case before.exponentEnd != comma.offset:
		left, right := comma.text.content[:comma.offset], comma.text.content[comma.offset+1:]
		if left[len(strings.TrimRightFunc(left, isDigit)):] == "0" || right[0] == '0' && !strings.HasPrefix(right, "0.") {
			comma.fail(decimalCommaCause)
		}
		l.decimalComma.note(comma)
	}
}

// separator reads what follows an entry.
func (p *parser) separator() {
	l := p.list
	switch {
	case p.kind.separates():
		l.tuple = l.tuple || p.kind != and
		tight := p.kind == comma && !p.betweenDigits()
		p.advance()
		p.skipEmptyEntries()
		if p.skipType(); p.kind != l.closer && p.kind != end {
			l.commas = l.commas || p.gap == lineBreak || l.closer != end
			l.tightComma = l.tightComma || tight && p.gap == noGap
		}
	case p.kind == colon && p.peek().kind == end: // as Maple ends a statement
		p.advance()
	case p.kind == l.closer || p.kind == end || p.skipType() && p.kind == end:
	case p.kind.closes() && l.closer == end:
		p.here().fail("this %s closes no bracket", quote(p.text))
	case p.gap != lineBreak || p.kind.closes() || p.kind == stray:
		p.unexpected("an operator or a comma")
	case l.onlyCommas:
		p.here().fail(missingCommaCause)
	default:
		l.lineBreak.note(p.here())
	}
}

// skipEmptyEntries passes separators that have nothing after them on their line, as a spreadsheet leaves them.
func (p *parser) skipEmptyEntries() {
	if !p.kind.separates() {
		return
	}
	first := p.here()
	for p.kind.separates() {
		p.advance()
	}
	if !p.endsLine() {
		first.fail("an equation is missing before this separator")
	}
}

// continuesLine decides whether the sign that starts this line continues the polynomial before it.
func (p *parser) continuesLine() bool {
	first := p.item.first
	signed := first.kind == plus || first.kind == minus
	switch {
	case p.list.onlyCommas:
	case p.item.related && p.hasRelation():
		return false
	case p.kind == plus && (!signed || p.indent > first.indent):
	case p.indent > first.indent && p.peek().gap == oneSpace:
	default:
		p.list.wrapped.note(p.here())
	}
	return true
}

// hasRelation reports whether a relation comes before the end of this line or entry.
func (p *parser) hasRelation() bool {
	l := p.lexer
	for l.next(); !l.endsLine() && !l.kind.separates(); l.next() {
		if l.kind == relation {
			return true
		}
	}
	return false
}

// entry reads a constraint or a list, after its label.
func (p *parser) entry() {
	if p.gap == lineBreak {
		p.item.prose = place{}
	}
	p.item = item{first: p.token, prose: p.item.prose}
	if p.list.closer == end {
		labelled := p.skipLabel()
		if p.file && !labelled && p.gap == lineBreak && !p.list.onlyCommas {
			p.checkLine()
		}
	}
	at := p.here()
	switch {
	case p.wrapper():
	case p.kind == openSquare || p.kind == openCurly:
		p.bracketed(list{})
		p.list.sublist.note(at)
	case p.kind == openRound && p.opensList():
		if p.bracketed(list{}).tuple {
			p.list.sublist.note(at)
		}
	default:
		p.constraint()
	}
}

// opensList reports whether the current parenthesis holds a tuple or a relation, and not a polynomial.
func (p *parser) opensList() bool {
	const deepest = 8 // so that no text is scanned more often than this
	l, depth := p.lexer, 1
	for l.next(); l.kind != end && 0 < depth && depth <= maxNesting && p.depth < deepest; l.next() {
		switch {
		case l.kind.opens():
			depth++
		case l.kind.closes():
			depth--
		case l.kind == relation || l.kind.separates() && depth == 1:
			return true
		}
	}
	return false
}

// constraint reads a polynomial, a relation of two, or a chain such as 0 < x <= 1.
func (p *parser) constraint() {
	first := p.token
	left := p.sum()
	if p.kind != relation {
		p.record(first, left, constant(integer{}, one), Equal)
		return
	}
	p.item.related = true
	for previous := p.relation; ; {
		r := p.relation
		p.advance()
		second := p.token
		right := p.sum()
		p.record(first, left, right, r)
		if p.kind != relation {
			return
		}
		if direction(previous) == 0 || direction(p.relation) != direction(previous) || p.line != first.line {
			p.here().fail("a second relation: separate constraints by commas; only chains like 0 < x <= 1, on one line, are read")
		}
		first, left, p.held = second, right, p.held+right.weight
	}
}

func direction(r Relation) int64 {
	if r == Equal || r == NotEqual {
		return 0
	}
	return relations[r].sign
}

// record adds the constraint that was written from first to here.
func (p *parser) record(first token, left, right polynomial, r Relation) {
	p.count++
	f := p.difference(left, right)
	p.item.nonzero = len(f.terms) > 0
	written := p.source[first.start:p.lastEnd]
	if p.seen[written] {
		p.held -= f.weight
		return
	}
	p.seen[written] = true
	line := 0
	if p.file {
		line = first.line
	}
	p.append(f, r, p.count, line)
}
