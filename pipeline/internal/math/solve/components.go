package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/random"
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
//
// The factors of a slice's eliminant are the components' sections. Parallel slices whose offsets are multiples of a
// prime q have the same eliminant modulo q, which tells which of their factors belongs to which component.
// The equations are interpolated on those sections.
func (s Solver) Components(ctx context.Context, I Ideal, k, maxDegree int) ([]Component, error) {
	for _, bits := range []int{5, 8} {
		stream := s.Random("pencil", I, bits)
		p := pencil{Solver: s, ideal: I, stream: stream, hyperplanes: stream.Hyperplanes(k, I.N, bits), form: flint.Linear(stream.Vector(I.N, bits))}
		components, err := p.components(ctx, maxDegree)
		if !errors.Is(err, ErrInfinite) && !errors.Is(err, errSpecialSlice) {
			return components, err
		}
	}
	return nil, nil
}

var errSpecialSlice = errors.New("the slice is special")

// A pencil is a family of parallel slices, with the sections of each component found so far.
type pencil struct {
	Solver
	ideal       Ideal
	stream      random.Stream
	hyperplanes []*flint.Poly
	form        *flint.Poly
	q           flint.Field
	sections    [][]Parametrization
}

func (p *pencil) components(ctx context.Context, maxDegree int) ([]Component, error) {
	base, err := p.PointsBy(ctx, p.ideal.Slice(p.hyperplanes...), p.form)
	if err != nil {
		return nil, err
	}
	if generic, err := p.Count(ctx, p.GenericSlice(p.ideal, len(p.hyperplanes))); err != nil {
		return nil, err
	} else if generic != base.W.Degree() {
		return nil, errSpecialSlice
	}
	var withReal, without [][]Parametrization
	for _, section := range base.Factors() {
		roots, err := p.RealRoots(ctx, section.W)
		if err != nil {
			return nil, err
		}
		if len(roots) > 0 {
			withReal = append(withReal, []Parametrization{section})
		} else {
			without = append(without, []Parametrization{section})
		}
	}
	p.sections, p.q = append(withReal, without...), separatingPrime(base.W)

	components := make([]Component, len(p.sections))
	for j := range components {
		if components[j], err = p.component(ctx, j, maxDegree); components[j].Equations == nil || err != nil {
			return nil, err
		}
	}
	return components, nil
}

// separatingPrime returns a small prime modulo which w keeps its degree and its distinct roots.
func separatingPrime(w *flint.UPoly) flint.Field {
	for q := flint.Field(w.Degree() + 64); ; q++ {
		if !flint.IsPrime(uint32(q)) {
			continue
		}
		if residues := q.Reduce(w.Coefficients()); residues[w.Degree()] != 0 && len(q.Squarefree(residues)) == len(residues) {
			return q
		}
	}
}

func (p *pencil) component(ctx context.Context, j, maxDegree int) (c Component, err error) {
	const mostMonomials, mostEquations = 1000, 200
	n, k := p.ideal.N, len(p.hyperplanes)
	c.Degree = p.sections[j][0].W.Degree()
	for e := 1; e <= maxDegree && binomial(n+e, e) <= mostMonomials; e++ {
		var J []*flint.Poly
		if len(p.sections) == 1 {
			J, err = p.TopEquations(ctx, p.ideal, k, e, mostEquations)
		} else {
			J, err = p.interpolate(ctx, j, e)
		}
		if err != nil {
			return c, err
		}
		if len(J) < n-k {
			continue
		}
		d, length, err := p.Measure(ctx, p.GenericSlice(Of(n, J...), k))
		if err != nil || d == 0 && length == c.Degree {
			return Component{c.Degree, J}, err
		}
	}
	return c, nil
}

func binomial(n, k int) int64 { return new(big.Int).Binomial(int64(n), int64(k)).Int64() }

// interpolate adds slices until the equations of component j up to degree e stop changing. That takes one slice for
// each monomial of degree at most e in the k offsets, and one more.
func (p *pencil) interpolate(ctx context.Context, j, e int) ([]*flint.Poly, error) {
	const spare = 4
	needed := int(binomial(len(p.hyperplanes)+e, e)) + 1
	for attempt := range spare {
		if err := p.extend(ctx, needed+attempt-len(p.sections[j])); err != nil {
			return nil, err
		}
		if J, enough, err := p.Interpolate(ctx, p.sections[j], e); enough || err != nil {
			return J, err
		}
	}
	return nil, errSpecialSlice
}

// extend solves more slices, and files their factors. A slice that does not match is left out.
func (p *pencil) extend(ctx context.Context, count int) error {
	const offsetBits = 8
	ideals := make([]Ideal, max(count, 0))
	for i := range ideals {
		var moved []*flint.Poly
		for _, h := range p.hyperplanes {
			moved = append(moved, h.Add(flint.Constant(h.N(), p.stream.Integer(offsetBits)).Scale(big.NewInt(int64(p.q)))))
		}
		ideals[i] = p.ideal.Slice(moved...)
	}
	sets, err := All(ctx, len(ideals), func(ctx context.Context, i int) (Parametrization, error) {
		return p.PointsBy(ctx, ideals[i], p.form)
	})
	if err != nil {
		return err
	}
	for _, set := range sets {
		factors := set.Factors()
		for j, sections := range p.sections {
			w, section := p.q.Reduce(sections[0].W.Coefficients()), Parametrization{flint.NewUPoly([]*big.Int{big.NewInt(1)}), set.D, set.V}
			for _, factor := range factors {
				if len(p.q.InvMod(p.q.Reduce(factor.W.Coefficients()), w)) == 0 {
					section.W = section.W.Mul(factor.W)
				}
			}
			if section.W.Degree() == len(w)-1 {
				p.sections[j] = append(slices.Clip(sections), section)
			}
		}
	}
	return nil
}
