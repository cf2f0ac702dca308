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
func (s Solver) Components(ctx context.Context, I Ideal, k, maxDegree int) ([]Component, error) {
	p, err := s.Pencil(ctx, I, k)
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

// A Pencil is a family of parallel slices, with the sections of each component found so far.
//
// The factors of a slice's eliminant are the components' sections. Parallel slices whose offsets are multiples of a
// prime q have the same eliminant modulo q, which tells which of their factors belongs to which component.
// The equations are interpolated on those sections.
type Pencil struct {
	solver Solver
	ideal  Ideal
	stream random.Stream
	// The first slice gives the first k coordinates as affine functions of the others, and form is linear in those.
	graph    []*flint.Poly
	form     *flint.Poly
	q        flint.Field
	sections [][]Parametrization
}

// Pencil is the start of Components, for a caller who may not need them all. It is nil if every slice tried is special.
func (s Solver) Pencil(ctx context.Context, I Ideal, k int) (*Pencil, error) {
	for bits := 5; bits <= 11 && k < I.N; bits += 3 {
		stream := s.Random("pencil", I, bits)
		p := &Pencil{solver: s, ideal: I, stream: stream, graph: stream.Hyperplanes(k, I.N-k, bits), form: flint.Linear(stream.Vector(I.N-k, bits))}
		if err := p.start(ctx); err == nil {
			return p, nil
		} else if !errors.Is(err, ErrInfinite) && !errors.Is(err, errSpecialSlice) {
			return nil, err
		}
	}
	return nil, nil
}

var errSpecialSlice = errors.New("the slice is special")

// Len is the number of components.
func (p *Pencil) Len() int { return len(p.sections) }

// solve returns the zeros on a slice. It works in the slice's own coordinates, where dense equations are far shorter.
func (p *Pencil) solve(ctx context.Context, graph []*flint.Poly) (Parametrization, error) {
	m := p.form.N()
	φ := flint.Map{M: m, Images: slices.Concat(graph, flint.Vars(m)), Denominator: big.NewInt(1)}
	P, err := p.solver.PointsBy(ctx, p.ideal.Pull(φ), p.form)
	if P.V == nil || err != nil {
		return P, err
	}
	var first []*flint.UPoly
	for _, g := range graph {
		first = append(first, g.Homogenize().ComposeUnivariate(append(slices.Clip(P.V), P.D)))
	}
	P.V = append(first, P.V...)
	return P, nil
}

func (p *Pencil) start(ctx context.Context) error {
	base, err := p.solve(ctx, p.graph)
	if err != nil {
		return err
	}
	if generic, err := p.solver.Count(ctx, p.solver.GenericSlice(p.ideal, len(p.graph))); err != nil {
		return err
	} else if generic != base.W.Degree() {
		return errSpecialSlice
	}
	var withReal, without [][]Parametrization
	for _, section := range base.Factors() {
		roots, err := p.solver.RealRoots(ctx, section.W)
		if err != nil {
			return err
		}
		if len(roots) > 0 {
			withReal = append(withReal, []Parametrization{section})
		} else {
			without = append(without, []Parametrization{section})
		}
	}
	p.sections, p.q = append(withReal, without...), separatingPrime(base.W)
	return nil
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

// Component returns the j-th component, with its equations up to the least degree at which they cut it out and suffice.
// It has no equations if there is no such degree. A nil suffice takes any.
func (p *Pencil) Component(ctx context.Context, j, maxDegree int, suffice func(context.Context, []*flint.Poly) (bool, error)) (c Component, err error) {
	const mostMonomials, mostEquations = 1000, 200
	n, k := p.ideal.N, len(p.graph)
	c.Degree = p.sections[j][0].W.Degree()
	for e := 1; e <= maxDegree && binomial(n+e, e) <= mostMonomials; e++ {
		var J []*flint.Poly
		if len(p.sections) == 1 {
			J, err = p.solver.TopEquations(ctx, p.ideal, k, e, mostEquations)
		} else {
			J, err = p.interpolate(ctx, j, e)
		}
		if errors.Is(err, ErrInfinite) || errors.Is(err, errSpecialSlice) {
			return c, nil
		}
		if err != nil {
			return c, err
		}
		if len(J) < n-k {
			continue
		}
		d, length, err := p.solver.Measure(ctx, p.solver.GenericSlice(Of(n, J...), k))
		done := err == nil && d == 0 && length == c.Degree
		if done && suffice != nil {
			done, err = suffice(ctx, J)
		}
		if done || err != nil {
			return Component{c.Degree, J}, err
		}
	}
	return c, nil
}

func binomial(n, k int) int64 { return new(big.Int).Binomial(int64(n), int64(k)).Int64() }

// interpolate adds slices until the equations of component j up to degree e stop changing. That takes one slice for
// each monomial of degree at most e in the k offsets, and one more.
func (p *Pencil) interpolate(ctx context.Context, j, e int) ([]*flint.Poly, error) {
	const spare = 4
	needed := int(binomial(len(p.graph)+e, e)) + 1
	for attempt := range spare {
		if err := p.extend(ctx, needed+attempt-len(p.sections[j])); err != nil {
			return nil, err
		}
		if J, enough, err := p.solver.Interpolate(ctx, p.sections[j], e); enough || err != nil {
			return J, err
		}
	}
	return nil, errSpecialSlice
}

// extend solves more slices, and files their factors. A slice that does not match is left out.
func (p *Pencil) extend(ctx context.Context, count int) error {
	const offsetBits = 8
	graphs := make([][]*flint.Poly, max(count, 0))
	for i := range graphs {
		for _, h := range p.graph {
			graphs[i] = append(graphs[i], h.Add(flint.Constant(h.N(), p.stream.Integer(offsetBits)).Scale(big.NewInt(int64(p.q)))))
		}
	}
	sets, err := All(ctx, len(graphs), func(ctx context.Context, i int) (Parametrization, error) {
		return p.solve(ctx, graphs[i])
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
