package bounds

import (
	"context"
	"slices"

	"realdim/flint"
)

// factors: V(g·h, …) = V(g, …) ∪ V(h, …), and the dimension of a union is the larger one.
func (V *node) factors(ctx context.Context) error {
	for i, f := range V.F {
		if f.Degree() < 2 {
			continue
		}
		if factors := f.Factors(); len(factors) > 1 {
			return V.split(ctx, slices.Delete(slices.Clone(V.F), i, i+1), f, factors)
		}
	}
	return nil
}

func (V *node) splits() bool {
	return slices.ContainsFunc(V.F, func(f *flint.Poly) bool { return f.Degree() > 1 && len(f.Factors()) > 1 })
}

// split settles V = V(others, f) by the factors of f, the cheapest first.
func (V *node) split(ctx context.Context, others []*flint.Poly, f *flint.Poly, factors []flint.Factor) error {
	V.say(0, "%s has %d factors, so the set is a union", V.show(f), len(factors))
	slices.SortStableFunc(factors, func(a, b flint.Factor) int { return a.Base.Degree() - b.Base.Degree() })
	err := V.union(ctx, len(factors), func(k int) (*node, string) {
		g := factors[k].Base
		rest := slices.DeleteFunc(slices.Clone(others), func(h *flint.Poly) bool {
			_, divisible := h.Quo(g)
			return divisible
		})
		return V.subset(append(rest, g)), "the part where " + V.show(g) + " = 0"
	})
	if err == nil {
		V.close()
	}
	return err
}
