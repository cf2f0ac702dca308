// Package bounds is the default method. It holds a lower and an upper bound on the dimension, applies the cheapest rule
// that can move one or simplify the system, and stops when they meet. Each rule is a file, and docs/rules.md lists them.
package bounds

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
)

// A Result is the dimension of a set and the argument for it.
type Result struct {
	Dimension int
	Proof     progress.Proof
	// Point is a point of the set, if the dimension is above the floor.
	Point Witness
}

// A node is the set V of the real zeros of F in R^n, with what is known of it.
type node struct {
	solve.Solver
	n     int
	names []string
	F     []*flint.Poly
	// local means that V is only the germ of that set at the origin.
	local bool
	// open holds inequalities that the lower bounds must respect. Only the root of a run has any.
	open []semialgebraic.Inequality

	// If dim V ≤ floor, any answer up to floor will do. With floor = −1 every answer is exact.
	floor int
	// best is the lower bound, with the argument so far. upper is the upper bound.
	best   Result
	upper  int
	report func(lower, upper int)

	// complex is the complex dimension of F, once it is measured.
	complex  int
	measured bool
	// zeros holds the search for approximate zeros, once it has begun, and sliced means that it was put to use.
	zeros  *search
	sliced bool
	// tested holds equations whose sign needs no further test.
	tested []*flint.Poly
	// irreducible means that F was found as a component, so that decomposing it again would be idle.
	irreducible bool
	// projected is the complex dimension at which a projection last failed to lower it, or 0.
	projected int
	depth     int
}

func newNode(s solve.Solver, names []string, F []*flint.Poly, report func(lower, upper int)) *node {
	if report == nil {
		report = func(int, int) {}
	}
	return &node{Solver: s, n: len(names), names: names, F: F, floor: -1, best: Result{Dimension: -1}, upper: len(names), report: report}
}

// A rule may move V's bounds. It settles V by making them meet.
type rule func(V *node, ctx context.Context) error

// rules lists them, cheapest first. The last always settles V.
func rules() []rule {
	return []rule{
		(*node).normalize,
		(*node).freeVariables,
		(*node).linearEquations,
		(*node).linearVariable,
		(*node).blocks,
		(*node).essentialVariables,
		(*node).sparseCoordinates,
		(*node).hypersurface,
		(*node).keptSigns,
		(*node).regularPoint,
		(*node).leadingMonomials,
		(*node).quickComplexDimension,
		(*node).finite,
		(*node).slice,
		(*node).stress,
		(*node).factors,
		(*node).complexDimension,
		(*node).finite,
		(*node).slice,
		(*node).allKeptSigns,
		(*node).basis,
		(*node).graph,
		(*node).components,
		(*node).projection,
		(*node).nearestPoint,
		(*node).fibers,
	}
}

const mostDepth = 10_000

func (V *node) dimension(ctx context.Context) (Result, error) {
	todo := rules()
	if V.local {
		todo = localRules()
	}
	// Every rule makes progress, but the proof of termination should not hang on all of them.
	if V.depth > mostDepth {
		todo = slices.Concat(todo[:2], todo[len(todo)-1:])
	}
	for _, apply := range todo {
		if V.settled() {
			break
		}
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if err := apply(V, ctx); err != nil {
			return Result{}, err
		}
	}
	if V.best.Dimension > V.upper && V.best.Dimension > V.floor {
		panic("bounds: the lower bound is above the upper bound")
	}
	return V.best, nil
}

// level is the dimension that a piece of V must exceed to matter.
func (V *node) level() int { return max(V.floor, V.best.Dimension) }

func (V *node) settled() bool { return V.upper <= V.level() }

func (V *node) say(chance progress.Chance, format string, args ...any) {
	V.argue(progress.Say(chance, format, args...))
}

func (V *node) argue(proof progress.Proof) { V.best.Proof = V.best.Proof.Then(proof) }

