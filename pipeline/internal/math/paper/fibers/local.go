package fibers

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
)

// SmallSphere returns |x|² − t, for a t > 0 below every positive limit critical value of |x|² on the real zeros of p.F.
// The zeros have one dimension on it and on all smaller spheres. With checked, that depends on no generic choice.
func SmallSphere(ctx context.Context, s solve.Solver, p Problem, checked bool) (*flint.Poly, error) {
	return SmallLevel(ctx, s, p, flint.SquaredDistance(flint.Zeros(p.N)), big.NewRat(1, 1), checked)
}

// SmallLevel is SmallSphere for any proper h in place of |x|², with t ≤ most.
func SmallLevel(ctx context.Context, s solve.Solver, p Problem, h *flint.Poly, most *big.Rat, checked bool) (*flint.Poly, error) {
	Z, err := Changes(ctx, s, p, h, checked)
	t := below(Z)
	for t.Cmp(most) > 0 {
		t.Quo(t, big.NewRat(4, 1))
	}
	return h.Minus(t), err
}

// below returns a power of 4 in (0, 1] that is less than every positive root.
func below(Z []solve.Root) *big.Rat {
	t := big.NewRat(1, 1)
	for _, z := range Z {
		if z.Low.Sign() <= 0 && z.High.Sign() >= 0 && z.W.SignAt(new(big.Rat)) == 0 {
			continue
		}
		for bits := 1; z.Low.Sign() <= 0 && z.High.Sign() > 0; bits *= 2 {
			z = z.Refined(bits)
		}
		for z.Low.Sign() > 0 && t.Cmp(z.Low) >= 0 {
			t.Quo(t, big.NewRat(4, 1))
		}
	}
	return t
}
