package parse

// A monomial lists the variables that occur, in increasing order, each with its exponent. Both take two bytes.
type monomial string

const factorSize = 4

func appendFactor(m []byte, variable, exponent int) []byte {
	return append(m, byte(variable>>8), byte(variable), byte(exponent>>8), byte(exponent))
}

// first returns the first factor of m, which is not 1.
func (m monomial) first() (variable, exponent int) {
	return int(m[0])<<8 | int(m[1]), int(m[2])<<8 | int(m[3])
}

// appendProduct appends a·b, whose degree is at most maxDegree.
func appendProduct(m []byte, a, b monomial) []byte {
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

// appendPower appends a^k, whose degree is at most maxDegree, for k > 0.
func appendPower(m []byte, a monomial, k int) []byte {
	for ; a != ""; a = a[factorSize:] {
		i, e := a.first()
		m = appendFactor(m, i, e*k)
	}
	return m
}

func (m monomial) degree() (d int) {
	for ; m != ""; m = m[factorSize:] {
		_, e := m.first()
		d += e
	}
	return d
}
