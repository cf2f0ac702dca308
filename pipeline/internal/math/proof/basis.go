package proof

import (
	"cmp"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// A lemma is a polynomial that vanishes on the set, with the identities that show it from other lemmas.
// It enters the proof only if it is needed.
type lemma struct {
	*flint.Poly
	lead       flint.Monomial
	identities [][]product
	needs      []*lemma
	units      []*flint.Poly
}

// A basis runs Buchberger's algorithm over Z and keeps the reasons. It drops repeated factors, and those that have no
// zero on the set, so its ideal may grow towards the radical of a saturation.
type basis struct {
	*scope
	n int
	// isUnit tells the factors without a zero, and useUnit is called for those that the proof needs.
	isUnit  func(*flint.Poly) bool
	useUnit func(*flint.Poly)
	// minimal has the lemmas whose leading monomials no later one divides. unpaired are not yet in pairs.
	minimal, paired, unpaired []*lemma
	pairs                     []pair
	// wanted, unless it is nil, tells the pairs to treat by their least common multiples.
	wanted func(flint.Monomial) bool
	// stuck means that a polynomial was too large, or that the time ran out.
	stuck bool
}

type pair struct {
	a, b *lemma
	lcm  flint.Monomial
}

// basisOf starts from equations that the scope knows.
func (s *scope) basisOf(n int, F []*flint.Poly) *basis {
	B := &basis{scope: s, n: n, isUnit: func(g *flint.Poly) bool { return s.knows(g, nonzero) }, useUnit: func(*flint.Poly) {}}
	B.absorb(F)
	return B
}

func (B *basis) absorb(F []*flint.Poly) {
	for _, f := range slices.SortedStableFunc(slices.Values(F), func(f, g *flint.Poly) int { return f.Degree() - g.Degree() }) {
		B.insert(B.remainder(f, []product{times(1, f)}))
	}
}

// prove puts a lemma in the proof.
func (B *basis) prove(l *lemma) {
	identities := l.identities
	if identities == nil {
		return
	}
	l.identities = nil
	for _, earlier := range l.needs {
		B.prove(earlier)
	}
	for _, u := range l.units {
		B.useUnit(u)
	}
	for _, I := range identities {
		B.identity(I...)
	}
}

// remainder divides f, which is the sum of some products, by the basis. If those vanish by the lemmas that it is given,
// so does the result. If the result is zero, its identity shows that their sum is.
func (B *basis) remainder(f *flint.Poly, sum []product, needs ...*lemma) *lemma {
	if B.stuck = B.stuck || B.late() || words(f) > budget.CertifyWords; B.stuck {
		return nil
	}
	divisors := make([]*flint.Poly, len(B.minimal))
	for i, l := range B.minimal {
		divisors[i] = l.Poly
	}
	scale, quotients, r := f.Divide(divisors)
	I := []product{times(-1, r)}
	for _, p := range sum {
		I = append(I, product{new(big.Rat).Mul(p.weight, new(big.Rat).SetInt(scale)), p.factors})
	}
	for i, q := range quotients {
		if q != nil {
			I, needs = append(I, times(-1, q, divisors[i])), append(needs, B.minimal[i])
		}
	}
	return &lemma{Poly: r.Normal(), identities: [][]product{I}, needs: needs}
}

// insert adds the product h of the factors of a remainder r that may vanish. For some e, h^e times the other factors
// is a multiple of r.
func (B *basis) insert(l *lemma) {
	if l == nil || l.IsZero() {
		return
	}
	if l.Bits() > budget.CertifyHeight && l.Degree() > 1 {
		B.stuck = true
		return
	}
	p := factored(l.Poly)
	h, left, right, e := flint.Int(B.n, 1), times(1), times(-1, l.Poly), 1
	count := func(g *flint.Poly) (k int) {
		for _, factor := range p.factors {
			if factor == g {
				k++
			}
		}
		return k
	}
	var kept []*flint.Poly
	for _, g := range p.distinct() {
		if B.isUnit(g) {
			l.units, left.factors = append(l.units, g), append(left.factors, slices.Repeat([]*flint.Poly{g}, count(g))...)
		} else {
			h, kept, e = h.Mul(g), append(kept, g), max(e, count(g))
		}
	}
	if len(kept) < len(p.factors) {
		left.factors = append(left.factors, slices.Repeat([]*flint.Poly{h}, e)...)
		for _, g := range kept {
			right.factors = append(right.factors, slices.Repeat([]*flint.Poly{g}, e-count(g))...)
		}
		l.Poly, l.identities = h, append(l.identities, []product{left, right})
		// A factor of a reduced polynomial need not be reduced.
		if reduced := B.remainder(h, []product{times(1, h)}, l); reduced == nil || !reduced.Equal(h) {
			B.insert(reduced)
			return
		}
	}
	l.lead = l.LeadingMonomial()
	var displaced []*lemma
	B.minimal = append(slices.DeleteFunc(B.minimal, func(m *lemma) bool {
		if divides(l.lead, m.lead) {
			displaced = append(displaced, m)
		}
		return divides(l.lead, m.lead)
	}), l)
	B.unpaired = append(B.unpaired, l)
	if len(l.lead) == 0 {
		B.pairs, B.unpaired = nil, nil
		return
	}
	for _, m := range displaced {
		B.insert(B.remainder(m.Poly, []product{times(1, m.Poly)}, m))
	}
}

// update brings the pairs up to date, by the criteria of Gebauer and Möller.
func (B *basis) update() {
	for _, l := range B.unpaired {
		if B.late() {
			B.stuck = true
			return
		}
		B.pairs = slices.DeleteFunc(B.pairs, func(p pair) bool {
			return divides(l.lead, p.lcm) && lcm(l.lead, p.a.lead).Degree() < p.lcm.Degree() && lcm(l.lead, p.b.lead).Degree() < p.lcm.Degree()
		})
		var all, kept []pair
		for _, m := range B.paired {
			if p := (pair{m, l, lcm(m.lead, l.lead)}); B.wanted == nil || B.wanted(p.lcm) {
				all = append(all, p)
			}
		}
		slices.SortStableFunc(all, func(p, q pair) int { return cmp.Or(p.lcm.Degree()-q.lcm.Degree(), p.overlap()-q.overlap()) })
		for _, p := range all {
			if !slices.ContainsFunc(kept, func(q pair) bool { return divides(q.lcm, p.lcm) }) {
				kept = append(kept, p)
			}
		}
		B.pairs = append(B.pairs, slices.DeleteFunc(kept, func(p pair) bool { return p.overlap() == 0 })...)
		B.paired = append(slices.DeleteFunc(B.paired, func(m *lemma) bool { return divides(l.lead, m.lead) }), l)
	}
	B.unpaired = nil
}

func (p pair) overlap() int { return p.a.lead.Degree() + p.b.lead.Degree() - p.lcm.Degree() }

// advance treats pairs of the lowest degree until the basis has grown by a tenth. It reports whether there were any.
func (B *basis) advance() bool {
	if B.update(); len(B.pairs) == 0 || B.stuck {
		return false
	}
	slices.SortStableFunc(B.pairs, func(p, q pair) int { return compare(p.lcm, q.lcm) })
	for degree, enough := B.pairs[0].lcm.Degree(), len(B.minimal)/10; len(B.pairs) > 0 && B.pairs[0].lcm.Degree() == degree && len(B.unpaired) <= enough && !B.stuck; {
		p := B.pairs[0]
		B.pairs = B.pairs[1:]
		u, v := p.a.LeadingCoefficient(), p.b.LeadingCoefficient()
		gcd := new(big.Int).GCD(nil, nil, u, v)
		a := monomial(B.n, over(p.lcm, p.a.lead)).Scale(v.Quo(v, gcd))
		b := monomial(B.n, over(p.lcm, p.b.lead)).Scale(u.Quo(u, gcd))
		B.insert(B.remainder(a.Mul(p.a.Poly).Sub(b.Mul(p.b.Poly)), []product{times(1, a, p.a.Poly), times(-1, b, p.b.Poly)}, p.a, p.b))
	}
	return true
}

// reduces shows that the product of some factors vanishes, if division by the basis leaves nothing of it.
func (B *basis) reduces(factors ...*flint.Poly) bool {
	f := flint.Int(B.n, 1)
	for _, g := range factors {
		f = f.Mul(g)
	}
	l := B.remainder(f, []product{times(1, factors...)})
	if l == nil || !l.IsZero() {
		return false
	}
	B.prove(l)
	return true
}

// unreduced shows that those polynomials vanish that the basis so far reduces to zero, and returns the others.
func (B *basis) unreduced(F []*flint.Poly) []*flint.Poly {
	return slices.DeleteFunc(slices.Clone(F), func(f *flint.Poly) bool { return B.knows(f, zero) || B.reduces(f) })
}

// show is unreduced while the basis grows.
func (B *basis) show(F []*flint.Poly) []*flint.Poly {
	for F = B.unreduced(F); len(F) > 0 && B.advance(); {
		F = B.unreduced(F)
	}
	return F
}

// reduced proves and returns the basis with its tails reduced.
func (B *basis) reduced() (G []*flint.Poly) {
	all := B.minimal
	for i, l := range all {
		B.minimal = slices.Delete(slices.Clone(all), i, i+1)
		if r := B.remainder(l.Poly, []product{times(1, l.Poly)}, l); r != nil {
			r.lead, all[i] = l.lead, r
		}
		B.prove(all[i])
		G = append(G, all[i].Poly)
	}
	B.minimal = all
	return G
}

func divides(a, b flint.Monomial) bool {
	for _, p := range a {
		for len(b) > 0 && b[0].Variable < p.Variable {
			b = b[1:]
		}
		if len(b) == 0 || b[0].Variable != p.Variable || b[0].Exponent < p.Exponent {
			return false
		}
	}
	return true
}

func lcm(a, b flint.Monomial) flint.Monomial {
	m := slices.Concat(a, b)
	slices.SortFunc(m, func(p, q flint.VarPower) int { return cmp.Or(p.Variable-q.Variable, q.Exponent-p.Exponent) })
	return slices.CompactFunc(m, func(p, q flint.VarPower) bool { return p.Variable == q.Variable })
}

// over returns a/b.
func over(a, b flint.Monomial) (q flint.Monomial) {
	for _, p := range a {
		if p.Exponent -= b.Exponent(p.Variable); p.Exponent > 0 {
			q = append(q, p)
		}
	}
	return q
}

// compare is the order of the ring.
func compare(a, b flint.Monomial) int {
	c := a.Degree() - b.Degree()
	for i := 1; c == 0 && i <= min(len(a), len(b)); i++ {
		p, q := a[len(a)-i], b[len(b)-i]
		c = cmp.Or(q.Variable-p.Variable, q.Exponent-p.Exponent)
	}
	return c
}
