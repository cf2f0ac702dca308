package cells

import (
	"cmp"
	"context"
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
)

// A poly is an irreducible polynomial. A table holds each one once, so that pointers compare them.
type poly struct {
	*flint.Poly
	id     int
	level  int // its last variable
	degree int // in that variable
	total  int // degree
}

// simpler orders polynomials by what they cost to project.
func simpler(p, q *poly) int {
	return cmp.Or(p.level-q.level, p.degree-q.degree, p.total-q.total, p.Len()-q.Len(), p.id-q.id)
}

// distinct sorts a list of the caller's own, the simplest first, and drops repetitions.
func distinct(P []*poly) []*poly {
	slices.SortFunc(P, simpler)
	return slices.Compact(P)
}

// A table holds the polynomials of one order of the variables, and the factors of what is derived from them.
type table struct {
	*effort
	polys        map[[4]int][]*poly
	count, words int
	derived      map[derivation][]*poly
}

type derivation struct {
	kind  byte
	p, q  *poly
	index int
}

func newTable(e *effort) *table {
	return &table{effort: e, polys: map[[4]int][]*poly{}, derived: map[derivation][]*poly{}}
}

func (t *table) intern(f *flint.Poly) *poly {
	level := levelOf(f)
	key := [4]int{level, f.Degree(), f.Len(), f.Bits()}
	for _, p := range t.polys[key] {
		if p.Equal(f) {
			return p
		}
	}
	p := &poly{f, t.count, level, f.DegreeIn(level), f.Degree()}
	t.polys[key], t.count, t.words = append(t.polys[key], p), t.count+1, t.words+words(f)+32
	return p
}

// An elimination is the resultant of F and G in a variable, or without G the discriminant of F.
type elimination struct {
	F, G     *flint.Poly
	Variable int
}

// cost estimates the size of the result in words, and the work for it.
func (e elimination) cost() (size, work float64) {
	if e.G == nil {
		return resultantCost(e.F, e.F.Derivative(e.Variable), e.Variable)
	}
	return resultantCost(e.F, e.G, e.Variable)
}

var eliminateTask = budget.Define("resultant or discriminant", func(ctx context.Context, e elimination) (*flint.Poly, error) {
	_, work := e.cost()
	if err := budget.Spend(ctx, int(min(work, 1e15))); err != nil {
		return nil, err
	}
	if e.G == nil {
		return e.F.Discriminant(e.Variable), nil
	}
	return e.F.Resultant(e.G, e.Variable), nil
})

var factorizeTask = budget.Define("factors of a polynomial of a covering", func(ctx context.Context, f *flint.Poly) ([]flint.Factor, error) {
	if err := budget.Spend(ctx, logic.FactorWork(f)); err != nil {
		return nil, err
	}
	return f.Factors(), nil
})

// perform runs a task, which counts its own work.
func perform[In, Out any](e *effort, t budget.Task[In, Out], in In) Out {
	out, err := t.Run(e.ctx, e.solver.Runner, in)
	check(err)
	return out
}

// factors returns the irreducible factors of f ≠ 0.
func (e *effort) factors(f *flint.Poly) []flint.Factor {
	const fewWords = 2000
	switch e.spend(2 + min(words(f), fewWords)/4); {
	case f.Degree() == 0:
		return nil
	case f.Degree() == 1 || words(f) <= fewWords && logic.IsPlainlyIrreducible(f):
		return []flint.Factor{{Base: f.Normal(), Exponent: 1}}
	}
	return perform(e, factorizeTask, f)
}

// derive returns the factors of a polynomial, which is computed once. Zero has none.
func (t *table) derive(key derivation, compute func() *flint.Poly) []*poly {
	P, known := t.derived[key]
	if known {
		return P
	}
	if f := compute(); !f.IsZero() {
		for _, factor := range t.factors(f) {
			P = append(P, t.intern(factor.Base))
		}
	}
	t.derived[key], t.words = P, t.words+16
	return P
}

// coefficient returns the factors of the coefficient of degree k in p's last variable.
func (t *table) coefficient(p *poly, k int) []*poly {
	return t.derive(derivation{'c', p, nil, k}, func() *flint.Poly { return p.Coefficient(p.level, k) })
}

// derivative returns the factors of ∂p/∂x_i.
func (t *table) derivative(p *poly, i int) []*poly {
	return t.derive(derivation{'p', p, nil, i}, func() *flint.Poly { return p.Derivative(i) })
}

// discriminant returns the factors of the discriminant of p in its last variable.
func (t *table) discriminant(p *poly) []*poly {
	if p.degree == 1 {
		return nil
	}
	return t.derive(derivation{'d', p, nil, 0}, func() *flint.Poly {
		return t.eliminate(elimination{p.Poly, nil, p.level})
	})
}

// resultant returns the factors of the resultant of two polynomials of one level. If they are equal it has none.
func (t *table) resultant(p, q *poly) []*poly {
	if p == q {
		return nil
	}
	if p.id > q.id {
		p, q = q, p
	}
	return t.derive(derivation{'r', p, q, 0}, func() *flint.Poly {
		return t.eliminate(elimination{p.Poly, q.Poly, p.level})
	})
}

// eliminate performs e, if there is room for the result.
func (t *table) eliminate(e elimination) *flint.Poly {
	size, work := e.cost()
	if size+float64(t.words) > float64(t.room) {
		check(ErrTooLarge)
	}
	t.spent += int(work)
	return perform(t.effort, eliminateTask, e)
}

// resultantCost estimates the size in words of the resultant in y, and the work for it.
func resultantCost(f, g *flint.Poly, y int) (size, work float64) {
	df, dg := f.Degrees(), g.Degrees()
	m, n := float64(df[y]), float64(dg[y])
	box, variables := 1.0, 0.0
	for i := range df {
		if i != y && df[i]+dg[i] > 0 {
			box, variables = box*(n*float64(df[i])+m*float64(dg[i])+1), variables+1
		}
	}
	// Its terms fit a box and a simplex, and each is a product of n terms of f and m terms of g.
	degree := n*float64(f.Degree()) + m*float64(g.Degree()) - m*n
	terms := min(box, monomials(variables, degree), monomials(float64(f.Len()-1), n)*monomials(float64(g.Len()-1), m))
	limbs := 1 + (n*float64(f.Bits()+2)+m*float64(g.Bits()+2))/64
	return terms * (1 + limbs), 10 + m*n*math.Pow(terms, 1.25)*(4+limbs)/40
}

// monomials counts those of degree at most d in k variables.
func monomials(k, d float64) float64 {
	lgamma := func(x float64) float64 { y, _ := math.Lgamma(x + 1); return y }
	return math.Round(math.Exp(lgamma(k+d) - lgamma(k) - lgamma(d)))
}
