package semialgebraic

import "realdim/flint"

// Cleared returns a^e·g at x = −b/a, where x is the variable v, and e ≥ 1 the degree of g in it.
func Cleared(g *flint.Poly, v int, a, b *flint.Poly) *flint.Poly {
	e := g.DegreeIn(v)
	sum, power := g.Coefficient(v, e), flint.Int(g.N(), 1)
	for k := e - 1; k >= 0; k-- {
		power = power.Mul(a)
		sum = g.Coefficient(v, k).Mul(power).Sub(sum.Mul(b))
	}
	return sum
}
