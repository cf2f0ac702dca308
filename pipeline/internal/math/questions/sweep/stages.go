package sweep

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// stagesOf orders polynomials so that each stage brings its own variables. The last variable, t, is in no stage.
func stagesOf(F []*flint.Poly) []approximate.Stage {
	t, supports := F[0].N()-1, make([][]int, len(F))
	for i, f := range F {
		supports[i] = slices.DeleteFunc(f.Support(), func(j int) bool { return j == t })
	}
	return slices.DeleteFunc(approximate.Stages(t, supports), func(s approximate.Stage) bool { return len(s.Equations) == 0 })
}

// addCritical adds the zeros of I where the gradients in x of a face have a relation λ. There is an event for each stage
// that can be the last in λ. On each component of one, a generic linear form in that stage's part of λ is 1 at most points,
// and the others are in the closure of these.
func (f *finder) addCritical(ctx context.Context, I solve.Ideal, face []*flint.Poly, k kind) error {
	const smallStage = 3
	var rows []*flint.Poly
	n, stages := f.S.N(), stagesOf(face)
	for _, stage := range stages {
		own := rule.Pick(face, stage.Equations)
		rows = append(rows, own...)
		m := len(rows)
		form := flint.Linear(f.Random("relation", rows).Vector(len(own), random.ModularBits)).Embed(m-len(own), n).Sub(flint.Int(m+n, 1))
		relation := append(slices.DeleteFunc(solve.Lagrange(rows, flint.Int(n, 0))[:f.t], (*flint.Poly).IsZero), form)
		// The minors of the stage follow from the relation, but a basis would find them late.
		if len(stages) > 1 && len(own) <= len(stage.Variables) && len(stage.Variables) <= smallStage {
			var block [][]*flint.Poly
			for _, g := range own {
				block = append(block, rule.Pick(g.Gradient(), stage.Variables))
			}
			relation = append(relation, flint.EmbedAll(flint.Minors(block, nil, 0), m, 0)...)
		}
		if err := f.add(ctx, I.Eliminate(m, relation...), k); err != nil {
			return err
		}
	}
	return nil
}

// values returns a polynomial whose roots include the values of t, the last variable, on the zeros of I.
// It fails with errNoEvents if those are infinitely many.
func (w sweeper) values(ctx context.Context, I solve.Ideal) (*flint.UPoly, error) {
	for _, step := range I.Steps {
		for _, g := range step.Generators {
			if g.Degree() == 0 || slices.Equal(g.Support(), []int{g.N() - 1}) {
				return g.Univariate().Squarefree(), nil
			}
		}
	}
	if F := I.Steps[0].Generators; len(I.Steps) == 1 && len(F) > 0 {
		// The later stages only find their own variables, so the first has all the values, and is smaller.
		core := rule.Pick(F, stagesOf(F)[0].Equations)
		variables := semialgebraic.Clause{Equations: append(core, flint.Var(F[0].N(), F[0].N()-1))}.Support()
		for i, g := range core {
			core[i] = g.Select(variables)
		}
		if values, err := w.valuesOfPower(ctx, core); len(core) == len(F) || !errors.Is(err, errNoEvents) {
			return values, err
		}
	}
	return w.finiteValues(ctx, I)
}

// valuesOfPower solves for t^e, if that is all that occurs of t, as for a length.
func (w sweeper) valuesOfPower(ctx context.Context, F []*flint.Poly) (*flint.UPoly, error) {
	n, power := F[0].N(), new(big.Int)
	for _, f := range F {
		for _, m := range f.Monomials() {
			power.GCD(nil, nil, power, big.NewInt(int64(m.Exponent(n-1))))
		}
	}
	e := max(int(power.Int64()), 1)
	G := make([]*flint.Poly, len(F))
	for i, f := range F {
		terms := f.Terms()
		for _, term := range terms {
			term.Exponents[n-1] /= int32(e)
		}
		G[i] = flint.NewPoly(n, terms)
	}
	values, err := w.finiteValues(ctx, solve.Of(n, G...))
	if err != nil || e == 1 {
		return values, err
	}
	return count.InVariable(values.Coefficients(), 1, 0).Compose(1, []*flint.Poly{flint.Var(1, 0).ToThe(e)}).Univariate().Squarefree(), nil
}

// finiteValues first looks at a generic fiber, which is far cheaper than to find that the values are infinitely many.
func (w sweeper) finiteValues(ctx context.Context, I solve.Ideal) (*flint.UPoly, error) {
	if d, err := w.genericFiber(ctx, I); err != nil {
		return nil, err
	} else if d >= 0 {
		return nil, errNoEvents
	}
	return w.Values(ctx, I, flint.Var(I.N, I.N-1))
}

// genericFiber returns the dimension of the complex zeros of I at a generic value of t.
func (w sweeper) genericFiber(ctx context.Context, I solve.Ideal) (int, error) {
	value := flint.Constant(I.N, w.Random("generic fiber", I).Vector(1, random.ModularBits)[0])
	d, _, err := w.Solver.Measure(ctx, I.Slice(flint.Var(I.N, I.N-1).Sub(value)))
	return d, err
}
