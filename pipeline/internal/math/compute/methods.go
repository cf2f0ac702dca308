package compute

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/bounds"
	"realdim/pipeline/internal/math/fibers"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/job"
)

// A solution finds the dimension of a set, and reports bounds on the way.
type solution func(ctx context.Context, s solve.Solver, S semialgebraic.Set, report func(lower, upper int)) (bounds.Result, error)

// A method finds the dimension of a set, and the local dimension of an algebraic set at the origin.
type method struct {
	global, local solution
	// chance is all that a bound on the way may rest on.
	chance progress.Chance
}

var methods = map[string]method{
	job.Auto:     {bounds.Dimension, bounds.LocalDimension, progress.RandomPrimes | progress.GenericChoices},
	job.Fibers:   byRecursion(fibers.Dimension, progress.RandomPrimes|progress.GenericChoices),
	job.LasVegas: byRecursion(fibers.LasVegas, progress.RandomPrimes),
}

func byRecursion(recursion func(context.Context, solve.Solver, fibers.Problem) (fibers.Result, error), chance progress.Chance) method {
	global := func(ctx context.Context, s solve.Solver, S semialgebraic.Set, report func(lower, upper int)) (bounds.Result, error) {
		V := S.Compact()
		result, err := recursion(ctx, s, fibers.Problem{N: len(V.Names), F: V.Equations, Floor: -1, Ceiling: len(S.Names), Report: report})
		return bounds.Result{Dimension: result.Dimension, Proof: result.Proof}, err
	}
	local := func(ctx context.Context, s solve.Solver, V semialgebraic.Set, report func(lower, upper int)) (bounds.Result, error) {
		n, jacobian := len(V.Names), flint.Matrix{}
		for _, f := range V.Equations {
			jacobian = append(jacobian, f.LinearPart())
		}
		if r := jacobian.Rank(); r == len(V.Equations) || r == n {
			return bounds.Result{Dimension: n - r, Proof: progress.Say(0, "the Jacobian has full rank at the point, so the dimension there is %d", n-r)}, nil
		}
		sphere, err := fibers.SmallSphere(ctx, s, fibers.Problem{N: n, F: V.Equations}, chance&progress.GenericChoices == 0)
		if err != nil {
			return bounds.Result{}, err
		}
		V.Equations = slices.Concat([]*flint.Poly{sphere}, V.Equations)
		section, err := global(ctx, s, V, func(lower, upper int) { report(lower+1, upper+1) })
		proof := progress.Say(chance, "take a sphere around the point, below every limit critical value of the distance")
		return bounds.Result{
			Dimension: section.Dimension + 1,
			Proof:     proof.Then(section.Proof.Under("its section has dimension %d, to which the radius adds 1", section.Dimension)),
		}, err
	}
	return method{global, local, chance}
}
