package conditions

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// signs is a set of signs that a value may have.
type signs uint8

const (
	negative signs = 1 << iota
	zero
	positive
	anySign = negative | zero | positive
)

func only(sign int) signs { return negative << (sign + 1) }

func allowedBy(r system.Relation) (s signs) {
	for sign := -1; sign <= 1; sign++ {
		if r.Holds(sign) {
			s |= only(sign)
		}
	}
	return s
}

func (s signs) negated() signs { return s&zero | s&negative<<2 | s&positive>>2 }

func (s signs) times(t signs) (product signs) {
	if t&positive != 0 {
		product |= s
	}
	if t&negative != 0 {
		product |= s.negated()
	}
	if t&zero != 0 && s != 0 {
		product |= zero
	}
	return product
}

func (s signs) power(exponent int) signs {
	if exponent%2 == 1 {
		return s
	}
	return (s | s.negated()) &^ negative
}

func (s signs) plus(t signs) signs {
	sum := (s | t) &^ zero
	if s&t&zero != 0 || sum == negative|positive {
		sum |= zero
	}
	return sum
}

// condition says that g has one of the signs, which are some but not all.
func (s signs) condition(g *flint.Poly) semialgebraic.Clause {
	switch s {
	case zero:
		return semialgebraic.Condition(g, system.Zero)
	case negative | positive:
		return semialgebraic.Condition(g, system.NonZero)
	case positive:
		return semialgebraic.Condition(g, system.Positive)
	case zero | positive:
		return semialgebraic.Condition(g, system.NonNegative)
	}
	return s.negated().condition(g.Neg())
}
