// Package fibers is the recursion of Lairez and Safey El Din, "Computing the Dimension of Real Algebraic Sets"
// (ISSAC 2021), under the paper's names. docs/internals/algorithm.md lists the corrections and the prunings.
package fibers

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
)

// A variety is the real zero set V of F and sphere in R^n.
type variety struct {
	n int
	// F holds the equations that the algorithm perturbs.
	F []*flint.Poly
	// sphere is nil or an ellipsoid. It is smooth, so it needs no perturbation, and it makes every function proper.
	sphere *flint.Poly
	// transverse means that ∇sphere is nowhere on V a combination of the ∇f_i. That holds for a fiber of the distance
	// outside Z, and passes on to its own fibers outside Z.
	transverse bool
	// smooth means that F and sphere have independent gradients at all their real zeros. Then the limits of critical
	// points are the critical points on V itself, and the fibers outside Z are smooth too.
	smooth bool
	// If codimension is positive, the complex zeros of F are smooth of that codimension wherever the gradients of the
	// normals, which are among F, have that rank. On V they have it at all but finitely many points, and on its fibers
	// outside Z at all. Such a V needs no perturbation either.
	codimension int
	normals     []*flint.Poly
	// vanishing holds further polynomials that are zero on V. They only discard points that are not real.
	vanishing []*flint.Poly
}

func newVariety(n int, F []*flint.Poly) variety {
	V := variety{n: n, F: distinct(F)}
	if i := slices.IndexFunc(V.F, isEllipsoid); i >= 0 {
		V.sphere = V.F[i]
		V.F = slices.Delete(V.F, i, i+1)
	}
	return V
}

// distinct drops zero and repeated equations, and repeated factors.
func distinct(F []*flint.Poly) []*flint.Poly {
	var kept []*flint.Poly
	for _, f := range F {
		if f = f.Squarefree(); !f.IsZero() && !slices.ContainsFunc(kept, f.Equal) {
			kept = append(kept, f)
		}
	}
	return kept
}

// isEllipsoid reports whether f is a positive definite quadric that is negative somewhere.
func isEllipsoid(f *flint.Poly) bool {
	if f.Degree() != 2 {
		return false
	}
	positive, _ := f.Part(2).Gram().Signature()
	_, negative := f.Homogenize().Gram().Signature()
	return positive == f.N() && negative == 1
}

// spheres is the sphere as a list of at most one equation.
func (V variety) spheres() []*flint.Poly {
	if V.sphere == nil {
		return nil
	}
	return []*flint.Poly{V.sphere}
}

// ideal has V as its real zeros.
func (V variety) ideal() solve.Ideal {
	return solve.Of(V.n, slices.Concat(V.equations(), V.vanishing)...)
}

func (V variety) equations() []*flint.Poly { return slices.Concat(V.F, V.spheres()) }

func (V variety) pull(φ flint.Map) variety {
	V.n, V.F, V.normals = φ.M, distinct(φ.PullAll(V.F)), φ.PullAll(V.normals)
	V.vanishing = slices.DeleteFunc(φ.PullAll(V.vanishing), (*flint.Poly).IsZero)
	if V.sphere != nil {
		V.sphere = φ.Pull(V.sphere)
	}
	return V
}

// fiber returns V(t) = V ∩ {h = t}. If V has a sphere, h is the last variable; otherwise h is a squared distance.
func (V variety) fiber(h *flint.Poly, t *big.Rat) variety {
	if V.sphere == nil {
		V.sphere, V.transverse = h.Minus(t), true
		return V
	}
	values := make([]*big.Rat, V.n)
	values[V.n-1] = t
	return V.pull(flint.Fix(values))
}

// height draws Algorithm 4's distance to the centre c or, if V has a sphere, Algorithm 3's x_n − Σ c_i·x_i. In the
// second case it returns V in coordinates where that function is the last.
func (V variety) height(c []*big.Int) (variety, *flint.Poly) {
	if V.sphere == nil {
		return V, flint.SquaredDistance(c)
	}
	x := flint.Vars(V.n)
	h := x[V.n-1]
	x[V.n-1] = h.Add(flint.Linear(c[:V.n-1]).Embed(0, 1))
	return V.pull(flint.Map{M: V.n, Images: x, Denominator: big.NewInt(1)}), h
}
