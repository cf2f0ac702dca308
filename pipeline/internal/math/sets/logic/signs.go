package logic

import "realdim/pipeline/internal/wire/system"

// Signs is a set of signs.
type Signs uint8

// The signs, and some sets of them.
const (
	Negative Signs = 1 << iota
	Zero
	Positive

	NonZero = Negative | Positive
	Any     = NonZero | Zero
)

var signsOfRelation = [...]Signs{system.Zero: Zero, system.NonNegative: Zero | Positive, system.Positive: Positive, system.NonZero: NonZero}

func signOf(sign int) Signs { return 1 << (sign + 1) }

// times returns the signs that a product can have.
func (s Signs) times(t Signs) (product Signs) {
	for a := -1; a <= 1; a++ {
		for b := -1; b <= 1; b++ {
			if s&signOf(a) != 0 && t&signOf(b) != 0 {
				product |= signOf(a * b)
			}
		}
	}
	return product
}

// power returns the signs that a positive power can have.
func (s Signs) power(k int) Signs {
	if k%2 == 0 && s&Negative != 0 {
		return s&Zero | Positive
	}
	return s
}

// plus returns the signs that a sum can have.
func (s Signs) plus(t Signs) Signs {
	if s.times(t)&Negative != 0 {
		return Any
	}
	return (s|t)&NonZero | s&t&Zero
}

// isOrder reports whether the set tells the two nonzero signs apart.
func (s Signs) isOrder() bool { return s != s.times(Negative) }
