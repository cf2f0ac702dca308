package conditions

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// A factor is a primitive polynomial with a positive leading coefficient, and irreducible unless it is huge.
// A table holds one of each, so they are compared as pointers.
type factor struct {
	*flint.Poly
	// origin is the sign that it has throughout a germ, or 0.
	origin int
	terms  []product
}

// A product is a sign times powers of distinct factors.
type product struct {
	sign   int
	powers []power
}

type power struct {
	*factor
	exponent int
}

// A table factors the polynomials of one set.
type table struct {
	germ      bool
	factors   map[string]*factor
	variables map[int]*factor
	products  map[*flint.Poly]product
}

func newTable(germ bool) *table {
	return &table{germ, map[string]*factor{}, map[int]*factor{}, map[*flint.Poly]product{}}
}

func (t *table) product(g *flint.Poly) product {
	if p, known := t.products[g]; known {
		return p
	}
	p := product{sign: g.LeadingSign()}
	switch {
	case g.Degree() < 1:
	case g.Degree() == 1 || g.Len() > budget.FactoredTerms || g.Degree() > budget.FactoredDegree && !t.germ:
		p.powers = []power{{t.factor(g.Normal()), 1}}
	default:
		for _, f := range g.Factors() {
			p.powers = append(p.powers, power{t.factor(f.Base), f.Exponent})
		}
	}
	t.products[g] = p
	return p
}

func (t *table) factor(g *flint.Poly) *factor {
	key := g.Key()
	if f := t.factors[key]; f != nil {
		return f
	}
	f := &factor{Poly: g}
	if t.factors[key] = f; t.germ {
		f.origin = g.ConstantTerm().Sign()
	}
	if g.Len() == 1 && g.Degree() == 1 {
		return f
	}
	for _, term := range g.SparseTerms() {
		p := product{sign: term.Coefficient.Sign()}
		for _, x := range term.Monomial {
			if t.variables[x.Variable] == nil {
				t.variables[x.Variable] = t.factor(flint.Var(g.N(), x.Variable))
			}
			p.powers = append(p.powers, power{t.variables[x.Variable], x.Exponent})
		}
		f.terms = append(f.terms, p)
	}
	return f
}

// expand multiplies a product out.
func (p product) expand(n int) *flint.Poly {
	if len(p.powers) == 1 && p.powers[0].exponent == 1 && p.sign > 0 {
		return p.powers[0].Poly
	}
	g := flint.Int(n, int64(p.sign))
	for _, f := range p.powers {
		for range f.exponent {
			g = g.Mul(f.Poly)
		}
	}
	return g
}

// knowledge holds the signs that factors are known to have. Any other may have any sign.
type knowledge map[*factor]signs

// stated returns the signs that were recorded for f.
func (k knowledge) stated(f *factor) signs {
	if s, recorded := k[f]; recorded {
		return s
	}
	return anySign
}

// visible returns the signs that f can have, given those of the variables alone.
func (k knowledge) visible(f *factor) signs {
	if f.origin != 0 {
		return only(f.origin)
	}
	if f.terms == nil {
		return anySign
	}
	sum := zero
	for _, term := range f.terms {
		if sum = sum.plus(k.ofProduct(term, nil)); sum == anySign {
			break
		}
	}
	return sum
}

func (k knowledge) of(f *factor) signs { return k.stated(f) & k.visible(f) }

// ofProduct returns the signs of a product, with one factor left out.
func (k knowledge) ofProduct(p product, without *factor) signs {
	s := only(p.sign)
	for _, f := range p.powers {
		if f.factor != without {
			s = s.times(k.of(f.factor).power(f.exponent))
		}
	}
	return s
}
