package fibers

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
)

// A Problem asks for the dimension of the real zeros of F in R^N.
type Problem struct {
	N int
	F []*flint.Poly
	// The dimension is at most Ceiling. If it is at most Floor, any answer up to Floor will do.
	Floor, Ceiling int
	// Report, if not nil, is told of bounds as they are established.
	Report func(lower, upper int)
}

// A Result is a dimension and the argument for it.
type Result struct {
	Dimension int
	Proof     progress.Proof
}

// The sizes of the random choices. Every bit of h adds to the number of primes; e mostly does not.
const (
	smallBits   = 4
	genericBits = 32
)

// A draw returns n integers of some size for a purpose. Attempts count from 0.
type draw func(purpose string, V variety, attempt, n, bits int) []*big.Int

type recursion struct {
	solve.Solver
	draw     draw
	lasVegas bool
	// bits is the size of h.
	bits   int
	depth  int
	report func(lower, upper int)
}

func newRecursion(s solve.Solver, report func(lower, upper int)) recursion {
	if report == nil {
		report = func(int, int) {}
	}
	return recursion{Solver: s, bits: smallBits, report: report, draw: func(purpose string, V variety, attempt, n, bits int) []*big.Int {
		return s.Random(purpose, V.equations(), attempt, bits).Vector(n, bits)
	}}
}

// settle bounds dim V by the complex dimension. It has a result if that leaves nothing for the fibers to do.
func (r recursion) settle(ctx context.Context, V variety, floor, ceiling int) (result *Result, upper int, err error) {
	// Outside Z, a fiber is empty if its sphere has shrunk to a point, as the fibers on one side are.
	if V.sphere != nil && !isEllipsoid(V.sphere) {
		return &Result{-1, progress.Say(0, "the sphere has no point here")}, -1, nil
	}
	if len(V.F) == 0 {
		d := V.n - len(V.spheres())
		return &Result{d, progress.Say(0, "it is a whole space or sphere, of dimension %d", d)}, d, nil
	}
	if V.n == 0 {
		return &Result{-1, progress.Say(0, "a nonzero constant has no zero")}, -1, nil
	}
	chance := progress.RandomPrimes
	if r.lasVegas {
		upper, _, err = r.Measure(ctx, V.ideal())
	} else {
		upper, err = r.Dimension(ctx, V.ideal(), max(floor, -1), V.n-1)
		chance |= progress.GenericChoices
	}
	if err != nil || upper <= max(floor, -1) {
		return &Result{upper, progress.Say(chance, "complex dimension at most %d", upper)}, upper, err
	}
	if upper > 0 {
		return nil, min(upper, ceiling), nil
	}
	points, err := r.finite(ctx, V.ideal())
	return &points, 0, err
}

// finite solves an ideal with finitely many complex zeros.
func (r recursion) finite(ctx context.Context, I solve.Ideal) (Result, error) {
	points, err := r.RealPoints(ctx, I)
	return Result{min(len(points), 1) - 1, progress.Say(progress.RandomPrimes, "finitely many complex points, of which %d are real", len(points))}, err
}

// perturbation returns an e for V: a generic one, or for Las Vegas a checked one.
func (r recursion) perturbation(ctx context.Context, V variety) ([]*big.Int, error) {
	if !r.lasVegas || V.smooth {
		return r.draw("e", V, 0, len(V.F), genericBits), nil
	}
	for attempt := 0; ; attempt++ {
		e := r.draw("e", V, attempt, len(V.F), smallBits+attempt)
		if ok, err := r.checkWhitneyStratification(ctx, V, e); ok || err != nil {
			return e, err
		}
	}
}

// A fibration is a function h on V, which may be in new coordinates, with its limit critical values.
type fibration struct {
	V variety
	h *flint.Poly
	Z cuts
}

// randomFibration draws h until it separates finitely many limit points, as a generic one does. Then Z is empty exactly
// when V is.
func (r recursion) randomFibration(ctx context.Context, V variety, e []*big.Int) (f fibration, c []*big.Int, err error) {
	const mostAttempts = 32
	for attempt := range mostAttempts {
		c = r.draw("h", V, attempt, V.n, r.bits+2*attempt)
		f.V, f.h = V.height(c)
		f.Z, err = r.separatingCuts(ctx, f.V, f.h, e)
		if !refuses(err) {
			break
		}
	}
	return f, c, err
}

// overFibers raises best to the largest dim V(t) + 1 for t outside Z. It stops at upper.
func (r recursion) overFibers(ctx context.Context, f fibration, best *Result, floor, upper int,
	dimension func(recursion, context.Context, variety, int, int) (Result, error),
) error {
	ts, below := f.Z.samples(f.V.sphere != nil), r
	below.depth++
	below.report = func(lower, _ int) {
		if lower >= 0 {
			r.report(lower+1, upper)
		}
	}
	r.Meter.Fiber(r.depth, 0, len(ts))
	name := "the squared distance to a centre"
	if f.V.sphere != nil {
		name = "a linear form"
	}
	best.Proof = best.Proof.Then(progress.Say(progress.RandomPrimes, "%s has %d limit critical values, which leave %d fibers", name, len(f.Z), len(ts)))
	return solve.Waves(ctx, len(ts), func(ctx context.Context, i int) (Result, error) {
		r.Meter.Fiber(r.depth, i+1, len(ts))
		return dimension(below, ctx, f.V.fiber(f.h, ts[i]), max(floor, best.Dimension)-1, upper-1)
	}, func(i int, fiber Result) bool {
		if fiber.Dimension+1 > max(floor, best.Dimension) {
			best.Dimension = fiber.Dimension + 1
			best.Proof = best.Proof.Then(fiber.Proof.Under("the fiber at %s has dimension %d, so at least %d", ts[i].RatString(), fiber.Dimension, best.Dimension))
			r.report(best.Dimension, upper)
		} else {
			best.Proof = best.Proof.Then(progress.Say(fiber.Proof.Chance(), "the fiber at %s adds nothing", ts[i].RatString()))
		}
		return best.Dimension >= upper
	})
}

// begin runs what Algorithms 3, 4 and 5 share: the upper bound and the test of emptiness. It calls rest for a set that
// is not empty and whose dimension is still open.
func (r recursion) begin(ctx context.Context, V variety, floor, ceiling int,
	rest func(f fibration, c, e []*big.Int, best *Result, upper int) error,
) (Result, error) {
	settled, upper, err := r.settle(ctx, V, floor, ceiling)
	if err != nil {
		return Result{}, err
	}
	if settled != nil {
		return *settled, nil
	}
	r.report(-1, upper)
	e, err := r.perturbation(ctx, V)
	if err != nil {
		return Result{}, err
	}
	f, c, err := r.randomFibration(ctx, V, e)
	if err != nil {
		return Result{}, err
	}
	chance := progress.RandomPrimes
	if !r.lasVegas {
		chance |= progress.GenericChoices
	}
	if len(f.Z) == 0 {
		return Result{-1, progress.Say(chance, "no limit of critical points is real, so the set is empty")}, nil
	}
	r.report(0, upper)
	best := Result{0, progress.Say(chance, "at most %d by the complex dimension, and not empty, since a limit of critical points is real", upper)}
	if upper > 0 {
		err = rest(f, c, e, &best, upper)
	}
	return best, err
}
