package enclose

import "math/big"

// Exp returns the exponential: Taylor's series at a/2^k, squared k times.
func (a Interval) Exp() Interval {
	if !a.Bounded() || a.Exponent() > 20 {
		return Interval{}
	}
	k := max(0, a.Exponent()+1)
	x, sum, term := a.Div(integer(1<<k)), integer(0), integer(1)
	for i := 1; (term.Has(1) || term.Has(-1)) && term.Exponent() > -precision; i++ {
		sum, term = sum.Add(term), term.Mul(x).Div(integer(i))
	}
	// As |x| ≤ 1/2, the rest is at most twice its first term.
	return sum.Add(term.Add(term).plusMinus()).power(1 << k)
}

// Log returns the natural logarithm, or the whole line unless a is positive.
func (a Interval) Log() Interval {
	if a.Has(0) || a.Has(-1) {
		return Interval{}
	}
	at := func(x *big.Float) Interval {
		m := new(big.Float)
		e := x.MantExp(m)
		return logNearOne(Interval{m, m}).Sub(logNearOne(Number(big.NewRat(1, 2))).Mul(integer(e)))
	}
	return at(a.low).Hull(at(a.high))
}

// logNearOne returns log m = 2·artanh z, for 1/2 ≤ m < 1 and z = (m − 1)/(m + 1).
func logNearOne(m Interval) Interval {
	z := m.Sub(integer(1)).Div(m.Add(integer(1)))
	sum, power := integer(0), z
	for k := 1; power.Exponent() > -precision; k += 2 {
		sum, power = sum.Add(power.Div(integer(k))), power.Mul(z).Mul(z)
	}
	return sum.Add(power.Add(power).plusMinus()).Mul(integer(2))
}
