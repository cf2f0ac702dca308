package parse

import (
	"strings"

	"realdim/pipeline/internal/host/parse/source"
)

// A list is a sequence of constraints: a whole source, or what stands in brackets.
// It gathers the evidence on how its author separates them.
type list struct {
	closer     kind // end for a whole source
	onlyCommas bool // a line break never separates, as in msolve's format
	program    bool // it is in a program's own notation, which has no decimal commas
	matrix     bool // it may hold rows
	braces     bool // it is within braces

	column bool // each line is an entry

	grouping
	scanned, commaAhead bool // by atRow
	items               int
	sublist             source.Place
	loneNumber          source.Place // the first that has a line to itself
	lineBreak           source.Place // the first that separates without a comma
	commas              bool         // separate in such a way that a line break alone would not be expected to
	tightComma          bool         // a comma without a space after it is certainly a separator
	tuple               bool         // it is not just a conjunction
	manyLines           bool         // an entry after the first starts a line
	spacedProduct       bool

	wrapped      source.Place // the first line that starts with a sign and was only presumed to continue the one before
	decimalComma source.Place // the first comma between digits that was only presumed to separate
}

// An item is what is known of one entry of a list.
type item struct {
	first       token
	related     bool // a relation has been read
	variables   int  // how many times one has been written
	defines     bool // it is a definition, and no constraint
	nonzero     bool
	exponentEnd int          // the offset after the last exponent
	prose       source.Place // of its line, if that reads as a title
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
		p.input.At(0).Fail("there is no equation here")
	}
	defer p.blameTitle()
	at, announced := p.here(), p.skipVectorHeader()
	if p.entries(); announced > 0 && announced != p.list.items {
		at.Fail("this announces %d entries, but %d follow", announced, p.list.items)
	}
	for i, f := range p.list.members {
		p.Assert(f, p.list.spans[i])
	}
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
	if p.list = outer; len(l.members) > 1 {
		for i, f := range l.members {
			p.Enter(f, l.spans[i])
		}
	}
	return &l
}

// entries reads the entries of p.list, up to its closing bracket.
func (p *parser) entries() {
	l, spaces := p.list, p.spaces
	var comma source.Place // between digits, before the entry in hand
	var before item
	l.start = p.start
	for p.kind != l.closer && p.kind != end {
		l.manyLines = l.manyLines || l.items > 0 && p.gap == lineBreak
		f := p.entry()
		if !p.item.defines {
			l.items++
		}
		if l.items > 1 && l.sublist.Exists() && !l.matrix {
			l.sublist.Fail("this list is one of several entries, which could be alternatives or hold together: give one flat list")
		}
		if comma.Exists() && !l.program {
			l.weighComma(comma, before, p.item)
		}
		if comma, before = (source.Place{}), p.item; p.kind.separates() && p.betweenDigits() {
			comma = p.here()
		}
		if first := p.item.first; p.item.isNumber() && p.item.nonzero && first.kind == number && first.gap == lineBreak && p.endsLine() {
			l.loneNumber.Note(p.input.At(first.start))
		}
		l.end = p.lastEnd
		p.join(&l.grouping, f, p.separator())
	}
	// A program prints a list in brackets or under a header, and without spaces if it leaves them out after commas.
	printed := (l.closer != end || l.onlyCommas) && p.spaces == spaces && !l.manyLines
	switch {
	case l.decimalComma.Exists() && !l.tightComma && !printed:
		l.decimalComma.Fail(decimalCommaCause)
	case l.wrapped.Exists() && (!l.commas || l.lineBreak.Exists()):
		l.wrapped.Fail(wrappedCause)
	case l.lineBreak.Exists() && l.closer != end && (l.commas || l.spacedProduct):
		l.lineBreak.Fail(missingCommaCause)
	case l.lineBreak.Exists() && l.loneNumber.Exists():
		l.loneNumber.Fail("a number alone on its line could be a count, a date or a raised exponent: " +
			`remove it, write powers with ^, or end it with "= 0" if it is an equation`)
	}
}

const missingCommaCause = "a comma or an operator is missing before this line"

