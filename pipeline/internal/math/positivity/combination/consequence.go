package combination

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Consequence is what an identity shows about a clause.
type Consequence struct {
	Identity Identity
	// Empty means that some term is positive on the set. Otherwise Clause defines the same set: it has the new
	// Equations, and lacks the inequalities that are Tight, and perhaps one equation that the identity makes redundant.
	Empty     bool
	Equations []*flint.Poly
	Tight     []int
	Clause    semialgebraic.Clause
}

// Consequence checks the identity and draws its conclusions.
func (I Identity) Consequence(ctx context.Context, C semialgebraic.Clause) (*Consequence, error) {
	d, err := deduceTask.Do(ctx, premise{I, semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}})
	if err != nil {
		return nil, linear.Restored(err)
	}
	c := &Consequence{Identity: I, Empty: d.Empty, Equations: d.Equations, Tight: d.Tight}
	c.Clause = semialgebraic.Clause{Equations: slices.Concat(without(C.Equations, d.Redundant), d.Equations), Inequalities: without(C.Inequalities, d.Tight), Choices: C.Choices}
	return c, nil
}

func without[T any](items []T, places []int) (rest []T) {
	for i, item := range items {
		if !slices.Contains(places, i) {
			rest = append(rest, item)
		}
	}
	return rest
}

type premise struct {
	Identity Identity
	Clause   semialgebraic.Clause
}

// A deduction is a consequence without what the caller has. Redundant lists at most one equation.
type deduction struct {
	Empty            bool
	Equations        []*flint.Poly
	Tight, Redundant []int
}

var deduceTask = budget.Define("combination/consequence", deduce)

func deduce(ctx context.Context, in premise) (*deduction, error) {
	I, C, c := in.Identity, in.Clause, new(deduction)
	if err := I.Check(ctx, C); err != nil {
		return nil, err
	}
	var vanishing, plain []*flint.Poly // plain are those of which a term is a constant multiple
	for _, group := range I.groups() {
		squares, err := reducedBasis(ctx, group.squares)
		if err != nil {
			return nil, err
		}
		weak := slices.DeleteFunc(slices.Clone(group.factors), func(j int) bool { return C.Inequalities[j].Strict() })
		if last := squares[len(squares)-1]; last.Degree() == 0 {
			if squares = []*flint.Poly{last}; len(weak) == 0 {
				c.Empty = true
				return c, nil
			}
			if len(weak) == 1 {
				c.Tight = append(c.Tight, weak[0])
			}
		}
		for _, q := range squares {
			for _, j := range weak {
				q = q.Mul(C.Inequalities[j].G)
			}
			if vanishing = append(vanishing, q); len(group.factors) == 1 && len(weak) == 1 && len(group.squares) == 1 && group.squares[0].Degree() == 0 {
				plain = append(plain, q)
			}
		}
	}
	slices.Sort(c.Tight)
	c.Tight = slices.Compact(c.Tight)

	// One summand is zero when the others are, so the largest polynomial that is a summand by itself may go.
	for i, h := range I.Cofactors {
		if h.Degree() == 0 {
			plain = append(plain, C.Equations[i])
		}
	}
	var redundant *flint.Poly
	if len(plain) > 0 {
		redundant = slices.MaxFunc(plain, bySize)
	}
	vanishing = slices.DeleteFunc(vanishing, func(f *flint.Poly) bool { return f == redundant })
	if i := slices.Index(C.Equations, redundant); i >= 0 && I.Cofactors[i].Degree() == 0 {
		c.Redundant = []int{i}
	}
	var err error
	c.Equations, err = beyond(ctx, without(C.Equations, c.Redundant), vanishing)
	return c, err
}

// A group holds the squares of the terms with the same factors.
type group struct {
	factors []int
	squares []*flint.Poly
}

