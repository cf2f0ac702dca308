package bounds

import (
	"context"
	"slices"

	"realdim/flint"
)

// tangentCone looks at the germ to its lowest order. A curve of V leaves the origin in a direction y in the kernel of
// the Jacobian, where each combination of the equations with no linear part has a form Q that must vanish: its
// quadratic part or, if the Jacobian is zero, its lowest part.
//
// If the Q have no real zero but 0, the origin is isolated. If they have a regular one, the implicit function theorem
// in polar coordinates gives a piece of V of dimension n − s that reaches the origin.
func (V *node) tangentCone(ctx context.Context) error {
	J := V.jacobian()
	kernel := J.Kernel(V.n)
	tangent := flint.LinearMap(kernel.Transpose(V.n))
	var Q []*flint.Poly
	for _, ω := range J.Transpose(V.n).Kernel(len(V.F)) {
		f, order := flint.Combine(ω, V.F), 2
		if len(kernel) == V.n {
			order = f.Order()
		}
		Q = append(Q, tangent.Pull(f.Part(order)))
	}
	names := flint.Names("direction ", len(kernel))
	if W := V.global(names, Q); V.n-len(V.F) > V.level() && !slices.ContainsFunc(Q, (*flint.Poly).IsZero) {
		if err := W.regularPoint(ctx); err != nil {
			return err
		}
		if d := W.best.Dimension; d > 0 {
			V.say(0, "the equations' lowest order at the point has a regular real zero, so at least %d", d)
			V.atLeast(d, nil)
		}
	}
	if V.best.Dimension > 0 {
		return nil
	}
	W := V.global(names, Q)
	W.floor = 0
	directions, err := W.dimension(ctx)
	if err == nil && directions.Dimension <= 0 {
		V.say(directions.Proof.Chance(), "the equations' lowest order at the point leaves no real direction, so the point is isolated")
		V.atMost(0)
	}
	return err
}
