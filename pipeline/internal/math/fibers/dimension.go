package fibers

import (
	"context"
	"math/big"

	"realdim/pipeline/internal/math/sign"
	"realdim/pipeline/internal/math/solve"
)

// Dimension returns the dimension of a real algebraic set, by Algorithms 3 and 4.
//
// Any h gives a lower bound; only a generic one is sure to attain the dimension. Small choices are far cheaper, so they
// go first, and generic ones follow unless the upper bound has been met.
func Dimension(ctx context.Context, s solve.Solver, p Problem) (Result, error) {
	r := newRecursion(s, p.Report)
	V, proof, err := r.prepare(ctx, p, sign.Complete)
	if err != nil {
		return Result{}, err
	}
	open := false
	result, err := r.begin(ctx, V, p.Floor, p.Ceiling, func(f fibration, _, _ []*big.Int, best *Result, upper int) error {
		err := r.overFibers(ctx, f, best, p.Floor, upper, recursion.dimension)
		open, p.Ceiling = best.Dimension < upper, upper
		return err
	})
	if open && err == nil {
		r.bits = genericBits
		var generic Result
		generic, err = r.dimension(ctx, V, max(p.Floor, result.Dimension), p.Ceiling)
		result = Result{max(result.Dimension, generic.Dimension), result.Proof.Then(generic.Proof.Under("again, with generic choices"))}
	}
	return Result{result.Dimension, proof.Then(result.Proof)}, err
}

// dimension is Algorithm 4 for a set with no sphere, and Algorithm 3, Dim_proper, for one with a sphere:
// dim V = max dim V(t) + 1 over one t in each component of R \ Z.
func (r recursion) dimension(ctx context.Context, V variety, floor, ceiling int) (Result, error) {
	return r.begin(ctx, V, floor, ceiling, func(f fibration, _, _ []*big.Int, best *Result, upper int) error {
		return r.overFibers(ctx, f, best, floor, upper, recursion.dimension)
	})
}
