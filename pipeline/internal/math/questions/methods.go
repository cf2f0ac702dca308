package questions

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

// A solution finds the dimension of a set, and reports bounds on the way.
type solution func(ctx context.Context, s solve.Solver, S semialgebraic.Set, report search.Report) (search.Result, error)

// methods each take whole sets and germs.
var methods = map[string]solution{
	job.Auto:     search.Dimension,
	job.Fibers:   paper{fibers.Dimension, progress.RandomPrimes | progress.GenericChoices}.dimension,
	job.LasVegas: paper{fibers.LasVegas, progress.RandomPrimes}.dimension,
}

// A paper is one of the paper's recursions, with all that its bounds may rest on.
type paper struct {
	recursion func(context.Context, solve.Solver, fibers.Problem) (fibers.Result, error)
	chance    progress.Chance
}

// dimension writes S as a union of algebraic sets, for the recursion.
func (m paper) dimension(ctx context.Context, s solve.Solver, S semialgebraic.Set, report search.Report) (search.Result, error) {
	switch {
	case len(S.Choices) > 0:
		return m.union(ctx, s, S, report)
	case S.Germ:
		return m.local(ctx, s, S, report)
	}
	V := S.Compact()
	result, err := m.recursion(ctx, s, fibers.Problem{
		N: V.N(), F: V.Equations, Floor: -1, Ceiling: S.N(), Report: func(lower, upper int) { report(lower, upper, m.chance) },
	})
	return search.Result{Dimension: result.Dimension, Proof: result.Proof}, err
}

// union takes the alternatives of the first choice in turn, until one fills the space.
func (m paper) union(ctx context.Context, s solve.Solver, S semialgebraic.Set, report search.Report) (search.Result, error) {
	rest := S.Where(semialgebraic.Clause{Equations: S.Equations, Inequalities: S.Inequalities, Choices: S.Choices[1:]})
	best := search.Result{Dimension: -1}
	for k, alternative := range S.Choices[0] {
		part, err := m.dimension(ctx, s, rest.And(alternative), func(lower, _ int, chance progress.Chance) { report(lower, S.N(), chance) })
		if err != nil {
			return best, err
		}
		best.Proof = best.Proof.Then(part.Proof.Under("alternative %d has dimension %d", k+1, part.Dimension))
		if best.Dimension = max(best.Dimension, part.Dimension); best.Dimension == S.N() {
			break
		}
	}
	return best, nil
}

// local measures a germ on a small sphere. An inequality that is not zero at the origin holds near it or fails there,
// and a weak one that is becomes g = u². The recursion has no form for a strict one, so the default method takes that.
func (m paper) local(ctx context.Context, s solve.Solver, S semialgebraic.Set, report search.Report) (search.Result, error) {
	for g, relation := range S.Atoms() {
		if sign := g.ConstantTerm().Sign(); sign != 0 && !relation.Holds(sign) {
			return search.Result{Dimension: -1, Proof: progress.Say(0, "a constraint fails near the point")}, nil
		}
	}
	S = S.WithInequalities(slices.DeleteFunc(slices.Clone(S.Inequalities), func(c semialgebraic.Inequality) bool { return c.G.ConstantTerm().Sign() != 0 }))
	if slices.ContainsFunc(S.Inequalities, semialgebraic.Inequality.Strict) {
		return search.Dimension(ctx, s, S, report)
	}
	V := S.Algebraic(false)
	n, jacobian := V.N(), flint.Matrix{}
	for _, f := range V.Equations {
		jacobian = append(jacobian, f.LinearPart())
	}
	if r := jacobian.Rank(); r == len(V.Equations) || r == n {
		return search.Result{Dimension: n - r, Proof: progress.Say(0, "the Jacobian has full rank at the point, so the dimension there is %d", n-r)}, nil
	}
	sphere, err := fibers.SmallSphere(ctx, s, fibers.Problem{N: n, F: V.Equations}, m.chance&progress.GenericChoices == 0)
	if err != nil {
		return search.Result{}, err
	}
	onSphere := semialgebraic.Set{Names: V.Names}.Zeros(sphere).Adjoin(V.Equations...)
	section, err := m.dimension(ctx, s, onSphere, func(lower, upper int, chance progress.Chance) { report(lower+1, upper+1, chance) })
	proof := progress.Say(m.chance, "take a sphere around the point, below every limit critical value of the distance")
	return search.Result{
		Dimension: section.Dimension + 1,
		Proof:     proof.Then(section.Proof.Under("its section has dimension %d, to which the radius adds 1", section.Dimension)),
	}, err
}
