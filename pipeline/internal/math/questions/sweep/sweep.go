// Package sweep gives the dimension of the fibers of a set as a function of one variable t.
//
// It finds finitely many cuts of the t-axis between which that dimension is constant, and then measures one fiber in each
// interval and the fiber at each cut. Three ways to the cuts take turns.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Method finds the dimension of a set.
type Method func(context.Context, semialgebraic.Set) (search.Result, error)

// A Result is a partition that has no needless cut, and the argument for it.
type Result struct {
	cells.Partition
	Proof progress.Proof
	// critical is there if the cuts are critical values.
	critical []criticalSet
}

// Dimension is that of the whole set.
func (r Result) Dimension() int {
	largest := -1
	for k, d := range r.Dimensions {
		if d >= 0 {
			largest = max(largest, d+1-k%2)
		}
	}
	return largest
}

// Along sweeps S along its variable t.
func Along(ctx context.Context, s solve.Solver, S semialgebraic.Set, t int, measure Method) (Result, error) {
	used := append(S.Support(), t)
	slices.Sort(used)
	used = slices.Compact(used)
	free, w := S.N()-len(used), sweeper{s, S.Select(used), slices.Index(used, t)}

	found, err := w.cuts(ctx)
	if err == nil && found.Dimensions == nil {
		err = w.measure(ctx, found, measure)
	}
	if err != nil {
		return Result{}, err
	}
	merged := Result{Proof: found.Proof}
	for k, d := range found.Dimensions {
		if d >= 0 {
			found.Dimensions[k] += free
		}
	}
	merged.Dimensions = found.Dimensions[:1:1]
	for k, cut := range found.Cuts {
		if around := found.Dimensions[2*k : 2*k+3]; slices.Min(around) != slices.Max(around) {
			merged.Cuts, merged.Dimensions = append(merged.Cuts, cut), append(merged.Dimensions, around[1:]...)
		}
	}
	return merged, nil
}

// A sweeper has a set in which every variable but t occurs.
type sweeper struct {
	solve.Solver
	S semialgebraic.Set
	t int
}

// cuts returns the cuts, and their dimensions if those came with them.
func (w sweeper) cuts(ctx context.Context) (*Result, error) {
	entrants := []budget.Entrant[Result]{{Cost: budget.Quick, Run: w.byCells}}
	proper, err := solve.Try(ctx, budget.Properness, w.properness)
	if err != nil {
		return nil, err
	}
	if proper != nil {
		entrants = append(entrants, budget.Entrant[Result]{Cost: budget.Quick, Run: w.byCriticalValues}, budget.Entrant[Result]{Cost: budget.Moderate, Run: w.byLimits})
	}
	found, err := budget.Race(ctx, entrants...)
	if found == nil || err != nil {
		return nil, cmp.Or(err, fmt.Errorf("the values of %s at which the dimension changes could not be found: %w", w.S.Names[w.t], cells.ErrTooLarge))
	}
	if found.Dimensions == nil {
		found.Proof = proper.Then(found.Proof)
	}
	return found, nil
}

// byCells holds for any set, but is quick only in few variables.
func (w sweeper) byCells(ctx context.Context) (*Result, error) {
	P, err := cells.Sweep(ctx, w.Solver, w.S, w.t)
	if errors.Is(err, cells.ErrTooLarge) {
		return nil, nil
	}
	for k, cut := range P.Cuts {
		P.Cuts[k] = minimal(cut)
	}
	return &Result{Partition: P, Proof: progress.Say(0, "a cylindrical covering with %s first gives the dimension of every fiber", w.S.Names[w.t])}, err
}

// measure finds the dimension between the cuts and at them.
func (w sweeper) measure(ctx context.Context, r *Result, method Method) error {
	samples := []*big.Rat{new(big.Rat)}
	if m := len(r.Cuts); m > 0 {
		samples = slices.Concat([]*big.Rat{r.Cuts[0].Beyond(-1)}, solve.Separators(r.Cuts), []*big.Rat{r.Cuts[m-1].Beyond(1)})
	}
	fibers := make([]*search.Result, 2*len(r.Cuts)+1)
	places := make([]solve.Root, len(fibers))
	// The intervals go first, since they tell something of the cuts.
	for done := range fibers {
		k := 2 * done % len(fibers)
		w.Meter.Fiber(0, done+1, len(fibers))
		var err error
		if places[k] = (solve.Root{Low: samples[k/2], High: samples[k/2]}); k%2 == 1 {
			r.Cuts[k/2] = minimal(r.Cuts[k/2])
			if places[k] = r.Cuts[k/2]; r.critical != nil && min(fibers[k-1].Dimension, fibers[k+1].Dimension) < 0 {
				fibers[k], err = w.besideEmpty(ctx, r.critical, places[k])
			}
		}
		if fibers[k] == nil && err == nil {
			fibers[k] = new(search.Result)
			*fibers[k], err = method(ctx, w.fiber(places[k]))
		}
		if err != nil {
			return err
		}
	}
	for k, at := range places {
		value := at.Low.RatString()
		if at.Low.Cmp(at.High) != 0 {
			value = at.Refined(40).Low.FloatString(6) + "…"
		}
		r.Dimensions = append(r.Dimensions, fibers[k].Dimension)
		r.Proof = r.Proof.Then(fibers[k].Proof.Under("the fiber at %s = %s has dimension %d", w.S.Names[w.t], value, fibers[k].Dimension))
	}
	return nil
}

// fiber returns the part of the set above a root.
func (w sweeper) fiber(at solve.Root) semialgebraic.Set {
	if at.Low.Cmp(at.High) != 0 {
		return w.S.And(w.above(at))
	}
	values := make([]*big.Rat, w.S.N())
	values[w.t] = at.Low
	return w.S.Pull(flint.Fix(values), slices.Delete(slices.Clone(w.S.Names), w.t, w.t+1))
}

// above says that t is the root. Its polynomial is irreducible, and has no other root in its interval.
func (w sweeper) above(at solve.Root) semialgebraic.Clause {
	n, t := w.S.N(), flint.Var(w.S.N(), w.t)
	polynomial := flint.Int(n, 0)
	for _, c := range slices.Backward(at.W.Coefficients()) {
		polynomial = polynomial.Mul(t).Add(flint.Constant(n, c))
	}
	C := semialgebraic.Condition(polynomial, system.Zero)
	if at.W.Degree() > 1 {
		C = C.And(semialgebraic.Condition(t.Minus(at.Low), system.Positive)).And(semialgebraic.Condition(t.Minus(at.High).Neg(), system.Positive))
	}
	return C
}

// minimal returns a root with its irreducible polynomial, and exactly if it is rational.
func minimal(root solve.Root) solve.Root {
	if root.Low.Cmp(root.High) == 0 {
		return solve.Root{W: flint.NewUPoly([]*big.Int{new(big.Int).Neg(root.Low.Num()), root.Low.Denom()}), Low: root.Low, High: root.Low}
	}
	factors := root.W.Factors()
	root.W = factors[slices.IndexFunc(factors, func(f *flint.UPoly) bool { return f.SignAt(root.Low)*f.SignAt(root.High) < 0 })]
	if c := root.W.Coefficients(); len(c) == 2 {
		root.Low = new(big.Rat).SetFrac(c[0].Neg(c[0]), c[1])
		root.High = root.Low
	}
	return root
}
