package rewrite

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// Graph: if equations give some variables as rational functions of the others on S, then S is the graph of those over a
// set in fewer variables. A light effort lets no degree rise. A thorough one is for when the complex dimension has not
// settled the set, and some growth is worth an equation fewer.
var Graph = &rule.Rule{
	Name:      "graph",
	Statement: "solve equations for variables that they determine, and substitute",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: graph,
}

func graph(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	mostDegree := p.S.Degree()
	if p.Effort == rule.Thorough {
		if d, err := rule.ComplexDimension.Of(ctx, p); d < 1 || err != nil {
			return nil, err
		}
		mostDegree = min(max(8, 2*mostDegree), budget.GraphDegree)
	}
	step := linearEquations(p)
	if step == nil {
		step = solveLinearly(p, mostDegree)
	}
	if step == nil && !p.S.Germ && len(p.S.Inequalities) > 0 {
		step = solveByQuotient(p, mostDegree)
	}
	return step, nil
}

// solveLinearly: if an equation f has a constant derivative c ≠ 0 in some direction v, then each line y + t·v meets
// {f = 0} once, at t = −f(y)/c.
func solveLinearly(p *rule.Pass, mostDegree int) *rule.Step {
	S := p.S
	for i, f := range S.Equations {
		for v := range linearDirections(f) {
			rest, moved := S.WithEquations(slices.Delete(slices.Clone(S.Equations), i, i+1)), flint.Linear(v).Support()
			if slices.ContainsFunc(rest.Polynomials(), func(g *flint.Poly) bool {
				if !slices.ContainsFunc(g.Support(), func(j int) bool { return v[j].Sign() != 0 }) {
					return g.Degree() > mostDegree
				}
				degree := substitutedDegree(g, v, f.Degree(), mostDegree)
				return degree > mostDegree || swells(g, moved, f.Len()-1+min(len(moved)-1, 1), degree)
			}) {
				continue
			}
			k := slices.MinFunc(moved, func(j, k int) int { return v[j].CmpAbs(v[k]) })
			φ := graphOver(f, v, k)
			step := rule.Transport(rest.Pull(φ, slices.Delete(slices.Clone(S.Names), k, k+1)), φ, 0).Using(f)
			if len(moved) == 1 {
				return step.Say(0, "solve %s = 0 for %s", p.Show(f), rule.ShowNames(S.Names[k]))
			}
			return step.Say(0, "after a linear change of the variables, solve %s = 0 for %s", p.Show(f), rule.ShowNames(S.Names[k]))
		}
	}
	return nil
}

// graphOver returns the map that moves the hyperplane x_k = 0 along v, onto the zeros of f.
func graphOver(f *flint.Poly, v []*big.Int, k int) flint.Map {
	values := make([]*big.Rat, f.N())
	values[k] = new(big.Rat)
	φ := flint.Fix(values)
	height, c := f.Compose(φ.M, φ.Images), derivativeAlong(f, v).ConstantTerm()
	if c.Sign() < 0 {
		height, c = height.Neg(), c.Neg(c)
	}
	for j, y := range φ.Images {
		if φ.Images[j] = y.Scale(c); v[j].Sign() != 0 {
			φ.Images[j] = φ.Images[j].Sub(height.Scale(v[j]))
		}
	}
	φ.Denominator = c
	return φ
}

// linearDirections yields directions in which the derivative of f is a nonzero constant.
func linearDirections(f *flint.Poly) iter.Seq[[]*big.Int] {
	return func(yield func([]*big.Int) bool) {
		if f.Part(1).IsZero() {
			return
		}
		support := f.Support()
		own := f.Select(support)
		curved := own.Sub(own.Part(1)).Gradient()
		suspects, slopes := entangled(curved), own.LinearPart()
		for _, w := range flint.Relations(rule.Pick(curved, suspects)).Kernel(len(suspects)) {
			slope := new(big.Int)
			for k, j := range suspects {
				slope.Add(slope, new(big.Int).Mul(w[k], slopes[j]))
			}
			if slope.Sign() != 0 {
				v := slices.Repeat([]*big.Int{new(big.Int)}, f.N())
				for k, j := range suspects {
					v[support[j]] = w[k]
				}
				if !yield(v) {
					return
				}
			}
		}
	}
}

func derivativeAlong(f *flint.Poly, v []*big.Int) *flint.Poly {
	sum := flint.Int(f.N(), 0)
	for _, j := range f.Support() {
		if v[j].Sign() != 0 {
			sum = sum.Add(f.Derivative(j).Scale(v[j]))
		}
	}
	return sum
}

// substitutedDegree bounds the degree of g(y + t·v), by Taylor's formula, when t has degree d. It stops past most.
func substitutedDegree(g *flint.Poly, v []*big.Int, d, most int) int {
	degree := g.Degree()
	for k := 0; d > 1 && !g.IsZero() && degree <= most; k++ {
		degree, g = max(degree, g.Degree()+k*d), derivativeAlong(g, v)
	}
	return degree
}

// swells guesses that g would become too long if some variables were replaced by sums of width terms, with a result of
// the given degree.
func swells(g *flint.Poly, variables []int, width, degree int) bool {
	power := 0
	for _, j := range variables {
		power += g.DegreeIn(j)
	}
	power = min(power, g.Degree())
	monomials := func(n, d int) float64 {
		count := 1.0
		for k := 1; k <= min(n, d); k++ {
			count *= float64(max(n, d)+k) / float64(k)
		}
		return count
	}
	terms := min(float64(g.Len())*monomials(max(width-1, 0), power), monomials(g.N()-1, degree))
	// The binomial coefficients have about as many bits as the power.
	return width > 1 && terms*float64(1+power/64) > float64(max(budget.SubstitutedTerms, 50*g.Len()))
}
