// Package field has the kinds of number in which a mechanism is computed, and sparse elimination over each.
// Floats guide, rationals define the exact model, and its ranks are taken modulo a prime.
package field

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// A Ring has values that never change. The zero value is 0.
type Ring[T any] interface {
	Add(T) T
	Mul(T) T
	Neg() T
}

// A Field is a ring in which a value of positive Weight has an inverse. A heavy value makes a good pivot.
type Field[T any] interface {
	Ring[T]
	Inv() T
	Weight() float64
}

// A Real is a float.
type Real float64

func (a Real) Add(b Real) Real { return a + b }
func (a Real) Mul(b Real) Real { return a * b }
func (a Real) Neg() Real       { return -a }
func (a Real) Inv() Real       { return 1 / a }
func (a Real) Weight() float64 { return math.Abs(float64(a)) }

// A Rational is exact.
type Rational struct{ r *big.Rat } // nil for 0

// Exactly takes r, which must not change afterwards.
func Exactly(r *big.Rat) Rational {
	if r.Sign() == 0 {
		return Rational{}
	}
	return Rational{r}
}

// Whole returns n.
func Whole(n int) Rational { return Exactly(big.NewRat(int64(n), 1)) }

// Round returns the finite x to so many decimal places.
func Round(x float64, places int) Rational {
	r, _ := new(big.Rat).SetString(new(big.Rat).SetFloat64(x).FloatString(places))
	return Exactly(r)
}

// Simple returns a fraction within the distance of x whose denominator is at most largest, if there is one.
func Simple(x, distance float64, largest int) (Rational, bool) {
	for q := 1.0; q <= float64(largest) && math.Abs(x) < 1e12; q++ {
		if p := math.Round(x * q); math.Abs(p/q-x) <= distance {
			return Exactly(big.NewRat(int64(p), int64(q))), true
		}
	}
	return Rational{}, false
}

// Rat returns the value, which the caller must not change.
func (a Rational) Rat() *big.Rat {
	if a.r == nil {
		return new(big.Rat)
	}
	return a.r
}

func (a Rational) Add(b Rational) Rational {
	switch {
	case a.r == nil:
		return b
	case b.r == nil:
		return a
	}
	return Exactly(new(big.Rat).Add(a.r, b.r))
}

func (a Rational) Mul(b Rational) Rational {
	if a.r == nil || b.r == nil {
		return Rational{}
	}
	return Rational{new(big.Rat).Mul(a.r, b.r)}
}

func (a Rational) Neg() Rational { return Exactly(new(big.Rat).Neg(a.Rat())) }
func (a Rational) Inv() Rational { return Rational{new(big.Rat).Inv(a.r)} }

func (a Rational) Weight() float64 { return float64(a.Rat().Sign() & 1) }

// Equal reports whether a = b.
func (a Rational) Equal(b Rational) bool { return a.Rat().Cmp(b.Rat()) == 0 }

// Real returns the nearest float.
func (a Rational) Real() Real {
	x, _ := a.Rat().Float64()
	return Real(x)
}

// A Prime has 62 bits.
type Prime uint64

// RandomPrime draws one.
func RandomPrime(random *rand.Rand) Prime {
	for {
		if p := random.Uint64()>>2 | 1<<61 | 1; new(big.Int).SetUint64(p).ProbablyPrime(0) { // exact below 2^64
			return Prime(p)
		}
	}
}

// Whole returns n modulo p.
func (p Prime) Whole(n int) Residue {
	if n < 0 {
		return p.Whole(-n).Neg()
	}
	return Residue{uint64(n) % uint64(p), uint64(p)}
}

// Random returns a uniform residue.
func (p Prime) Random(random *rand.Rand) Residue {
	return Residue{random.Uint64N(uint64(p)), uint64(p)}
}

// Of returns a modulo p, which must not divide its denominator.
func (p Prime) Of(a Rational) Residue {
	of := func(n *big.Int) Residue {
		return Residue{new(big.Int).Mod(n, new(big.Int).SetUint64(uint64(p))).Uint64(), uint64(p)}
	}
	if a.r == nil {
		return Residue{}
	}
	return of(a.r.Num()).Mul(of(a.r.Denom()).Inv())
}

// A Residue is a number modulo a prime. Only 0 need not know the prime.
type Residue struct{ value, p uint64 }

func (a Residue) Add(b Residue) Residue {
	sum := Residue{a.value + b.value, a.p | b.p}
	if sum.value >= sum.p {
		sum.value -= sum.p
	}
	return sum
}

func (a Residue) Mul(b Residue) Residue {
	if a.value == 0 || b.value == 0 {
		return Residue{}
	}
	high, low := bits.Mul64(a.value, b.value)
	_, value := bits.Div64(high, low, a.p)
	return Residue{value, a.p}
}

func (a Residue) Neg() Residue {
	if a.value == 0 {
		return a
	}
	return Residue{a.p - a.value, a.p}
}

// Inv is by Fermat's little theorem.
func (a Residue) Inv() Residue {
	inverse := a
	for e, square := a.p-3, a; e > 0; e, square = e/2, square.Mul(square) {
		if e%2 == 1 {
			inverse = inverse.Mul(square)
		}
	}
	return inverse
}

func (a Residue) Weight() float64 { return float64(min(a.value, 1)) }