// betweenDigits reports whether the current token is a comma that could be part of a number.
func (p *parser) betweenDigits() bool {
	if p.kind != comma || p.gap != noGap || !startsWithDigit(p.rest()) {
		return false
	}
	before := p.content[p.last.Offset:p.lastEnd]
	return strings.TrimLeft(before, "0123456789.") == ""
}

// weighComma considers a comma between digits, given the entries that it would separate.
func (l *list) weighComma(comma source.Place, before, after item) {
	switch {
	case before.related && after.related:
	case before.isNumber() || after.isNumber() || before.related || after.related:
		comma.Fail(decimalCommaCause)
	case before.exponentEnd != comma.Offset:
		left, right := comma.Text.Content[:comma.Offset], comma.Text.Content[comma.Offset+1:]
		if left[len(strings.TrimRightFunc(left, isDigit)):] == "0" || right[0] == '0' && !strings.HasPrefix(right, "0.") {
			comma.Fail(decimalCommaCause)
		}
		l.decimalComma.Note(comma)
	}
}

// connector reads an "or" or an "implies" and returns its kind, or else reads nothing and returns comma.
func (p *parser) connector() kind {
	k, wanted := or, "an alternative"
	switch {
	case p.atImplies() && p.item.related:
		k, wanted = implies, "a conclusion"
	case p.kind != or && (p.kind != bar || p.gap == lineBreak && p.peek().gap == noGap):
		return comma
	}
	if p.advance(); p.kind == p.list.closer || p.kind == end {
		p.unexpected(wanted)
	}
	return k
}

// atImplies reports whether the current token is an arrow, or the word where it cannot be a variable.
func (p *parser) atImplies() bool {
	return p.kind == implies || p.is("implies") && p.byName[p.text] == nil && p.item.related &&
		(p.binder > 0 || p.gap == oneSpace && !p.list.braces)
}

// separator reads what follows an entry, and returns it as and, or, implies or comma.
func (p *parser) separator() kind {
	if k := p.connector(); k != comma {
		return k
	}
	l := p.list
	switch {
	case p.kind.separates():
		joins := p.kind == and && !p.peek().kind.separates()
		l.tuple = l.tuple || p.kind != and
		tight := p.kind == comma && !p.betweenDigits()
		p.advance()
		p.skipEmptyEntries()
		if p.skipType(); p.kind != l.closer && p.kind != end {
			l.commas = l.commas || p.gap == lineBreak || l.closer != end
			if l.tightComma = l.tightComma || tight && p.gap == noGap; joins {
				return and
			}
		}
	case p.kind == colon && (p.peek().kind == end || p.peek().gap == lineBreak && p.item.related): // as Maple ends a statement
		p.advance()
	case p.kind == l.closer || p.kind == end || p.skipType() && p.kind == end:
	case p.kind.closes() && l.closer == end:
		p.here().Fail("this %s closes no bracket", source.Quote(p.text))
	case p.gap != lineBreak || p.kind.closes() || p.kind == stray || p.kind == implies:
		p.unexpected("an operator or a comma")
	case l.onlyCommas:
		p.here().Fail(missingCommaCause)
	default:
		l.lineBreak.Note(p.here())
	}
	return comma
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
		first.Fail("an equation is missing before this separator")
	}
}

// continuesLine decides whether the sign that starts this line continues the polynomial before it.
func (p *parser) continuesLine() bool {
	first := p.item.first
	signed := first.kind == plus || first.kind == minus
	switch {
	case p.list.onlyCommas:
	case p.list.column, p.item.related && p.hasRelation(), p.atRow():
		return false
	case p.kind == plus && (!signed || p.indent > first.indent):
	case p.indent > first.indent && p.peek().gap == oneSpace:
	default:
		p.list.wrapped.Note(p.here())
	}
	return true
}

// hasRelation reports whether a relation comes before the end of this line or entry.
func (p *parser) hasRelation() bool {
	l := p.lexer
	for l.next(); !l.endsLine() && !l.kind.separates() && l.kind != or; l.next() {
		if p.skipConditional(&l); l.kind == relation {
			return true
		}
	}
	return false
}
