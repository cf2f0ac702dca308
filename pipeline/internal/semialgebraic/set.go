// Package semialgebraic holds a system with inequalities in FLINT's types, and rewrites it as equations.
package semialgebraic

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/system"
)

// An Inequality compares G with zero.
type Inequality struct {
	G        *flint.Poly
	Relation system.Relation
}

// A Set is the set of real points, in the named variables, that satisfy the equations and the inequalities.
type Set struct {
	Names        []string
	Equations    []*flint.Poly
	Inequalities []Inequality
}

// Polynomial converts plain data in n variables.
func Polynomial(n int, f system.Polynomial) *flint.Poly {
	terms := make([]flint.Term, len(f))
	for t, term := range f {
		terms[t] = flint.Term{Coefficient: term.Coefficient, Exponents: make([]int32, n)}
		for i, e := range term.Exponents {
			terms[t].Exponents[i] = int32(e)
		}
	}
	return flint.NewPoly(n, terms).Primitive()
}

// Of converts a system.
func Of(sys system.System) Set {
	S := Set{Names: sys.Variables}
	for _, c := range sys.Constraints {
		if f := Polynomial(len(S.Names), c.Polynomial); c.Relation == system.Zero {
			S.Equations = append(S.Equations, f)
		} else {
			S.Inequalities = append(S.Inequalities, Inequality{f, c.Relation})
		}
	}
	return S
}

// Pull returns the preimage of S, in the named variables.
func (S Set) Pull(φ flint.Map, names []string) Set {
	T := Set{Names: names, Equations: φ.PullAll(S.Equations)}
	for _, c := range S.Inequalities {
		T.Inequalities = append(T.Inequalities, Inequality{φ.Pull(c.G), c.Relation})
	}
	return T
}

// Algebraic returns a set with no inequality that projects onto S with finite fibers, and so has its dimension.
// With a new last variable u, g ≥ 0 becomes g = u², g > 0 becomes g·u² = 1, and g ≠ 0 becomes g·u = 1.
//
// With solvable, a linear g > 0 becomes g = u² and u ≠ 0, so that it can be solved for one of its variables.
func (S Set) Algebraic(solvable bool) Set {
	T, todo := Set{Names: slices.Clone(S.Names), Equations: slices.Clone(S.Equations)}, slices.Clone(S.Inequalities)
	for k := 0; k < len(todo); k++ {
		n := len(T.Names) + 1
		g, u, one := todo[k].G.Embed(0, n-todo[k].G.N()), flint.Var(n, n-1), flint.Int(n, 1)
		switch relation := todo[k].Relation; {
		case relation == system.NonZero:
			g = g.Mul(u).Sub(one)
		case relation == system.NonNegative:
			g = g.Sub(u.Mul(u))
		case solvable && g.Degree() == 1:
			g, todo = g.Sub(u.Mul(u)), append(todo, Inequality{u, system.NonZero})
		default:
			g = g.Mul(u).Mul(u).Sub(one)
		}
		T.Names, T.Equations = append(T.Names, Slack), append(flint.EmbedAll(T.Equations, 0, 1), g)
	}
	return T
}

// Slack is the name of every added variable. No input can use it, and no output shows it.
const Slack = ""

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
