package piecewise

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// fewExplicit is the number of such equations up to which they are as well solved one at a time.
const fewExplicit = 16

// Explicit: equations x_i = p_i(y), in which no p_i has any of the x, make S the graph of a map over a set in y. So the
// roots y_i = √x_i cost one substitution in all. It takes only an x_i that is a term of its own wherever it occurs, and
// only a short p_i unless x_i occurs nowhere else. So no degree rises, and nothing swells.
var Explicit = &rule.Rule{
	Name:       "explicit",
	Statement:  "substitute at once for many variables that equations give explicitly",
	Scope:      rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool { return len(S.Equations) > fewExplicit },
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		S, n := p.S, p.S.N()
		uses, entangled := make([]int, n), make([]bool, n)
		for f := range S.Atoms() {
			for _, x := range f.Monomials() {
				for _, power := range x {
					uses[power.Variable]++
					entangled[power.Variable] = entangled[power.Variable] || x.Degree() > 1
				}
			}
		}
		// A variable is touched once a chosen equation has it, and solved if that gives it.
		equationOf, touched, count := make([]*flint.Poly, n), make([]bool, n), 0
		var chosen, others []*flint.Poly
		for _, f := range S.Equations {
			const short = 3
			support := f.Support()
			k := slices.IndexFunc(support, func(i int) bool { return !entangled[i] && !touched[i] && (uses[i] == 1 || f.Len() <= short) })
			if k < 0 || f.Degree() < 2 || slices.ContainsFunc(support, func(i int) bool { return equationOf[i] != nil }) {
				others = append(others, f)
				continue
			}
			for _, i := range support {
				touched[i] = true
			}
			equationOf[support[k]], chosen, count = f, append(chosen, f), count+1
		}
		if count <= fewExplicit {
			return nil, nil
		}
		φ, names := graphOf(equationOf, S.Names)
		return rule.Transport(S.WithEquations(others).Pull(φ, names), φ, 0).Using(chosen...).
			Say(0, "solve %d equations such as %s = 0, each for a variable of its own", count, p.Show(chosen[0])), nil
	},
}

// graphOf returns the map from the variables that have no equation, and their names. Each equation is a·x + b, for a
// constant a and a b in those variables.
func graphOf(equationOf []*flint.Poly, all []string) (φ flint.Map, names []string) {
	var kept []int
	φ.Denominator = big.NewInt(1)
	for i, f := range equationOf {
		if f == nil {
			kept, names = append(kept, i), append(names, all[i])
			continue
		}
		a := new(big.Int).Abs(f.Derivative(i).ConstantTerm())
		φ.Denominator.Mul(φ.Denominator, a.Quo(a, new(big.Int).GCD(nil, nil, a, φ.Denominator)))
	}
	φ.M = len(kept)
	for i, f := range equationOf {
		if f == nil {
			j, _ := slices.BinarySearch(kept, i)
			φ.Images = append(φ.Images, flint.Var(φ.M, j).Scale(φ.Denominator))
		} else {
			φ.Images = append(φ.Images, f.Coefficient(i, 0).Select(kept).Neg().Scale(new(big.Int).Quo(φ.Denominator, f.Derivative(i).ConstantTerm())))
		}
	}
	return φ, names
}
