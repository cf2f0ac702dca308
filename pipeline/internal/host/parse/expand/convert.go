package expand

import (
	"cmp"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/wire/system"
)

// Int returns a small constant.
func Int(k int) Polynomial { return constant(integer{small: int64(k)}, one) }

// Rational returns a constant, which shares no memory with r.
func Rational(r *big.Rat) Polynomial {
	return constant(fromBig(new(big.Int).Set(r.Num())), fromBig(new(big.Int).Set(r.Denom())))
}

// Decimal returns digits·10^shift.
func (a *Arithmetic) Decimal(digits string, shift int) Polynomial {
	switch {
	case len(digits) > source.MaxDigits || max(shift, -shift) > source.MaxDigits:
		panic(source.TooManyDigits)
	case shift == 0:
		return constant(fromDigits(digits), one)
	}
	m := a.begin()
	scale := m.pow(integer{small: 10}, max(shift, -shift))
	if shift < 0 {
		return constant(fromDigits(digits), scale)
	}
	return constant(m.mul(fromDigits(digits), scale), one)
}

// Symbol returns the polynomial of one symbol.
func Symbol(i int) Polynomial {
	return Polynomial{terms: []term{{Monomial(appendFactor(nil, i, 1)), one}}, denominator: one, degree: 1}
}

// Term returns c·∏ x_i^exponents[i].
func Term(c *big.Rat, exponents []uint32) Polynomial {
	f := Rational(c)
	var x []byte
	for i, e := range exponents {
		if f.degree += int(min(e, source.MaxDegree+1)); f.degree > source.MaxDegree {
			panic(source.TooHighDegree)
		} else if e > 0 {
			x = appendFactor(x, i, int(e))
		}
	}
	if len(f.terms) > 0 {
		f.terms[0].monomial = Monomial(x)
	}
	return f
}

// Plain returns f times the least common denominator of its coefficients, with the symbol i as the variable index[i].
func (a *Arithmetic) Plain(f Polynomial, index []int) system.Polynomial {
	a.Watch.Step(1 + len(f.terms))
	common, size := f.denominator, 0
	for _, t := range f.terms {
		if size += len(t.monomial) / factorSize; common != one {
			m := a.begin()
			common = m.gcd(common, t.coefficient)
		}
	}
	if len(f.terms) > 1<<10 {
		a.Watch.Reserve(80*len(f.terms) + 8*size)
	}
	plain, coefficients, powers := make(system.Polynomial, len(f.terms)), make([]big.Int, len(f.terms)), make([]system.Power, 0, size)
	for k, t := range f.terms {
		start := len(powers)
		for i, e := range t.monomial.Factors() {
			powers = append(powers, system.Power{Variable: uint32(index[i]), Exponent: uint32(e)})
		}
		slices.SortFunc(powers[start:], func(p, q system.Power) int { return cmp.Compare(p.Variable, q.Variable) })
		plain[k] = system.Term{Coefficient: coefficients[k].Set(t.coefficient.quo(common).big()), Powers: powers[start:len(powers):len(powers)]}
	}
	return plain
}
