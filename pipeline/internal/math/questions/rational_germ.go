package questions

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// In coordinates u that are 0 at an irrational point, a germ's polynomials have algebraic coefficients. Often they still
// define a germ over Q: when a figure was only moved or turned to that point. Balls guess its equations, and exact
// arithmetic confirms them.

// mostMoved bounds the terms of the polynomials in the new coordinates.
const mostMoved = 20_000

// A moved polynomial maps each monomial in u to its coefficient, a polynomial in the coordinates of the point.
type moved map[string]*flint.Poly

// A mover writes polynomials in u.
type mover struct {
	algebraicGerm
	images    []*flint.Poly // of the variables, in u and then the point's coordinates
	circles   []*flint.Poly // in the same ring
	monomials map[string]flint.Monomial
	kept      []int // the variables that are not locally constant
}

// newMover translates each variable, and turns each circle c² + s² = 1 so that the point is at its angle 0. A variable with
// an equation of its own is constant near the point. It returns the other equations too.
func newMover(g algebraicGerm) (m mover, others []*flint.Poly) {
	n := g.S.N()
	v, taken, constant := flint.Vars(2*n), make([]bool, n), make([]bool, n)
	m = mover{algebraicGerm: g, monomials: map[string]flint.Monomial{}}
	for i := range n {
		m.images = append(m.images, v[i].Add(v[n+i]))
	}
	for _, f := range g.S.Equations {
		switch support := f.Support(); {
		case slices.ContainsFunc(support, func(i int) bool { return taken[i] }):
			others = append(others, f)
		case len(support) == 1:
			i := support[0]
			m.images[i], taken[i], constant[i] = v[n+i], true, true
		case len(support) == 2 && f.Normal().Select(support).Equal(flint.MustParse("c,s", "c^2+s^2-1")[0]):
			i, j := support[0], support[1]
			c, s := v[i].Add(flint.Int(2*n, 1)), v[j]
			m.images[i], m.images[j] = v[n+i].Mul(c).Sub(v[n+j].Mul(s)), v[n+j].Mul(c).Add(v[n+i].Mul(s))
			m.circles, taken[i], taken[j] = append(m.circles, c.Mul(c).Add(s.Mul(s)).Sub(flint.Int(2*n, 1))), true, true
		default:
			others = append(others, f)
		}
	}
	m.kept = slices.DeleteFunc(semialgebraic.Indices(n), func(i int) bool { return constant[i] })
	return m, others
}

// move returns a positive multiple of f in u, reduced modulo the circles, or nil if that could be large.
func (m mover) move(f *flint.Poly) moved {
	n, size := m.S.N(), 0
	for _, x := range f.Monomials() {
		terms := 1
		for _, p := range x {
			terms = min(mostMoved+1, terms*(1+p.Exponent*(m.images[p.Variable].Len()-1)))
		}
		if size += terms; size > mostMoved {
			return nil
		}
	}
	f = f.Compose(2*n, m.images)
	for _, circle := range m.circles {
		f = f.Modulo(circle)
	}
	parts := map[string][]flint.SparseTerm{}
	for _, t := range f.SparseTerms() {
		k, _ := slices.BinarySearchFunc(t.Monomial, n, func(p flint.VarPower, n int) int { return p.Variable - n })
		u, rest := t.Monomial[:k], slices.Clone(t.Monomial[k:])
		for j := range rest {
			rest[j].Variable -= n
		}
		m.monomials[u.Key()], parts[u.Key()] = u, append(parts[u.Key()], flint.SparseTerm{Coefficient: t.Coefficient, Monomial: rest})
	}
	g := moved{}
	for key, terms := range parts {
		g[key] = flint.NewSparse(n, terms)
	}
	return g
}

// A basis is in reduced echelon form over Q. Each row leaves out the 1 at its pivot.
type basis struct {
	pivots []string
	rows   []map[string]*big.Rat
}

