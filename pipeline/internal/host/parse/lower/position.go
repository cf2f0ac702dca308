package lower

import (
	"math/big"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/source"
)

// A position is the angle π·turns + radians. It is exact if it has no radians. As π is irrational, two positions are
// equal only if both of their parts are.
type position struct{ turns, radians *big.Rat }

func exactly(turns *big.Rat) *position { return &position{turns, new(big.Rat)} }

// piTimes returns pπ/q.
func piTimes(p, q int) *position { return exactly(ratio(p, q)) }

func (t *position) isExact() bool { return t.radians.Sign() == 0 }

func (t *position) plus(u *position) *position {
	return &position{plus(t.turns, u.turns), plus(t.radians, u.radians)}
}

func (t *position) minus(u *position) *position { return t.plus(u.times(ratio(-1, 1))) }

func (t *position) times(r *big.Rat) *position {
	return &position{times(t.turns, r), times(t.radians, r)}
}

// complement turns the argument of a sine into that of the equal cosine.
func (t *position) complement() *position { return piTimes(1, 2).minus(t) }

func (t *position) enclosure() enclose.Interval {
	return enclose.Pi().Mul(enclose.Number(t.turns)).Add(enclose.Number(t.radians))
}

// tooClose refuses positions that their enclosures do not tell apart.
const tooClose = source.Refusal("an angle in radians is too large, or too close to a multiple of pi to tell on which side it is")

// Sign returns that of the angle.
func (t *position) Sign() int {
	if t.turns.Sign()*t.radians.Sign() >= 0 {
		return plus(t.turns, t.radians).Sign()
	}
	switch v := t.enclosure(); {
	case v.Has(0):
		panic(tooClose)
	case v.Has(1):
		return 1
	}
	return -1
}

// Cmp compares two angles.
func (t *position) Cmp(u *position) int { return t.minus(u).Sign() }

// ends encloses the angle in units of π. Both are its turns if it is exact.
func (t *position) ends() (low, high *big.Rat) {
	if t.isExact() {
		return t.turns, t.turns
	}
	v := enclose.Number(t.radians).Div(enclose.Pi())
	if !v.Bounded() || v.Exponent() > 64 {
		panic(tooClose)
	}
	low, high = v.Ends(240)
	return plus(t.turns, low), plus(t.turns, high)
}

// reduced returns the angle modulo 2π, in [0, 2π).
func (t *position) reduced() *position {
	low, _ := t.ends()
	r := t.plus(exactly(minus(reduced(low), low)))
	if r.Cmp(piTimes(2, 1)) >= 0 {
		return r.minus(piTimes(2, 1))
	}
	return r
}

// division returns the q of a position pπ/q, whose cosine is rational if that is at most 3. It is unending for a position
// that is not exact, or too fine for its cosine to be written exactly.
func (t *position) division() int {
	if !t.isExact() || t.turns.Denom().Cmp(big.NewInt(source.MaxDivision)) > 0 {
		return unending
	}
	return int(t.turns.Denom().Int64())
}

const unending = 1 << 20
