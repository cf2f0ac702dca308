package enclose

import (
	"math/big"
	"slices"
	"sync"

	"realdim/pipeline/internal/host/parse/expand"
)

const (
	precision = 320
	// An end past 2^largest counts as unbounded, and one closer to 0 than 2^−largest moves outwards.
	largest = 1 << 20
)

// An Interval is closed, and its operations round outwards. The zero value is the whole line.
type Interval struct{ low, high *big.Float }

func down() *big.Float { return new(big.Float).SetPrec(precision).SetMode(big.ToNegativeInf) }
func up() *big.Float   { return new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf) }

func between(low, high *big.Float) Interval {
	if max(low.MantExp(nil), high.MantExp(nil)) > largest {
		return Interval{}
	}
	if low.MantExp(nil) < -largest {
		low = down().SetMantExp(big.NewFloat(-1), -largest)
	}
	if high.MantExp(nil) < -largest {
		high = up().SetMantExp(big.NewFloat(1), -largest)
	}
	return Interval{low, high}
}

// Number encloses a rational.
func Number(r *big.Rat) Interval { return between(down().SetRat(r), up().SetRat(r)) }

func integer(k int) Interval { return Number(big.NewRat(int64(k), 1)) }

// Bounded reports whether a is not the whole line.
func (a Interval) Bounded() bool { return a.low != nil }

// Ends returns those of a bounded interval, rounded outwards to multiples of 2^−bits.
func (a Interval) Ends(bits int) (low, high *big.Rat) {
	floor := func(x *big.Float) *big.Rat {
		m, accuracy := new(big.Float).SetMantExp(x, bits).Int(nil)
		if accuracy == big.Above {
			m.Sub(m, big.NewInt(1))
		}
		r, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(m), -bits).Rat(nil)
		return r
	}
	high = floor(a.Neg().low)
	return floor(a.low), high.Neg(high)
}

// Exponent returns an e with |x| < 2^e for all x in a bounded interval, which is the least one unless that is {0}.
func (a Interval) Exponent() int { return a.Abs().high.MantExp(nil) }

// Width encloses the length of a.
func (a Interval) Width() Interval {
	if !a.Bounded() {
		return a
	}
	return Interval{a.high, a.high}.Sub(Interval{a.low, a.low})
}

// Has reports whether some point of a has the sign.
func (a Interval) Has(sign int) bool {
	return !a.Bounded() || a.low.Sign() <= sign && sign <= a.high.Sign()
}

// Neg returns −a.
func (a Interval) Neg() Interval {
	if !a.Bounded() {
		return a
	}
	return Interval{down().Neg(a.high), up().Neg(a.low)}
}

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	if !a.Bounded() || !b.Bounded() {
		return Interval{}
	}
	return between(down().Add(a.low, b.low), up().Add(a.high, b.high))
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Interval) Mul(b Interval) Interval {
	if !a.Bounded() || !b.Bounded() {
		return Interval{}
	}
	var lows, highs []*big.Float
	for _, x := range []*big.Float{a.low, a.high} {
		lows, highs = append(lows, down().Mul(x, b.low), down().Mul(x, b.high)), append(highs, up().Mul(x, b.low), up().Mul(x, b.high))
	}
	return between(slices.MinFunc(lows, (*big.Float).Cmp), slices.MaxFunc(highs, (*big.Float).Cmp))
}

// Div returns a/b.
func (a Interval) Div(b Interval) Interval {
	if b.Has(0) {
		return Interval{}
	}
	return a.Mul(Interval{down().Quo(big.NewFloat(1), b.high), up().Quo(big.NewFloat(1), b.low)})
}

// Max returns the larger of a and b.
func (a Interval) Max(b Interval) Interval {
	if !a.Bounded() || !b.Bounded() {
		return Interval{}
	}
	larger := func(x ...*big.Float) *big.Float { return slices.MaxFunc(x, (*big.Float).Cmp) }
	return Interval{larger(a.low, b.low), larger(a.high, b.high)}
}

func (a Interval) min(b Interval) Interval { return a.Neg().Max(b.Neg()).Neg() }

// Abs returns |a|.
func (a Interval) Abs() Interval { return a.Max(a.Neg()).Max(integer(0)) }

// Hull returns an interval that contains a and b.
func (a Interval) Hull(b Interval) Interval { return Interval{a.min(b).low, a.Max(b).high} }

func (a Interval) power(k int) Interval {
	switch {
	case k == 1:
		return a
	case k%2 == 1:
		return a.Mul(a.power(k - 1))
	}
	return a.Abs().Mul(a.Abs()).power(k / 2)
}

// root returns the real k-th root. An even one of a negative number is taken for 0.
func (a Interval) root(k int) Interval {
	if k%2 == 0 {
		a = a.Max(integer(0))
	}
	if !a.Bounded() {
		return a
	}
	return rootOf(a.low, k).Hull(rootOf(a.high, k))
}

func rootOf(x *big.Float, k int) Interval {
	if x.Sign() == 0 {
		return integer(0)
	} else if x.Sign() < 0 {
		return rootOf(up().Neg(x), k).Neg()
	}
	shift := min(precision, 40*precision/k+8) - x.MantExp(nil)/k
	z, _ := new(big.Float).SetMantExp(x, shift*k).Int(nil)
	z = expand.Root(z, k)
	low := down().SetMantExp(down().SetInt(z), -shift)
	return Interval{low, up().SetMantExp(up().SetInt(z.Add(z, big.NewInt(1))), -shift)}
}

// plusMinus returns [−|a|, |a|].
func (a Interval) plusMinus() Interval { return a.Hull(a.Neg()) }

// Pi encloses π, by Machin's formula.
var Pi = sync.OnceValue(func() Interval {
	arccot := func(n int) Interval {
		sum, power := integer(0), integer(1).Div(integer(n))
		for k := 1; power.Exponent() > -precision; k += 2 {
			sum, power = sum.Add(power.Div(integer(k))), power.Div(integer(-n*n))
		}
		return sum.Add(power.plusMinus())
	}
	return integer(16).Mul(arccot(5)).Sub(integer(4).Mul(arccot(239)))
})

// Cos returns the cosine: Taylor's series at the middle, widened by half the length of a.
func (a Interval) Cos() Interval {
	unit := integer(1).plusMinus()
	if !a.Bounded() || a.Exponent() > precision/2 {
		return unit
	}
	turn := Pi().Add(Pi())
	turns, _ := a.Div(turn).Ends(0)
	half := a.Width().Div(integer(2))
	x := Interval{a.low, a.low}.Add(half).Sub(turn.Mul(Number(turns)))
	square, sum, term := x.Mul(x), integer(0), integer(1)
	if square.Exponent() > 8 {
		return unit
	}
	for k := 2; (term.Has(1) || term.Has(-1)) && term.Exponent() > -precision; k += 2 {
		sum, term = sum.Add(term), term.Mul(square).Div(integer(-k*(k-1)))
	}
	return sum.Add(term.plusMinus()).Add(half.plusMinus()).Max(integer(-1)).min(integer(1))
}

// Sin returns the sine.
func (a Interval) Sin() Interval { return a.Sub(Pi().Div(integer(2))).Cos() }
