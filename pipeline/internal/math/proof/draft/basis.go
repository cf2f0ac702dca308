package draft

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
	identities [][]Product
	needs      []*lemma
	units      []*flint.Poly
}

// A Basis runs Buchberger's algorithm over Z and keeps the reasons. It drops repeated factors, and those that have no
// zero on the set, so its ideal may grow towards the radical of a saturation.
type Basis struct {
	*Draft
	// IsUnit tells the factors without a zero, and UseUnit is called for those that the proof needs.
	IsUnit  func(*flint.Poly) bool
	UseUnit func(*flint.Poly)
	// minimal has the lemmas whose leading monomials no later one divides. unpaired are not yet in pairs.
	minimal, paired, unpaired []*lemma
	pairs                     []pair
	// wanted, unless it is nil, tells the pairs to treat by their least common multiples.
	wanted func(flint.Monomial) bool
	// stuck means that a polynomial was too large, or that the work ran out.
	stuck bool
}

type pair struct {
	a, b *lemma
	lcm  flint.Monomial
}

// BasisOf starts from equations that the draft knows.
func (D *Draft) BasisOf(F []*flint.Poly) *Basis {
	B := &Basis{Draft: D, IsUnit: func(g *flint.Poly) bool { return D.Knows(g, NonZero) }, UseUnit: func(*flint.Poly) {}}
	B.Absorb(F)
	return B
}

// Absorb takes in more such equations.
func (B *Basis) Absorb(F []*flint.Poly) {
	for _, f := range slices.SortedStableFunc(slices.Values(F), func(f, g *flint.Poly) int { return f.Degree() - g.Degree() }) {
		B.insert(B.remainder(f, []Product{Times(1, f)}))
	}
}

// prove puts a lemma in the proof.
func (B *Basis) prove(l *lemma) {
	identities := l.identities
	if identities == nil {
		return
	}
	l.identities = nil
	for _, earlier := range l.needs {
		B.prove(earlier)
	}
	for _, u := range l.units {
		B.UseUnit(u)
	}
	for _, I := range identities {
		B.Identity(I...)
	}
}

// remainder divides f, which is the sum of some products, by the basis. If those vanish by the lemmas that it is given,
// so does the result. If the result is zero, its identity shows that their sum is.
func (B *Basis) remainder(f *flint.Poly, sum []Product, needs ...*lemma) *lemma {
	if B.stuck = B.stuck || words(f) > budget.CertifyWords || !B.Spend(20+len(B.minimal)*(1+B.N()/64)); B.stuck {
		return nil
	}
	divisors := B.Elements()
	scale, quotients, r := f.Divide(divisors)
	I := []Product{Times(-1, r)}
	for _, p := range sum {
		I = append(I, Product{new(big.Rat).Mul(p.weight, new(big.Rat).SetInt(scale)), p.factors})
	}
	for i, q := range quotients {
		if q != nil {
			I, needs = append(I, Times(-1, q, divisors[i])), append(needs, B.minimal[i])
			B.Spend(3 + q.Len()*divisors[i].Len()*(8+B.N()/8+(1+q.Bits()/64)*(1+divisors[i].Bits()/64))/200)
		}
	}
	return &lemma{Poly: r.Normal(), identities: [][]Product{I}, needs: needs}
}

// insert adds the product of the factors of a remainder that may vanish.
func (B *Basis) insert(l *lemma) {
	if l == nil || l.IsZero() {
		return
	}
	if l.Bits() > budget.CertifyHeight && l.Degree() > 1 {
		B.stuck = true
		return
	}
	factors, h := B.Factors(l.Poly), flint.Int(B.N(), 1)
	var kept []flint.Factor
	for _, g := range factors {
		if B.IsUnit(g.Base) {
			l.units = append(l.units, g.Base)
		} else {
			h, kept = h.Mul(g.Base), append(kept, flint.Factor{Base: g.Base, Exponent: 1})
		}
	}
	if h.Degree() < l.Degree() {
		l.Poly, l.identities = h, append(l.identities, relation(l.Poly, factors, h, kept, false))
		// A factor of a reduced polynomial need not be reduced.
		if reduced := B.remainder(h, []Product{Times(1, h)}, l); reduced == nil || !reduced.Equal(h) {
			B.insert(reduced)
			return
		}
	}
	l.lead = l.LeadingMonomial()
	var displaced []*lemma
	B.minimal = append(slices.DeleteFunc(B.minimal, func(m *lemma) bool {
		if l.lead.Divides(m.lead) {
			displaced = append(displaced, m)
		}
		return l.lead.Divides(m.lead)
	}), l)
	B.unpaired = append(B.unpaired, l)
	if len(l.lead) == 0 {
		B.pairs, B.unpaired = nil, nil
		return
	}
	for _, m := range displaced {
		B.insert(B.remainder(m.Poly, []Product{Times(1, m.Poly)}, m))
	}
}

