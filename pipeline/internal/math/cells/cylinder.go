package cells

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Cylinder is a whole cylindrical decomposition, as a certificate has it, with a sample of each open cell.
type Cylinder struct {
	// Levels has the irreducible polynomials for each of the Variables, which have none of the later ones.
	Variables []int
	Levels    [][]*flint.Poly
	Samples   []certificate.Sample
	// Walls are the polynomials whose zeros may hold points of the set. Strict conditions leave none.
	Walls []*flint.Poly
}

// Refute returns a decomposition that leaves no point of a clause, which has no choice, outside its walls. It is nil if
// there is such a point, or if the decomposition would be too much for a checker.
func Refute(ctx context.Context, solver solve.Solver, n int, C semialgebraic.Clause) (K *Cylinder) {
	support := C.Support()
	if len(support) == 0 || len(support) > budget.CertifyLevels {
		return nil
	}
	open := len(C.Equations) == 0 && !slices.ContainsFunc(C.Inequalities, func(c semialgebraic.Inequality) bool { return !c.Strict() })
	e, S := &effort{ctx: ctx, solver: solver, modest: true}, semialgebraic.Set{Names: make([]string, n), Clause: C}
	_ = e.inOrders(logic.Of(S.Select(support)), nil, func(c *entrant) {
		levels, left := c.levels(), budget.CertifySamples
		samples := c.samples(c.origin, levels, open, &left)
		if samples == nil {
			return
		}
		K = &Cylinder{Samples: samples, Levels: make([][]*flint.Poly, c.n)}
		for _, v := range c.order {
			K.Variables = append(K.Variables, support[v])
		}
		for k, level := range levels {
			for _, p := range level {
				K.Levels[k] = append(K.Levels[k], p.Rename(n, K.Variables))
			}
		}
		if !open {
			K.Walls = slices.Concat(K.Levels[:c.n-1]...)
		}
	})
	return K
}

// levels returns the factors of the conditions, with all leading coefficients, discriminants and resultants.
func (c *covering) levels() [][]*poly {
	levels := make([][]*poly, c.n)
	file := func(P []*poly) {
		for _, p := range P {
			if levels[p.level] = append(levels[p.level], p); p.total > budget.CertifyDegree || c.words > budget.CertifyWords {
				check(ErrTooLarge)
			}
		}
	}
	for _, part := range c.φ.parts {
		if part.atom != nil {
			file(part.factors)
		}
	}
	for k := c.n - 1; k >= 0; k-- {
		levels[k] = distinct(levels[k])
		for i := 0; i < len(levels[k]) && k > 0; i++ {
			p := levels[k][i]
			file(slices.Concat(c.coefficient(p, p.degree), c.discriminant(p)))
			for _, q := range levels[k][:i] {
				file(c.resultant(p, q))
			}
		}
	}
	return levels
}

// samples returns one for each sector above s, with those above it where no condition fails yet. It is nil if they all
// hold at a sample or, unless they are open, at a root of the last level.
func (c *covering) samples(s *sample, levels [][]*poly, open bool, left *int) (samples []certificate.Sample) {
	l := c.lineAbove(s.point)
	for _, p := range levels[0] {
		l.zerosOf(p)
	}
	fails := func(t *sample) bool { value, _ := c.φ.at(t); return value == isFalse }
	for place := 0; place <= l.last(); place += 2 {
		if *left--; *left < 0 {
			check(ErrTooLarge)
		}
		t := l.sampleSector(s, place, place)
		sample := certificate.Sample{At: t.x.Low.RatString()}
		if !fails(t) && len(levels) > 1 {
			sample.Above = c.samples(t, levels[1:], open, left)
		}
		if !fails(t) && sample.Above == nil || place > 0 && !open && len(levels) == 1 && !fails(l.sampleSection(s, l.rootAt(place-1))) {
			return nil
		}
		samples = append(samples, sample)
	}
	return samples
}
