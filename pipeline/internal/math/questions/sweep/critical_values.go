package sweep

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// byCriticalValues needs t to be proper. A face is the zeros of the equations and of some of the other polynomials.
// Above an interval where the gradients in x of each face are independent, all faces are manifolds that meet
// transversally, and by Thom's first isotopy lemma the fibers are homeomorphic, with their signs.
// It gives up if some face is singular in every fiber.
func (w sweeper) byCriticalValues(ctx context.Context) (*Result, error) {
	var G []*flint.Poly
	for g := range w.S.WithEquations(nil).Atoms() {
		if g = g.Squarefree(); g.Degree() > 0 && !slices.ContainsFunc(G, g.Equal) {
			G = append(G, g)
		}
	}
	var F []*flint.Poly
	for _, f := range w.S.Equations {
		if f = f.Squarefree(); !f.IsZero() && !slices.ContainsFunc(F, f.Equal) {
			F = append(F, f)
		}
	}
	product, faces, t := flint.NewUPoly([]*big.Int{big.NewInt(1)}), 0, flint.Var(w.S.N(), w.t)
	var critical []criticalSet
	var visit func(face, further []*flint.Poly) error
	visit = func(face, further []*flint.Poly) error {
		if faces++; faces > budget.SweepFaces {
			return solve.ErrInfinite
		}
		if len(face) > 0 {
			I := w.critical(face)
			values, err := w.Values(ctx, I, t)
			if err != nil {
				return err
			}
			product, critical = product.Mul(values).Squarefree(), append(critical, criticalSet{I, values})
			// With more equations than x, or with one in t alone, every point is critical, also of the faces within.
			if len(face) >= w.S.N() || slices.Equal(face[len(face)-1].Support(), []int{w.t}) {
				return nil
			}
		}
		for k, g := range further {
			if err := visit(append(slices.Clip(face), g), further[k+1:]); err != nil {
				return err
			}
		}
		return nil
	}
	if err := visit(F, G); errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	cuts, err := w.RealRoots(ctx, product)
	return &Result{Partition: cells.Partition{Cuts: cuts}, critical: critical, Proof: progress.Say(rule.Lucky,
		"%s has %s on the faces, between which the fibers are alike", w.S.Names[w.t], rule.Count(len(cuts), "critical value"))}, err
}

// A criticalSet is the critical points of t on a face, with the polynomial of its values there.
type criticalSet struct {
	solve.Ideal
	values *flint.UPoly
}

// besideEmpty measures the fiber at a cut, if those on one side of it are empty. A point that is regular on its face
// would go on to both sides, so all points of the fiber are critical. It returns nil unless those are finitely many.
func (w sweeper) besideEmpty(ctx context.Context, critical []criticalSet, at solve.Root) (*search.Result, error) {
	above, found := w.above(at), false
	for _, c := range critical {
		if c.values.GCD(at.W).Degree() < 1 {
			continue
		}
		zeros, err := w.RealPoints(ctx, c.Add(above.Equations...))
		if errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		found = found || points.Admissible(w.S.And(above), zeros) != nil
	}
	d, count := -1, "none"
	if found {
		d, count = 0, "finitely many"
	}
	return &search.Result{Dimension: d, Proof: progress.Say(rule.Lucky,
		"the fibers on one side are empty, so its points are critical, and of those it has %s", count)}, nil
}

// critical returns the ideal of the points of a face where its gradients in x have a relation λ. On each component of
// those, a generic linear form in λ is 1 at most points, and the others are in the closure of these.
func (w sweeper) critical(face []*flint.Poly) solve.Ideal {
	n, k := w.S.N(), len(face)
	relation := slices.Delete(solve.Lagrange(face, flint.Int(n, 0)), w.t, w.t+1)
	form := flint.Linear(w.Random("relation", face).Vector(k, random.ModularBits)).Embed(0, n).Sub(flint.Int(k+n, 1))
	return solve.Of(n, face...).Eliminate(k, append(slices.DeleteFunc(relation, (*flint.Poly).IsZero), form)...)
}

// byLimits is the paper's Algorithm 2. It needs t to be proper, which slack variables keep for weak inequalities alone.
func (w sweeper) byLimits(ctx context.Context) (*Result, error) {
	if len(w.S.Choices) > 0 || slices.ContainsFunc(w.S.Inequalities, semialgebraic.Inequality.Strict) {
		return nil, nil
	}
	V := w.S.Algebraic(false)
	cuts, err := fibers.Changes(ctx, w.Solver, fibers.Problem{N: V.N(), F: V.Equations}, flint.Var(V.N(), w.t), false)
	if errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
		return nil, nil
	}
	return &Result{Partition: cells.Partition{Cuts: cuts}, Proof: progress.Say(rule.Lucky,
		"%s has %s, between which the dimension is constant", w.S.Names[w.t], rule.Count(len(cuts), "limit critical value"))}, err
}