// update brings the pairs up to date, by the criteria of Gebauer and Möller.
func (B *Basis) update() {
	for _, l := range B.unpaired {
		if B.stuck = B.stuck || !B.Spend(len(B.paired)+len(B.pairs)/10); B.stuck {
			return
		}
		B.pairs = slices.DeleteFunc(B.pairs, func(p pair) bool {
			return l.lead.Divides(p.lcm) && l.lead.LCM(p.a.lead).Degree() < p.lcm.Degree() && l.lead.LCM(p.b.lead).Degree() < p.lcm.Degree()
		})
		var all, kept []pair
		for _, m := range B.paired {
			if p := (pair{m, l, m.lead.LCM(l.lead)}); B.wanted == nil || B.wanted(p.lcm) {
				all = append(all, p)
			}
		}
		slices.SortStableFunc(all, func(p, q pair) int { return cmp.Or(p.lcm.Degree()-q.lcm.Degree(), p.overlap()-q.overlap()) })
		for _, p := range all {
			if !slices.ContainsFunc(kept, func(q pair) bool { return q.lcm.Divides(p.lcm) }) {
				kept = append(kept, p)
			}
		}
		B.pairs = append(B.pairs, slices.DeleteFunc(kept, func(p pair) bool { return p.overlap() == 0 })...)
		B.paired = append(slices.DeleteFunc(B.paired, func(m *lemma) bool { return l.lead.Divides(m.lead) }), l)
	}
	B.unpaired = nil
}

func (p pair) overlap() int { return p.a.lead.Degree() + p.b.lead.Degree() - p.lcm.Degree() }

// advance treats pairs of the lowest degree until the basis has grown by a tenth. It reports whether there were any.
func (B *Basis) advance() bool {
	if B.update(); len(B.pairs) == 0 || B.stuck {
		return false
	}
	slices.SortStableFunc(B.pairs, func(p, q pair) int { return p.lcm.Compare(q.lcm) })
	for degree, enough := B.pairs[0].lcm.Degree(), len(B.minimal)/10; len(B.pairs) > 0 && B.pairs[0].lcm.Degree() == degree && len(B.unpaired) <= enough && !B.stuck; {
		p := B.pairs[0]
		B.pairs = B.pairs[1:]
		u, v := p.a.LeadingCoefficient(), p.b.LeadingCoefficient()
		gcd := new(big.Int).GCD(nil, nil, u, v)
		a := monomial(B.N(), p.lcm.Over(p.a.lead)).Scale(v.Quo(v, gcd))
		b := monomial(B.N(), p.lcm.Over(p.b.lead)).Scale(u.Quo(u, gcd))
		B.insert(B.remainder(a.Mul(p.a.Poly).Sub(b.Mul(p.b.Poly)), []Product{Times(1, a, p.a.Poly), Times(-1, b, p.b.Poly)}, p.a, p.b))
	}
	return true
}

// Reduces shows that the product of some factors vanishes, if division by the basis leaves nothing of it.
func (B *Basis) Reduces(factors ...*flint.Poly) bool {
	l := B.remainder(B.multiply(factors), []Product{Times(1, factors...)})
	if l == nil || !l.IsZero() {
		return false
	}
	B.prove(l)
	return true
}

// Unreduced shows that those polynomials vanish that the basis so far reduces to zero, and returns the others.
func (B *Basis) Unreduced(F []*flint.Poly) []*flint.Poly {
	return slices.DeleteFunc(slices.Clone(F), func(f *flint.Poly) bool { return B.Knows(f, Zero) || B.Reduces(f) })
}

// Show is Unreduced while the basis grows.
func (B *Basis) Show(F []*flint.Poly) []*flint.Poly {
	for F = B.Unreduced(F); len(F) > 0 && B.advance(); {
		F = B.Unreduced(F)
	}
	return F
}

// Elements returns the basis so far.
func (B *Basis) Elements() (G []*flint.Poly) {
	for _, l := range B.minimal {
		G = append(G, l.Poly)
	}
	return G
}
