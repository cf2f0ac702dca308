package cells

import (
	"slices"

	"realdim/pipeline/internal/wire/system"
)

// equationsOf lists the equations of a conjunction that have this level, the simplest first.
func equationsOf(φ formula, level int) (equations []formula) {
	for _, part := range φ.parts {
		if p := part.hardest(); p != nil && p.level == level && part.relation == system.Zero {
			equations = append(equations, part)
		}
	}
	slices.SortStableFunc(equations, func(φ, ψ formula) int { return simpler(φ.hardest(), ψ.hardest()) })
	return equations
}

// withResultants returns a conjunction with some equations that it implies: on each level, from the last one down, the
// resultants of the simplest equation and the others.
func (t *table) withResultants(φ formula, n int) formula {
	φ.parts = slices.Clone(φ.parts)
	for level := n - 1; level > 0; level-- {
		φ.parts = append(φ.parts, t.resultants(φ, level)...)
	}
	slices.SortStableFunc(φ.parts, cheaper)
	return φ
}

// resultants returns equations below a level that follow from those of a conjunction on it.
func (t *table) resultants(φ formula, level int) (implied []formula) {
	equations := equationsOf(φ, level)
	for i := 1; i < len(equations); i++ {
		if factors, ok := t.eliminant(equations[0].factors, equations[i].factors, level); ok {
			implied = append(implied, formula{atom: &atom{relation: system.Zero, sign: 1, factors: factors}, implied: true})
		}
	}
	return implied
}

// eliminant returns polynomials below the level, one of which vanishes wherever one of P and one of Q do.
func (t *table) eliminant(P, Q []*poly, level int) (R []*poly, ok bool) {
	for _, p := range P {
		for _, q := range Q {
			switch {
			case p.level < level:
				R = append(R, p)
			case q.level < level:
				R = append(R, q)
			case p == q:
				return nil, false
			default:
				R = append(R, t.resultant(p, q)...)
			}
		}
	}
	return distinct(R), true
}

// forced reports whether the equations leave only finitely many values to more than `spare` of the coordinates after s,
// each given those before it. They do so wherever the reason's polynomials do not vanish.
func (c *covering) forced(s *point, spare int) (why reason, ok bool) {
	count := 0
	for level := s.level + 1; level < c.n && count+c.levelsWithEquations(level) > spare; level++ {
		for _, equation := range c.equations[level] {
			if P, finite := c.isFinite(equation.factors, level, s); finite {
				why.polys, count = append(why.polys, P...), count+1
				break
			}
		}
		if count > spare {
			return why, true
		}
	}
	return reason{}, false
}

func (c *covering) levelsWithEquations(from int) (count int) {
	for _, equations := range c.equations[from:] {
		count += min(1, len(equations))
	}
	return count
}

// isFinite looks, in each factor of a product, for a coefficient in x_level that s shows to be nonzero.
func (c *covering) isFinite(factors []*poly, level int, s *point) (nonzero []*poly, ok bool) {
	isNonzero := func(P []*poly) bool {
		return !slices.ContainsFunc(P, func(p *poly) bool { return p.level > s.level || s.sign(p) == 0 })
	}
	for _, p := range factors {
		candidates := [][]*poly{{p}}
		if p.level == level {
			candidates = c.coefficients(p)
		}
		i := slices.IndexFunc(candidates, isNonzero)
		if i < 0 {
			return nil, false
		}
		nonzero = append(nonzero, candidates[i]...)
	}
	return nonzero, true
}

// coefficients returns the factors of each nonzero coefficient of p, the constant ones first.
func (c *covering) coefficients(p *poly) [][]*poly {
	all, known := c.coefficientsOf[p]
	if !known {
		for k := p.degree; k >= 0; k-- {
			if !p.Coefficient(p.level, k).IsZero() {
				all = append(all, c.coefficient(p, k))
			}
		}
		slices.SortStableFunc(all, func(P, Q []*poly) int { return len(P) - len(Q) })
		c.coefficientsOf[p] = all
	}
	return all
}
