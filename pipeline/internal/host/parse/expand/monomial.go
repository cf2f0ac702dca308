package expand

import (
	"iter"

	"realdim/pipeline/internal/host/parse/source"
)

// A Monomial lists the symbols that occur, in increasing order, each with its exponent. Both take two bytes.
type Monomial string

const factorSize = 4

func appendFactor(m []byte, variable, exponent int) []byte {
	return append(m, byte(variable>>8), byte(variable), byte(exponent>>8), byte(exponent))
}

// first returns the first factor of m, which is not 1.
func (m Monomial) first() (variable, exponent int) {
	return int(m[0])<<8 | int(m[1]), int(m[2])<<8 | int(m[3])
}

// appendProduct appends a·b, whose degree is at most source.MaxDegree.
func appendProduct(m []byte, a, b Monomial) []byte {
	for a != "" && b != "" {
		i, e := a.first()
		j, f := b.first()
		switch {
		case i < j:
			m, a = appendFactor(m, i, e), a[factorSize:]
		case i > j:
			m, b = appendFactor(m, j, f), b[factorSize:]
		default:
			m, a, b = appendFactor(m, i, e+f), a[factorSize:], b[factorSize:]
		}
	}
	return append(append(m, a...), b...)
}

// appendPower appends a^k, whose degree is at most source.MaxDegree, for k > 0.
func appendPower(m []byte, a Monomial, k int) []byte {
	for ; a != ""; a = a[factorSize:] {
		i, e := a.first()
		m = appendFactor(m, i, e*k)
	}
	return m
}

func (m Monomial) degree() (d int) {
	for ; m != ""; m = m[factorSize:] {
		_, e := m.first()
		d += e
	}
	return d
}

// Factors yields each symbol with its exponent.
func (m Monomial) Factors() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for x := m; x != "" && yield(x.first()); x = x[factorSize:] {
		}
	}
}

// Powers builds a monomial of a few factors without allocating. The zero value is 1.
type Powers struct {
	factors [16 * factorSize]byte
	size    int
	Degree  int
}

// Times multiplies by a positive power of a symbol, and reports whether there was room for it.
func (p *Powers) Times(symbol, exponent int) bool {
	if p.size == len(p.factors) || p.Degree+exponent > source.MaxDegree {
		return false
	}
	var product, factor [len(p.factors)]byte
	p.size = copy(p.factors[:], appendProduct(product[:0], Monomial(p.factors[:p.size]), Monomial(appendFactor(factor[:0], symbol, exponent))))
	p.Degree += exponent
	return true
}

// Polynomial returns the monomial.
func (p *Powers) Polynomial() Polynomial {
	return Polynomial{terms: []term{{Monomial(p.factors[:p.size]), one}}, denominator: one, degree: p.Degree}
}
