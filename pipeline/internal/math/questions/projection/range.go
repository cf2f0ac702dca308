package projection

import (
	"cmp"
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Range returns a set in one free variable as a partition of its axis, whose fibers have the dimension 0 where they are
// not empty.
func Range(ctx context.Context, s solve.Solver, S logic.Set) (sweep.Result, error) {
	S, err := S.Simplified(ctx)
	if err != nil {
		return sweep.Result{}, err
	}
	S = S.Onto([]int{0})
	q := sweep.Question{Solver: s, Measure: func(ctx context.Context, fiber semialgebraic.Set) (search.Result, error) {
		return Inhabited(ctx, s, fiber, nil)
	}}
	ways := []func(context.Context) (sweep.Result, error){
		func(ctx context.Context) (sweep.Result, error) { return sweep.ByCells(ctx, q, S, 0) },
		func(ctx context.Context) (sweep.Result, error) {
			T, err := S.Eliminated(ctx)
			if err != nil || T.Equal(S.Formula) {
				return sweep.Result{}, err
			}
			return sweep.ByCells(ctx, q, T, 0)
		},
	}
	if M, exact := S.Matrix(); exact {
		ways = append(ways,
			func(ctx context.Context) (sweep.Result, error) { return fewValues(ctx, s, M) },
			func(ctx context.Context) (sweep.Result, error) { return q.Along(ctx, M, 0) })
	}
	var entrants []budget.Entrant[sweep.Result]
	for _, way := range ways {
		entrants = append(entrants, budget.Entrant[sweep.Result]{Cost: budget.Quick, Run: func(ctx context.Context) (*sweep.Result, error) {
			found, err := way(ctx)
			if IsLimit(err) || err == nil && found.Fibers == nil {
				return nil, nil
			}
			return &found, err
		}})
	}
	found, err := budget.Race(ctx, entrants...)
	if found == nil || err != nil {
		return sweep.Result{}, cmp.Or(err, cells.ErrTooLarge)
	}
	for k, fiber := range found.Fibers {
		found.Fibers[k].Dimension = min(fiber.Dimension, 0)
	}
	return sweep.Result{Partition: found.Merged(), Proof: found.Proof}, nil
}

// Inhabited is a method that gives 0 for any set that is not empty.
func Inhabited(ctx context.Context, s solve.Solver, S semialgebraic.Set, _ search.Report) (search.Result, error) {
	found, err := search.Point(ctx, s, S)
	found.Dimension = min(found.Dimension, 0)
	return found, err
}

// fewValues takes a polynomial for the value of the first variable at a point of M, then one for a point at which that
// does not vanish, and so on. If that soon ends, it tries their roots. Otherwise it has no result.
func fewValues(ctx context.Context, s solve.Solver, M semialgebraic.Set) (result sweep.Result, _ error) {
	x, rest := flint.Var(M.N(), 0), M
	var values []*flint.Algebraic
	for count := 0; ; count++ {
		found, err := search.Point(ctx, s, rest)
		if err != nil || count == mostPoints && found.Dimension >= 0 {
			return sweep.Result{}, err
		} else if found.Dimension < 0 {
			result.Proof = result.Proof.Then(found.Proof.Under("%s has no other value", M.Names[0]))
			break
		}
		moves := image{newBounds(s, 1, func(int, int, progress.Chance) {}), M, 1, true}
		if err := moves.use(ctx, found, spot.tangent); err != nil || moves.closed() {
			return sweep.Result{}, err
		}
		m, err := guessMinimal(ctx, found.Point, M, 0)
		if err != nil || m == nil {
			return sweep.Result{}, err
		}
		for _, conjugate := range m.Univariate().AlgebraicRoots() {
			there, err := search.Point(ctx, s, M.Adjoin(m).And(isolating(x, conjugate)))
			if err != nil {
				return sweep.Result{}, err
			}
			verb := "takes"
			if there.Dimension >= 0 {
				values = append(values, conjugate)
			} else {
				verb = "does not take"
			}
			near, _, _ := conjugate.Ball(64).Bounds()
			result.Proof = result.Proof.Then(there.Proof.Under("%s %s a value near %s", M.Names[0], verb, near.FloatString(6)))
		}
		rest = rest.And(semialgebraic.Condition(m, system.NonZero))
	}
	slices.SortFunc(values, (*flint.Algebraic).Cmp)
	result.Fibers = []cells.Fiber{{Dimension: -1}}
	for _, value := range slices.CompactFunc(values, (*flint.Algebraic).Equal) {
		result.Cuts, result.Fibers = append(result.Cuts, rootOf(value)), append(result.Fibers, cells.Fiber{}, cells.Fiber{Dimension: -1})
	}
	return result, nil
}
