package parse

import (
	"math/big"
	"strings"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// Point reads "x=0,y=sqrt(2)/2", which must give each of the variables one constant value. Lines may separate too.
func Point(from string, data []byte, variables []string) (_ syntax.Point, err error) {
	r := newReader()
	defer source.Catch(&err, &r.Where)
	if len(data) > MaxBytes {
		return syntax.Point{}, &Error{File: from, Cause: string(source.TooLong)}
	}
	p := r.open(&source.Text{Name: from, Content: source.Decode(data)}, false)
	p.numeric, p.list.onlyCommas = true, true
	index := map[string]int{}
	for i, v := range variables {
		index[v] = i + 1
	}
	point := syntax.Point{Tree: r.Tree, Values: make([]syntax.Term, len(variables)), Places: make([]source.Place, len(variables))}
	opener := p.token
	if opener.kind == openSquare || opener.kind == openCurly {
		p.enter()
		p.advance()
	}
	for p.kind != end && !p.kind.closes() {
		if p.kind == number && p.gap == noGap && p.start > 0 {
			p.last.Fail("this reads as a decimal comma: write a decimal point, and give each value as x=1/2")
		}
		v := p.coordinate(index)
		i := index[v] - 1
		if i < 0 {
			p.last.Fail("%s is not a variable of the system, which has %s", source.Quote(v), source.QuoteAll(variables))
		} else if point.Places[i].Exists() {
			p.last.Fail("%s is given twice", source.Quote(v))
		}
		if p.kind != relation || p.relation != syntax.Equal {
			p.unexpected(`"="`)
		}
		p.advance()
		point.Places[i], point.Values[i] = p.here(), p.sum().Kept()
		if !p.accept(semicolon) && !p.endsLine() && !p.kind.closes() || p.kind == comma && p.gap == lineBreak {
			p.expect(comma, "a comma")
		}
	}
	if p.depth > 0 {
		p.close(opener, "a comma")
	}
	p.expect(end, "a variable")
	var missing []string
	for i, v := range variables {
		if !point.Places[i].Exists() {
			missing = append(missing, v)
		}
	}
	if missing != nil {
		return syntax.Point{}, &Error{File: from, Cause: "no value is given for " + source.QuoteAll(missing)}
	}
	return point, nil
}

// coordinate reads the name before a value. SMT-LIB and the APIs allow names that are not one token.
func (p *parser) coordinate(index map[string]int) string {
	v := p.text
	if p.kind != name || p.peek().kind != relation {
		written, _, found := strings.Cut(p.content[p.start:], "=")
		if found && index[strings.TrimSpace(written)] > 0 {
			p.at = p.start + len(written)
			p.advance()
			return strings.TrimSpace(written)
		}
	}
	p.expect(name, "a variable, as in x=0,y=1/2,")
	return v
}

// Rational reads one exact number, such as -3, 1/2, 0.1 or 1e-6.
func Rational(s string) (_ *big.Rat, err error) {
	r := newReader()
	defer source.Catch(&err, &r.Where)
	p := r.open(&source.Text{Content: source.Decode([]byte(s))}, false)
	p.numeric, p.list.onlyCommas = true, true
	at, value := p.here(), p.sum()
	if p.expect(end, "the end of the number"); len(p.Parts) > 0 || value.Degree() > 0 {
		at.Fail("this is not a rational number: write one like -3, 1/2 or 0.25")
	}
	return value.Rat(), nil
}