// reduced returns a positive multiple of f, less the combination of the rows that clears their pivots.
func (b basis) reduced(f moved, n int) moved {
	common := big.NewInt(1)
	for _, row := range b.rows {
		for _, c := range row {
			common.Mul(common, new(big.Int).Quo(c.Denom(), new(big.Int).GCD(nil, nil, common, c.Denom())))
		}
	}
	g := moved{}
	for key, c := range f {
		g[key] = c.Scale(common)
	}
	for k, pivot := range b.pivots {
		if delete(g, pivot); f[pivot] == nil {
			continue
		}
		for key, c := range b.rows[k] {
			g[key] = cmp.Or(g[key], flint.Int(n, 0)).Sub(f[pivot].Scale(new(big.Rat).Mul(c, new(big.Rat).SetInt(common)).Num()))
		}
	}
	return g
}

// span returns a rational basis of the real span of F, if it finds one. The balls prove that the span has at least that
// many dimensions, and the exact signs that it lies in that of the basis.
func (m mover) span(F []moved) (b basis, ok bool) {
	n, all := m.S.N(), moved{}
	for _, f := range F {
		maps.Copy(all, f)
	}
	keys := slices.Sorted(maps.Keys(all))
	// The Jacobian of the linear forms ∑ c_j·z_j at z = 0 is the matrix of the coefficients.
	forms, at := make([]*flint.Poly, len(F)), m.balls(nil)
	for k, f := range F {
		forms[k] = flint.Int(n+len(keys), 0)
		for j, key := range keys {
			if c := f[key]; c != nil {
				forms[k] = forms[k].Add(c.Embed(0, len(keys)).Mul(flint.Var(n+len(keys), n+j)))
			}
		}
	}
	e := jacobian.Eliminate(forms, append(at, slices.Repeat([]*flint.Ball{flint.NewBall(new(big.Rat), new(big.Rat), prec)}, len(keys))...))
	for k, entries := range e.Rows {
		row := map[string]*big.Rat{}
		for j, entry := range entries {
			if j < n || entry.Sign() == 0 {
				continue
			}
			low, high, _ := entry.Bounds()
			if row[keys[j-n]] = flint.Simplest(low, high); row[keys[j-n]].Denom().BitLen() > prec/4 {
				return b, false
			}
		}
		b.pivots, b.rows = append(b.pivots, keys[e.Columns[k]-n]), append(b.rows, row)
	}
	for _, f := range F {
		for _, c := range b.reduced(f, n) {
			if m.x.sign(c) != 0 {
				return b, false
			}
		}
	}
	return b, true
}

// polynomial returns a positive multiple of the k-th row.
func (m mover) polynomial(b basis, k int) *flint.Poly {
	keys, values := []string{b.pivots[k]}, []*big.Rat{big.NewRat(1, 1)}
	for key, c := range b.rows[k] {
		keys, values = append(keys, key), append(values, c)
	}
	numerators, _ := flint.CommonDenominator(values)
	terms := make([]flint.SparseTerm, len(keys))
	for j, key := range keys {
		terms[j] = flint.SparseTerm{Coefficient: numerators[j], Monomial: m.monomials[key]}
	}
	return flint.NewSparse(m.S.N(), terms).Primitive()
}

// overQ returns a set with rational coefficients, whose germ at the origin is isomorphic to g, which has no choice.
func (g algebraicGerm) overQ() (T semialgebraic.Set, ok bool) {
	m, equations := newMover(g)
	var F []moved
	for _, f := range equations {
		if F = append(F, m.move(f)); F[len(F)-1] == nil {
			return T, false
		}
	}
	ideal, ok := m.span(F)
	if !ok {
		return T, false
	}
	var C semialgebraic.Clause
	for k := range ideal.rows {
		C.Equations = append(C.Equations, m.polynomial(ideal, k))
	}
	for _, circle := range m.circles {
		C.Equations = append(C.Equations, circle.Select(semialgebraic.Indices(g.S.N())))
	}
	for _, c := range g.S.Inequalities {
		f := m.move(c.G)
		if f == nil {
			return T, false
		}
		line, ok := m.span([]moved{f})
		if !ok {
			f = ideal.reduced(f, g.S.N())
			if line, ok = m.span([]moved{f}); !ok {
				return T, false
			}
		}
		if c.G = flint.Int(g.S.N(), 0); len(line.rows) > 0 {
			c.G = m.polynomial(line, 0).Scale(big.NewInt(int64(g.x.sign(f[line.pivots[0]]))))
		}
		C.Inequalities = append(C.Inequalities, c)
	}
	return g.S.Where(C).Select(m.kept), true
}
