package flint

import (
	"cmp"
	"slices"
)

// Times returns m·u.
func (m Monomial) Times(u Monomial) Monomial { return slices.Concat(m, u).tidy() }

// Divides reports whether m divides u.
func (m Monomial) Divides(u Monomial) bool {
	for _, p := range m {
		for len(u) > 0 && u[0].Variable < p.Variable {
			u = u[1:]
		}
		if len(u) == 0 || u[0].Variable != p.Variable || u[0].Exponent < p.Exponent {
			return false
		}
	}
	return true
}

// Over returns m/u, for a divisor u.
func (m Monomial) Over(u Monomial) (q Monomial) {
	for _, p := range m {
		if p.Exponent -= u.Exponent(p.Variable); p.Exponent > 0 {
			q = append(q, p)
		}
	}
	return q
}

// LCM returns the least common multiple.
func (m Monomial) LCM(u Monomial) Monomial {
	both := slices.Concat(m, u)
	slices.SortFunc(both, func(p, q VarPower) int { return cmp.Or(p.Variable-q.Variable, q.Exponent-p.Exponent) })
	return slices.CompactFunc(both, func(p, q VarPower) bool { return p.Variable == q.Variable })
}
