package parse

import (
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A file of PHCpack has the number of polynomials on its first line, with the number of variables if that differs.
// Each polynomial ends with a semicolon, and what follows the last one is text.

// phcpackHeader reads that first line, and reports whether there was one.
func (p *parser) phcpackHeader() bool {
	l := p.lexer
	var counts []int
	for ; p.file && l.kind == number && len(counts) < 2 && (counts == nil || !l.endsLine()); l.next() {
		n, err := strconv.Atoi(l.text)
		if err != nil || n == 0 {
			return false
		}
		counts = append(counts, n)
	}
	signed := l.kind == plus || l.kind == minus
	switch {
	case counts == nil || l.gap != lineBreak || !signed && l.kind != name && l.kind != number && l.kind != openRound,
		!strings.Contains(l.rest(), ";"):
		return false
	case signed && len(counts) == 1 && !p.phcpack:
		p.doubt = true
		return false
	}
	p.lexer, p.polynomials = l, counts[0]
	if len(counts) == 2 {
		p.unknowns = counts[1]
	}
	return true
}

func (p *parser) phcpackPolynomials() {
	p.list.onlyCommas, p.singular.operators = true, true
	exponents := p.exponents // PHCpack reads 2e-1 as a number, even if e is a variable
	for i := range p.polynomials {
		if p.kind == end {
			p.input.At(0).Fail("this reads as PHCpack's count of %d polynomials, but %d follow: correct it or remove it", p.polynomials, i)
		}
		p.item = item{first: p.token}
		f := p.record(p.item.first, side{term: p.sum(), partial: p.Partial()}, side{term: expand.Int(0)}, syntax.Equal)
		p.Assert(f, source.Span{Place: p.input.At(p.item.first.start), End: p.lastEnd})
		p.expect(semicolon, "an operator or, as PHCpack's count stands above, a semicolon")
	}
	p.exponents = exponents
	if n := len(p.Variables); p.unknowns > 0 && n != p.unknowns && !p.given {
		p.input.At(0).Fail("this announces %d variables, but the polynomials have %d: give them with --vars", p.unknowns, n)
	}
}
