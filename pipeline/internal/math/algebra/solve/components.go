package solve

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// A Component is a set that is irreducible over Q. Its equations cut it out, reduced, up to sets of lower dimension.
type Component struct {
	Degree    int
	Equations []*flint.Poly
}

// GenericSlice cuts I by k hyperplanes that are generic modulo each prime.
func (s Solver) GenericSlice(I Ideal, k int) Ideal {
	return I.Slice(s.GenericHyperplanes(I, k)...)
}

// GenericHyperplanes returns those hyperplanes.
func (s Solver) GenericHyperplanes(I Ideal, k int) []*flint.Poly {
	return s.Random("generic slice", I).Hyperplanes(k, I.N, random.ModularBits)
}

// Without removes components from the zeros of I, by saturating by a generic equation of each.
func (s Solver) Without(I Ideal, components []Component) Ideal {
	for _, c := range components {
		I = I.Saturate(s.Random("generic equation", c.Equations).Combination(c.Equations))
	}
	return I
}

// Components guesses the components of I of its dimension k ≥ 1, those with a real point on a slice first. It returns
// nil if equations up to maxDegree do not cut them out. The caller checks that none is missing.
func (s Solver) Components(ctx context.Context, I Ideal, k, maxDegree int) ([]Component, error) {
	p, err := s.Pencil(ctx, I, k, 1)
	if p == nil {
		return nil, err
	}
	components := make([]Component, p.Len())
	for j := range components {
		if components[j], err = p.Component(ctx, j, maxDegree, nil); components[j].Equations == nil || err != nil {
			return nil, err
		}
	}
	return components, nil
}
