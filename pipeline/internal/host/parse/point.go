package parse

import (
	"math/big"
	"slices"
	"strings"
)

// Rational reads one exact number, such as -3, 1/2, 0.1 or 1e-6. Every error is an *Error.
func Rational(s string) (_ *big.Rat, err error) {
	r := &reader{}
	defer catch(&err, &r.where)
	p := r.open(&text{content: decode([]byte(s))}, false)
	value := p.rational()
	p.expect(end, "the end of the number")
	return value, nil
}

// Point reads "x=0,y=1/2", which must give each of the variables one value, and returns the values in their order.
// Every error is an *Error.
func Point(s string, variables []string) (_ []*big.Rat, err error) {
	r := &reader{}
	defer catch(&err, &r.where)
	p := r.open(&text{"--at", decode([]byte(s))}, false)
	values := make([]*big.Rat, len(variables))
	for p.kind != end {
		if p.kind == number && p.gap == noGap {
			p.last.fail("this reads as a decimal comma: write a decimal point, and give each value as x=1/2")
		}
		v := p.text
		p.expect(name, "a variable, as in x=0,y=1/2,")
		i := slices.Index(variables, v)
		if i < 0 {
			p.last.fail("%s is not a variable of the system, which has %s", quote(v), quoteAll(variables))
		} else if values[i] != nil {
			p.last.fail("%s is given twice", quote(v))
		}
		if p.kind != relation || p.relation != Equal {
			p.unexpected(`"="`)
		}
		p.advance()
		values[i] = p.rational()
		if p.kind != end && !p.accept(semicolon) {
			p.expect(comma, "a comma")
		}
	}
	var missing []string
	for i, v := range variables {
		if values[i] == nil {
			missing = append(missing, v)
		}
	}
	if missing != nil {
		return nil, &Error{File: "--at", Cause: "no value is given for " + quoteAll(missing)}
	}
	return values, nil
}

func (p *parser) rational() *big.Rat {
	p.numeric = true
	p.list.onlyCommas = true
	return p.sum().rat()
}

func quoteAll(names []string) string {
	const most = 12
	var quoted []string
	for _, v := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(v))
	}
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
