// Package sweep gives the dimension of the fibers of a set, or their number of points, as a function of one variable t.
//
// It finds finitely many cuts of the t-axis between which the fibers are alike, and then measures one fiber in each
// interval and the fiber at each cut. Several ways to the cuts take turns. docs/internals/sweep.md gives the arguments.
package sweep

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Method finds the dimension of a set.
type Method func(context.Context, semialgebraic.Set) (search.Result, error)

// A Question says what to ask of each fiber.
type Question struct {
	solve.Solver
	Measure Method
	Count   bool
	// Settled, unless it is nil, is told what is known on the way.
	Settled func(context.Context, cells.Partition)
}

// A Result is a partition that has no needless cut, and the argument for it.
type Result struct {
	cells.Partition
	Proof progress.Proof
	// events are there if the cuts are their values.
	events []*event
}

// Fiber measures one set.
func (q Question) Fiber(ctx context.Context, S semialgebraic.Set) (cells.Fiber, progress.Proof, error) {
	found, err := q.Measure(ctx, S)
	switch {
	case err != nil || !q.Count || found.Dimension > 0:
		return cells.Fiber{Dimension: found.Dimension}, found.Proof, err
	case found.Dimension < 0:
		return q.Empty(), found.Proof, nil
	}
	X, err := count.Of(ctx, q.Solver, S, found.Tree, nil)
	if err != nil {
		return cells.Fiber{}, nil, err
	}
	return cells.Finite(X.Count), found.Proof.Then(X.Proof), nil
}

// Empty is the fiber that has no point.
func (q Question) Empty() cells.Fiber { return q.finite(0) }

// finite is a fiber of k points.
func (q Question) finite(k int) cells.Fiber {
	if !q.Count {
		return cells.Fiber{Dimension: min(k, 1) - 1}
	}
	return cells.Finite(big.NewInt(int64(k)))
}

// Along sweeps S along its variable t. It fails with cells.ErrTooLarge if no way finds the cuts.
func (q Question) Along(ctx context.Context, S semialgebraic.Set, t int) (Result, error) {
	used := append(slices.DeleteFunc(S.Support(), func(i int) bool { return i == t }), t)
	free, w := S.N()-len(used), sweeper{Question: q, S: S.Select(used), t: len(used) - 1}
	w.Count = q.Count && free == 0
	whole := func(P cells.Partition) cells.Partition {
		P.Fibers = slices.Clone(P.Fibers)
		for k, fiber := range P.Fibers {
			if fiber.Dimension == -1 {
				P.Fibers[k] = q.Empty()
			} else if fiber.Dimension >= 0 {
				P.Fibers[k].Dimension += free
			}
		}
		return minimal(P.Merged())
	}
	if w.Settled = func(context.Context, cells.Partition) {}; q.Settled != nil {
		w.Settled = func(ctx context.Context, P cells.Partition) { q.Settled(ctx, whole(P)) }
	}
	found, err := w.cuts(ctx)
	if err == nil && found.Fibers == nil {
		err = w.measure(ctx, found)
	}
	if err != nil {
		return Result{}, err
	}
	return Result{Partition: whole(found.Partition), Proof: found.Proof}, nil
}

// A sweeper has a set whose last variable is t. The others, x, all occur.
type sweeper struct {
	Question
	S semialgebraic.Set
	t int
	// proper is the proof, if there is one, that the fibers stay bounded while t does.
	proper progress.Proof
}

// cuts returns the cuts, and their fibers if those came with them.
func (w *sweeper) cuts(ctx context.Context) (found *Result, err error) {
	if w.proper, err = solve.Try(ctx, budget.Properness, w.properness); err != nil {
		return nil, err
	}
	entrants := []budget.Entrant[Result]{{Cost: budget.Quick, Run: w.byCells}, {Cost: budget.Quick, Run: w.byEvents}}
	if w.S.N() > budget.CellsFew {
		entrants[0].Cost = budget.Costly
	}
	if w.proper != nil && !w.Count {
		entrants = append(entrants, budget.Entrant[Result]{Cost: budget.Costly, Run: w.byLimits})
	}
	if found, err = budget.Race(ctx, entrants...); found == nil && err == nil {
		err = cells.ErrTooLarge
	}
	return found, err
}

// byCells holds for any set, but is quick only in few variables.
func (w sweeper) byCells(ctx context.Context) (*Result, error) {
	r, err := ByCells(ctx, w.Question, logic.Of(w.S), w.t)
	if errors.Is(err, cells.ErrTooLarge) {
		return nil, nil
	}
	return &r, err
}

// ByCells sweeps a set that may have quantifiers.
func ByCells(ctx context.Context, q Question, S logic.Set, t int) (Result, error) {
	var settled func(context.Context, cells.Partition)
	if q.Settled != nil {
		settled = func(ctx context.Context, P cells.Partition) { q.Settled(ctx, minimal(P)) }
	}
	S, parameters, err := reduced(ctx, S, []int{t})
	if err != nil {
		return Result{}, err
	}
	P, err := cells.Sweep(ctx, q.Solver, S, parameters[0], q.Count, settled)
	return Result{Partition: minimal(P), Proof: progress.Say(0, "a cylindrical covering with %s first gives every fiber", S.Names[parameters[0]])}, err
}

// minimal gives each cut that is rational its exact value, and the polynomial of that.
func minimal(P cells.Partition) cells.Partition {
	P.Cuts = slices.Clone(P.Cuts)
	for k, cut := range P.Cuts {
		if cut.Low.Cmp(cut.High) == 0 || cut.W.Degree() == 1 {
			P.Cuts[k] = among(cut, []*flint.UPoly{cut.W})
		}
	}
	return P
}

// among returns a root with the one of some irreducible polynomials that has it, and exactly if it is rational.
func among(root solve.Root, factors []*flint.UPoly) solve.Root {
	if root.Low.Cmp(root.High) != 0 {
		root.W = factors[slices.IndexFunc(factors, func(f *flint.UPoly) bool { return f.SignAt(root.Low)*f.SignAt(root.High) < 0 })]
		c := root.W.Coefficients()
		if len(c) > 2 {
			return root
		}
		root.Low = new(big.Rat).SetFrac(c[0].Neg(c[0]), c[1])
	}
	return solve.Root{W: flint.NewUPoly([]*big.Int{new(big.Int).Neg(root.Low.Num()), root.Low.Denom()}), Low: root.Low, High: root.Low}
}
