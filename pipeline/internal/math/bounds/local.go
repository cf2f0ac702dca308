package bounds

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/fibers"
	"realdim/pipeline/internal/math/progress"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
)

// LocalDimension returns the dimension of the real zeros of S's equations in a small ball around the origin.
func LocalDimension(ctx context.Context, s solve.Solver, S semialgebraic.Set, report func(lower, upper int)) (Result, error) {
	V := newNode(s, S.Names, S.Equations, report)
	V.local = true
	return V.dimension(ctx)
}

// localRules are those for the germ of V at the origin. Rules that rewrite V or bound it from above hold for the germ
// too, and every change of coordinates fixes the origin. Only the lower bounds are new.
func localRules() []rule {
	return []rule{
		(*node).germ,
		(*node).normalize,
		(*node).rank,
		(*node).freeVariables,
		(*node).linearEquations,
		(*node).linearVariable,
		(*node).blocks,
		(*node).essentialVariables,
		(*node).sparseCoordinates,
		(*node).cone,
		(*node).keptSigns,
		(*node).factors,
		(*node).tangentCone,
		(*node).complexDimension,
		(*node).localComplexDimension,
		(*node).stress,
		(*node).allKeptSigns,
		(*node).basis,
		(*node).graph,
		(*node).components,
		(*node).smallSphere,
	}
}

// germ: a factor that is not zero at the origin has no zero near it.
func (V *node) germ(context.Context) error {
	V.F = slices.DeleteFunc(slices.Clone(V.F), (*flint.Poly).IsZero)
	for i, f := range V.F {
		if f.ConstantTerm().Sign() != 0 {
			V.say(0, "the point is not on it")
			V.atMost(-1)
			return nil
		}
		V.F[i] = flint.Int(V.n, 1)
		for _, factor := range f.Factors() {
			if factor.Base.ConstantTerm().Sign() == 0 {
				V.F[i] = V.F[i].Mul(factor.Base)
			}
		}
	}
	V.atLeast(0, nil)
	return nil
}

// jacobian is the Jacobian matrix at the origin.
func (V *node) jacobian() flint.Matrix {
	J := make(flint.Matrix, len(V.F))
	for i, f := range V.F {
		J[i] = f.LinearPart()
	}
	return J
}

// rank: if the Jacobian has rank r at the origin, V lies in a manifold of dimension n − r, and is one if r = s.
func (V *node) rank(context.Context) error {
	r := V.jacobian().Rank()
	if r == len(V.F) {
		V.say(0, "the Jacobian has full rank at the point, so the set is a manifold of dimension %d there", V.n-r)
		V.atLeast(V.n-r, nil)
	} else if r > 1 || V.n == r {
		V.say(0, "the Jacobian has rank %d at the point, so at most %d", r, V.n-r)
	}
	V.atMost(V.n - r)
	return nil
}

// cone: a cone has all of its dimension at its vertex.
func (V *node) cone(ctx context.Context) error {
	if slices.ContainsFunc(V.F, func(f *flint.Poly) bool { return !f.IsHomogeneous() }) {
		return nil
	}
	V.say(0, "the set is a cone with its vertex at the point, so its whole dimension counts")
	W := V.global(V.names, V.F)
	W.floor, W.upper = V.level(), V.upper
	return V.settleBy(ctx, W, 0, identity)
}

// localComplexDimension: the complex germ has dimension at least k exactly when the origin is not isolated on k − 1
// generic hyperplanes through it. That bounds the real dimension. If k = n − r, with r the rank of the Jacobian, the
// germ fills the manifold that r of the equations define, and the real dimension is k too.
func (V *node) localComplexDimension(ctx context.Context) error {
	const chance = progress.RandomPrimes | progress.GenericChoices
	var hyperplanes []*flint.Poly
	for _, h := range V.GenericHyperplanes(V.ideal(), V.upper) {
		hyperplanes = append(hyperplanes, h.Part(1))
	}
	for k := V.upper; k > V.level(); k-- {
		d, _, err := V.Measure(ctx, V.ideal().Slice(hyperplanes[1:k]...).Saturate(hyperplanes[0]).Add(flint.Vars(V.n)...))
		if err != nil {
			return err
		}
		if d >= 0 {
			if k == V.n-V.jacobian().Rank() {
				V.say(chance, "the complex solutions have dimension %d at the point, as their tangent space has: they are smooth there, so at least %d", k, k)
				V.atLeast(k, nil)
			}
			return nil
		}
		V.say(chance, "the complex solutions have dimension at most %d at the point", k-1)
		V.atMost(k - 1)
	}
	return nil
}

// smallSphere: the local dimension is 1 + dim(V ∩ {|x|² = t}), for t > 0 below every limit critical value of |x|².
func (V *node) smallSphere(ctx context.Context) error {
	sphere, err := fibers.SmallSphere(ctx, V.Solver, fibers.Problem{N: V.n, F: V.F}, false)
	if err != nil {
		return err
	}
	W := V.global(V.names, append(slices.Clip(V.F), sphere))
	W.floor, W.upper = V.level()-1, V.upper-1
	V.say(progress.RandomPrimes|progress.GenericChoices, "the sphere %s = 0 is below every limit critical value of the distance to the point; add 1 to its section", V.show(sphere))
	return V.settleBy(ctx, W, 1, identity)
}
