package fibers

import (
	"context"
	"math/big"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/run/progress"
)

// Dimension returns the dimension of a real algebraic set, by Algorithms 3 and 4.
//
// Any h gives a lower bound; only a generic one is sure to attain the dimension. Small choices are far cheaper, so they
// go first, and generic ones follow on the parts of the set that have not met their upper bound.
func Dimension(ctx context.Context, s solve.Solver, p Problem) (Result, error) {
	u := union{recursion: newRecursion(s, p.Report), floor: p.Floor, ceiling: p.Ceiling, best: Result{Dimension: -1}}
	V, proof, err := u.prepare(ctx, p, sign.Complete)
	if err != nil {
		return Result{}, err
	}
	covered := false
	if V.vanishing != nil {
		covered, err = u.split(ctx, V)
	}
	if !covered && err == nil {
		err = u.add(ctx, V, "")
	}
	u.bits = genericBits
	for _, W := range u.open {
		if err == nil && min(W.upper, u.ceiling) > u.level() {
			var generic Result
			generic, err = u.onPart().dimension(ctx, W.variety, u.level(), min(W.upper, u.ceiling))
			u.raise(generic.Dimension, generic.Proof.Under("again, with generic choices"))
		}
	}
	return Result{u.best.Dimension, proof.Then(u.best.Proof)}, err
}

// A union is a set that is searched part by part. Its dimension is the largest of theirs.
type union struct {
	recursion
	floor, ceiling int
	best           Result
	// open holds the parts on which small choices did not meet the upper bound.
	open []part
}

type part struct {
	variety
	upper int
}

// level is the dimension that a part must exceed to matter.
func (u *union) level() int { return max(u.floor, u.best.Dimension) }

func (u *union) raise(dimension int, proof progress.Proof) {
	u.best = Result{max(u.best.Dimension, dimension), u.best.Proof.Then(proof)}
}

// onPart returns the recursion for a part, whose upper bounds say nothing of the whole.
func (u *union) onPart() recursion {
	r := u.recursion
	r.report = func(lower, _ int) { u.report(lower, u.ceiling) }
	return r
}

// add searches W with small choices. It has a name unless it is the whole set.
func (u *union) add(ctx context.Context, W variety, name string) error {
	r, floor := u.recursion, u.level()
	if name != "" {
		r = u.onPart()
	}
	result, err := r.begin(ctx, W, floor, u.ceiling, func(f fibration, _, _ []*big.Int, best *Result, upper int) error {
		err := r.overFibers(ctx, f, best, floor, upper, recursion.dimension)
		if best.Dimension < upper {
			u.open = append(u.open, part{W, upper})
		}
		return err
	})
	if name != "" {
		result.Proof = result.Proof.Under("%s", name)
	}
	u.raise(result.Dimension, result.Proof)
	return err
}

// dimension is Algorithm 4 for a set with no sphere, and Algorithm 3, Dim_proper, for one with a sphere:
// dim V = max dim V(t) + 1 over one t in each component of R \ Z.
func (r recursion) dimension(ctx context.Context, V variety, floor, ceiling int) (Result, error) {
	return r.begin(ctx, V, floor, ceiling, func(f fibration, _, _ []*big.Int, best *Result, upper int) error {
		return r.overFibers(ctx, f, best, floor, upper, recursion.dimension)
	})
}
