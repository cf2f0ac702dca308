package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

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
	real     int
	degree   int // of all components together
}

// Pencil is the start of Components, for a caller who may not need them all. It looks at up to `tries` slices for one
// with a real point, whose component then comes first. It is nil if it meets only special slices.
func (s Solver) Pencil(ctx context.Context, I Ideal, k, tries int) (*Pencil, error) {
	for attempt, bits := 0, 5; bits <= 11 && k < I.N; attempt++ {
		stream := s.Random("pencil", I, attempt)
		p := &Pencil{solver: s, ideal: I, stream: stream, graph: stream.Hyperplanes(k, I.N-k, bits), form: flint.Linear(stream.Vector(I.N-k, bits))}
		switch ok, err := p.start(ctx, tries > 1); {
		case isSpecial(err):
			bits += 3
		case err != nil:
			return nil, err
		case ok:
			return p, nil
		default:
			tries--
		}
	}
	return nil, nil
}

func isSpecial(err error) bool { return errors.Is(err, ErrInfinite) || errors.Is(err, errSpecialSlice) }

var errSpecialSlice = errors.New("the slice is special")

// Len is the number of components.
func (p *Pencil) Len() int { return len(p.sections) }

// Real is the number of components with a real point on the first slice.
func (p *Pencil) Real() int { return p.real }

// solve is pointsBy on a slice. It works in the slice's own coordinates, where dense equations are far shorter.
func (p *Pencil) solve(ctx context.Context, I Ideal, graph []*flint.Poly, least int) (Parametrization, *flint.Poly, error) {
	m := p.form.N()
	φ := flint.Map{M: m, Images: slices.Concat(graph, flint.Vars(m)), Denominator: big.NewInt(1)}
	P, form, err := p.solver.pointsBy(ctx, I.Pull(φ), p.form, least)
	if P.V == nil || err != nil {
		return P, form, err
	}
	var first []*flint.UPoly
	for _, g := range graph {
		first = append(first, g.Homogenize().ComposeUnivariate(append(slices.Clip(P.V), P.D)))
	}
	P.V = append(first, P.V...)
	return P, form, nil
}

// start finds the components' first sections. If it needs a real point and the first slice has none, it is not ok.
func (p *Pencil) start(ctx context.Context, needsReal bool) (ok bool, _ error) {
	var err error
	if p.degree, err = p.solver.Count(ctx, p.solver.GenericSlice(p.ideal, len(p.graph))); err != nil {
		return false, err
	}
	base, form, err := p.solve(ctx, p.ideal, p.graph, p.degree)
	if err != nil {
		return false, err
	} else if p.degree != base.W.Degree() {
		return false, errSpecialSlice
	}
	if roots, err := p.solver.RealRoots(ctx, base.W); needsReal && len(roots) == 0 || err != nil {
		return false, err
	}
	// Eliminants agree modulo q only if they are of one form.
	p.form, p.q = form, separatingPrime(base.W)
	// A section with small coefficients may factor by accident. One with the offsets of a later slice hardly does.
	small := base.Factors()
	factors := small
	if len(small) > 1 {
		far, _, err := p.solve(ctx, p.ideal, p.moved(), 0)
		if err != nil {
			return false, err
		}
		factors = far.Factors()
	}
	var without [][]Parametrization
	for _, factor := range factors {
		first, matches := p.section(small, factor)
		if !matches {
			return false, errSpecialSlice
		}
		roots, err := p.solver.RealRoots(ctx, first.W)
		if err != nil {
			return false, err
		}
		if len(roots) > 0 {
			p.sections = append(p.sections, []Parametrization{first, factor})
		} else {
			without = append(without, []Parametrization{first, factor})
		}
	}
	p.real, p.sections = len(p.sections), append(p.sections, without...)
	return true, nil
}

// moved returns a random slice that agrees with the first modulo q.
func (p *Pencil) moved() (graph []*flint.Poly) {
	const offsetBits = 8
	for _, h := range p.graph {
		graph = append(graph, h.Add(flint.Constant(h.N(), p.stream.Integer(offsetBits)).Scale(big.NewInt(int64(p.q)))))
	}
	return graph
}

// section joins those factors of a slice that agree modulo q with a section of another. It matches if it is as large.
func (p *Pencil) section(factors []Parametrization, other Parametrization) (section Parametrization, matches bool) {
	w := p.q.Reduce(other.W.Coefficients())
	section.W = flint.NewUPoly([]*big.Int{big.NewInt(1)})
	for _, factor := range factors {
		if w[len(w)-1] != 0 && len(p.q.InvMod(p.q.Reduce(factor.W.Coefficients()), w)) == 0 {
			section = Parametrization{section.W.Mul(factor.W), factor.D, factor.V}
		}
	}
	return section, section.W.Degree() == other.W.Degree()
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
		if isSpecial(err) {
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
		if err := p.provide(ctx, j, needed+attempt); err != nil {
			return nil, err
		}
		if J, enough, err := p.solver.Interpolate(ctx, p.sections[j], e); enough || err != nil {
			return J, err
		}
	}
	return nil, errSpecialSlice
}

// provide solves slices until component j should have so many sections.
//
// A small component of a large set is cheaper to cut within its linear span, which k + 1 sections nearly always have too.
// If theirs is smaller, the later slices miss a part of the section, and are solved in full.
func (p *Pencil) provide(ctx context.Context, j, count int) error {
	const leastShare, leastDegree = 4, 24
	if k := len(p.graph); count > k+1 && p.degree >= max(leastDegree, leastShare*p.sections[j][0].W.Degree()) && len(p.sections[j]) < count {
		if err := p.extend(ctx, p.ideal, k+1-len(p.sections[j])); err != nil {
			return err
		}
		known := p.sections[j]
		span, _, err := p.solver.Interpolate(ctx, append(slices.Clip(known), known[0]), 1)
		if len(span) > 0 && err == nil {
			err = p.extend(ctx, p.ideal.Slice(span...), count-len(known))
		}
		if err != nil {
			return err
		}
	}
	return p.extend(ctx, p.ideal, count-len(p.sections[j]))
}

// extend solves more slices of I, a part of the set, and files their factors. One that does not match is left out.
func (p *Pencil) extend(ctx context.Context, I Ideal, count int) error {
	graphs := make([][]*flint.Poly, max(count, 0))
	for i := range graphs {
		graphs[i] = p.moved()
	}
	sets, err := budget.All(ctx, len(graphs), func(ctx context.Context, i int) (Parametrization, error) {
		set, _, err := p.solve(ctx, I, graphs[i], 0)
		return set, err
	})
	if err != nil {
		return err
	}
	for _, set := range sets {
		factors := set.Factors()
		for j, sections := range p.sections {
			if section, matches := p.section(factors, sections[0]); matches {
				p.sections[j] = append(sections, section)
			}
		}
	}
	return nil
}