func (I Identity) groups() (groups []group) {
	places := map[string]int{}
	for _, t := range I.Terms {
		key := fmt.Sprint(t.Factors)
		if _, seen := places[key]; !seen {
			places[key], groups = len(groups), append(groups, group{factors: t.Factors})
		}
		groups[places[key]].squares = append(groups[places[key]].squares, t.Square)
	}
	return groups
}

func bySize(f, g *flint.Poly) int { return cmp.Or(f.Degree()-g.Degree(), f.Len()-g.Len()) }

// beyond returns squarefree polynomials that have with F the same zeros as G has. It leaves out linear combinations
// and multiples of those it has.
func beyond(ctx context.Context, F, G []*flint.Poly) (added []*flint.Poly, err error) {
	for k, g := range G {
		if err := budget.Spend(ctx, 10*size(g)); err != nil {
			return nil, err
		}
		if g.Degree() > 1 {
			G[k] = g.Squarefree()
		}
	}
	slices.SortStableFunc(G, bySize)
	vectors, _ := coefficients(slices.Concat(F, G))
	span, err := linear.Span(ctx, vectors[:len(F)])
	if err != nil {
		return nil, err
	}
	for k, g := range G {
		degree := g.Degree()
		if slices.ContainsFunc(slices.Concat(F, added), func(f *flint.Poly) bool {
			if f.IsZero() || f.Degree() >= degree {
				return false
			}
			_, divides := g.Quo(f)
			return divides
		}) {
			continue
		}
		if grew, err := span.Add(ctx, vectors[len(F)+k]); err != nil {
			return nil, err
		} else if grew {
			added = append(added, g.Normal())
		}
	}
	return added, nil
}

// reducedBasis returns the reduced echelon basis of the span of some polynomials, by decreasing degree.
func reducedBasis(ctx context.Context, F []*flint.Poly) ([]*flint.Poly, error) {
	if len(F) == 1 {
		return F, nil
	}
	vectors, monomials := coefficients(F)
	slices.SortStableFunc(vectors, func(v, w linear.Vector) int { return len(v) - len(w) })
	span, err := linear.Span(ctx, vectors)
	if err != nil {
		return nil, err
	}
	if vectors, err = span.Reduced(ctx); err != nil {
		return nil, err
	}
	basis := make([]*flint.Poly, len(vectors))
	for k, v := range vectors {
		basis[k] = polynomial(F[0].N(), v, func(i int) []int32 { return monomials[i] })
	}
	return basis, nil
}

// coefficients returns the coefficients of polynomials, on their monomials by decreasing degree.
func coefficients(F []*flint.Poly) (vectors []linear.Vector, monomials [][]int32) {
	var distinct []flint.Term
	terms, indices := make([][]flint.Term, len(F)), map[string]int{}
	for k, f := range F {
		terms[k] = f.Terms()
		for _, t := range terms[k] {
			key := flint.MonomialKey(t.Exponents)
			if _, seen := indices[key]; !seen {
				indices[key], distinct = 0, append(distinct, t)
			}
		}
	}
	slices.SortStableFunc(distinct, func(s, t flint.Term) int { return t.Degree() - s.Degree() })
	for i, t := range distinct {
		indices[flint.MonomialKey(t.Exponents)], monomials = i, append(monomials, t.Exponents)
	}
	for k := range F {
		var entries []linear.Entry
		for _, t := range terms[k] {
			entries = append(entries, linear.Entry{Index: indices[flint.MonomialKey(t.Exponents)], Value: t.Coefficient})
		}
		vectors = append(vectors, linear.Sum(entries))
	}
	return vectors, monomials
}

// polynomial returns the polynomial with the coefficients v.
func polynomial(n int, v linear.Vector, monomial func(int) []int32) *flint.Poly {
	terms := make([]flint.Term, len(v))
	for k, e := range v {
		terms[k] = flint.Term{Coefficient: e.Value, Exponents: monomial(e.Index)}
	}
	return flint.NewPoly(n, terms)
}