// atLeast records a point that shows dim V ≥ d.
func (V *node) atLeast(d int, point Witness) {
	if d > V.best.Dimension {
		V.best.Dimension, V.best.Point = d, point
		V.report(d, V.upper)
	}
}

// atMost records that dim V ≤ d.
func (V *node) atMost(d int) {
	V.upper = min(V.upper, d)
	V.report(V.best.Dimension, max(V.upper, V.floor))
}

// close records that no piece of V is left that could matter.
func (V *node) close() { V.atMost(V.level()) }

// global returns the node of all real zeros of F, in the named variables. Nothing that is known of V carries over.
func (V *node) global(names []string, F []*flint.Poly) *node {
	W := newNode(V.Solver, names, F, nil)
	W.depth = V.depth + 1
	return W
}

// subset returns the node of other equations, whose real zeros lie in V.
func (V *node) subset(F []*flint.Poly) *node {
	return &node{
		Solver: V.Solver, n: V.n, names: V.names, F: F, local: V.local,
		floor: V.level(), best: Result{Dimension: -1}, upper: V.upper,
		report: func(lower, _ int) { V.report(lower, V.n) },
		tested: slices.Clip(V.tested), projected: V.projected, depth: V.depth + 1,
	}
}

// replace settles V by other equations with the same real zeros.
func (V *node) replace(ctx context.Context, F []*flint.Poly) error {
	W := V.subset(F)
	W.report = V.report
	return V.settleBy(ctx, W, 0, identity)
}

// adjoin settles V by adding polynomials that vanish on it.
func (V *node) adjoin(ctx context.Context, more ...*flint.Poly) error {
	return V.replace(ctx, slices.Concat(V.F, more))
}

// transport settles V, which is homeomorphic to the zeros of F times R^free. φ takes those zeros into V.
func (V *node) transport(ctx context.Context, φ flint.Map, names []string, F []*flint.Poly, free int) error {
	W := V.subset(F)
	W.n, W.names, W.tested, W.irreducible = φ.M, names, nil, V.irreducible
	W.floor, W.upper = max(V.level()-free, -1), max(min(V.upper-free, φ.M), -1)
	W.report = func(lower, upper int) { V.report(plus(lower, free), plus(upper, free)) }
	return V.settleBy(ctx, W, free, func(w Witness) Witness { return w.Mapped(φ) })
}

func (V *node) settleBy(ctx context.Context, W *node, free int, lift func(Witness) Witness) error {
	result, err := W.dimension(ctx)
	if err != nil {
		return err
	}
	V.argue(result.Proof)
	if result.Dimension > W.floor {
		V.atLeast(result.Dimension+free, lift(result.Point))
	}
	V.close()
	return nil
}

func identity(w Witness) Witness { return w }

// plus is the dimension of a product.
func plus(a, b int) int {
	if a < 0 || b < 0 {
		return -1
	}
	return a + b
}

// union raises V's lower bound to the largest dimension of some subsets.
func (V *node) union(ctx context.Context, pieces int, piece func(i int) (W *node, name string)) error {
	type outcome struct {
		Result
		floor int
		name  string
	}
	return solve.Waves(ctx, pieces, func(ctx context.Context, i int) (outcome, error) {
		W, name := piece(i)
		result, err := W.dimension(ctx)
		return outcome{result, W.floor, name}, err
	}, func(_ int, o outcome) bool {
		switch {
		case o.Dimension > o.floor:
			V.argue(o.Proof.Under("%s has dimension %d", o.name, o.Dimension))
			V.atLeast(o.Dimension, o.Point)
		case o.floor < 0:
			V.argue(o.Proof.Under("%s is empty", o.name))
		default:
			V.argue(o.Proof.Under("%s has dimension at most %d", o.name, o.floor))
		}
		return V.settled()
	})
}

func (V *node) ideal() solve.Ideal { return solve.Of(V.n, V.F...) }

// degree is the largest degree of an equation.
func (V *node) degree() int {
	d := 0
	for _, f := range V.F {
		d = max(d, f.Degree())
	}
	return d
}
