package parse

import (
	"regexp"
	"strconv"
	"strings"
)

// Julia prints a vector as T[a, b], or as a header above one entry a line. In a literal, a line break separates too.

var (
	juliaHeader = regexp.MustCompile(`^(\d+)-element (?:Vector|Array)\{.*\}:[ \t]*\n`)
	juliaTypes  = set("Any Num Expression QQMPolyRingElem ZZMPolyRingElem")
)

// skipVectorHeader passes "2-element Vector{Num}:" at the start of a source, and returns the number of entries or 0.
func (p *parser) skipVectorHeader() int {
	if p.kind != number {
		return 0
	}
	line := p.content[p.start:]
	match := juliaHeader.FindStringSubmatch(line[:strings.IndexByte(line, '\n')+1])
	if match == nil {
		return 0
	}
	n, _ := strconv.Atoi(match[1]) // saturates
	p.at, p.list.column = p.start+len(match[0])-1, true
	p.advance()
	return n
}

// atRow reports whether the minus sign that starts this line starts an entry of a column: it is under the entry before,
// with no space after it, in square brackets that hold no comma.
func (p *parser) atRow() bool {
	l := p.list
	if p.kind != minus || l.closer != closeSquare || l.onlyCommas || l.tuple || p.indent != p.item.first.indent || p.peek().gap != noGap {
		return false
	}
	ahead := p.lexer
	for depth := 0; !l.scanned && ahead.kind != end && depth >= 0; ahead.next() {
		switch {
		case ahead.kind.opens():
			depth++
		case ahead.kind.closes():
			depth--
		case depth == 0 && ahead.kind.separates():
			l.commaAhead = true
		}
	}
	l.scanned = true
	return !l.commaAhead && !l.commas
}
