package semialgebraic

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// Algebraic returns a set with no inequality that projects onto S with finite fibers, and so has its dimension.
// With a new last variable u, g ≥ 0 becomes g = u², g > 0 becomes g·u² = 1, and g ≠ 0 becomes g·u = 1.
// S has no choice. If it is a germ, its inequalities are weak and vanish at the origin.
//
// With solvable, a linear g > 0 becomes g = u² and u ≠ 0, so that it can be solved for one of its variables.
func (S Set) Algebraic(solvable bool) Set {
	if len(S.Choices) > 0 {
		panic("semialgebraic: a choice has no slack variable")
	}
	added := len(S.Inequalities)
	twice := func(c Inequality) bool { return solvable && c.Relation == system.Positive && c.G.Degree() == 1 }
	for _, c := range S.Inequalities {
		if twice(c) {
			added++
		}
	}
	T := S.Extended(added)
	F, todo, one := T.Equations, T.Inequalities, flint.Int(T.N(), 1)
	for k := 0; k < len(todo); k++ {
		g, u := todo[k].G, flint.Var(T.N(), S.N()+k)
		switch c := todo[k]; {
		case c.Relation == system.NonZero:
			g = g.Mul(u).Sub(one)
		case c.Relation == system.NonNegative:
			g = g.Sub(u.Mul(u))
		case twice(c):
			g, todo = g.Sub(u.Mul(u)), append(todo, Inequality{u, system.NonZero})
		default:
			g = g.Mul(u).Mul(u).Sub(one)
		}
		F = append(F, g)
	}
	return T.Zeros(F...)
}

// Compact returns an algebraic set of the dimension of S, with fewer variables than Algebraic and no map back to S.
// A linear inequality is solved for one of its variables x_k, whose place u takes.
func (S Set) Compact() Set {
	i := slices.IndexFunc(S.Inequalities, func(c Inequality) bool { return c.G.Degree() == 1 && c.Relation != system.NonZero })
	if i < 0 {
		return S.Algebraic(false)
	}
	n, c := len(S.Names), S.Inequalities[i]
	k := c.G.Support()[0]
	u, slope := flint.Var(n, k), c.G.LinearPart()[k]
	φ := flint.Map{M: n, Denominator: new(big.Int).Abs(slope)}
	for _, x := range flint.Vars(n) {
		φ.Images = append(φ.Images, x.Scale(φ.Denominator))
	}
	φ.Images[k] = u.Mul(u).Sub(c.G.Coefficient(k, 0)).Scale(big.NewInt(int64(slope.Sign())))
	T := S.Pull(φ, S.Names)
	if T.Inequalities[i] = (Inequality{u, system.NonZero}); c.Relation == system.NonNegative {
		T.Inequalities = slices.Delete(T.Inequalities, i, i+1)
	}
	return T.Compact()
}
