package draft

import (
	"cmp"
	"math/big"
	"slices"

	"realdim/flint"
)

func monomial(n int, m flint.Monomial) *flint.Poly {
	return flint.NewSparse(n, []flint.SparseTerm{{Coefficient: big.NewInt(1), Monomial: m}})
}

func divides(a, b flint.Monomial) bool {
	for _, p := range a {
		for len(b) > 0 && b[0].Variable < p.Variable {
			b = b[1:]
		}
		if len(b) == 0 || b[0].Variable != p.Variable || b[0].Exponent < p.Exponent {
			return false
		}
	}
	return true
}

func lcm(a, b flint.Monomial) flint.Monomial {
	m := slices.Concat(a, b)
	slices.SortFunc(m, func(p, q flint.VarPower) int { return cmp.Or(p.Variable-q.Variable, q.Exponent-p.Exponent) })
	return slices.CompactFunc(m, func(p, q flint.VarPower) bool { return p.Variable == q.Variable })
}

// over returns a/b.
func over(a, b flint.Monomial) (q flint.Monomial) {
	for _, p := range a {
		if p.Exponent -= b.Exponent(p.Variable); p.Exponent > 0 {
			q = append(q, p)
		}
	}
	return q
}

// compare is the order of the ring.
func compare(a, b flint.Monomial) int {
	c := a.Degree() - b.Degree()
	for i := 1; c == 0 && i <= min(len(a), len(b)); i++ {
		p, q := a[len(a)-i], b[len(b)-i]
		c = cmp.Or(q.Variable-p.Variable, q.Exponent-p.Exponent)
	}
	return c
}
