package parse

import (
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// plainPowers reads a run like *x^2*y**3*z at the current token, and returns it as one factor. Such runs are most of
// any large input, and this is a shortcut for them: it takes only known variables, with small exponents, before
// another operator, and leaves the rest to the grammar.
func (p *parser) plainPowers() (f syntax.Term, found bool) {
	var powers expand.Powers
	rest := p.content[p.start:]
	for {
		v, exponent, after := p.plainPower(rest)
		if v == nil || v.defined != nil || p.unbound[v.name] || !powers.Times(v.index, exponent) {
			break
		}
		rest = after
		v.uses++
		p.item.variables++
	}
	if powers.Degree == 0 {
		return f, false
	}
	p.at = len(p.content) - len(rest)
	p.advance()
	return powers.Polynomial(), true
}

// plainPower reads "*x" or "*x^2" from the start of s, if a sign or another "*" follows.
func (p *parser) plainPower(s string) (v *variable, exponent int, rest string) {
	n := 1
	for n < len(s) && (isDigit(rune(s[n])) || s[n] <= 'z' && isLetter(rune(s[n])) || s[n] == '_') {
		n++
	}
	if n == 1 || s[0] != '*' || s[n-1] == '_' {
		return nil, 0, s
	}
	v, exponent, rest = p.byName[s[1:n]], 1, s[n:]
	digits, raised := strings.CutPrefix(rest, "^")
	if !raised {
		digits, raised = strings.CutPrefix(rest, "**")
	}
	if raised {
		n = countDigits(digits)
		exponent, _ = strconv.Atoi(digits[:n])
		rest = digits[n:]
	}
	after := strings.TrimPrefix(rest, " ")
	operator := len(after) > 1 && (after[0] == '+' || after[0] == '-' || after[0] == '*' && after[1] != '*' && after[1] != '^')
	if exponent < 1 || exponent > source.MaxDegree || !operator {
		return nil, 0, s
	}
	return v, exponent, rest
}
