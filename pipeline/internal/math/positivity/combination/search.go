package combination

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Shape says which terms an identity may have.
type Shape struct {
	// Factors is the most inequalities in a term.
	Factors int
	Squares Squares
	// Degree bounds every summand of a Dense identity. In the others, the cofactors have degree below Factors.
	Degree int
}

// Squares is a kind of sums of squares.
type Squares int

// The kinds.
const (
	// Monomials are squares of monomials alone, which takes a linear programme with the monomials as unknowns.
	Monomials Squares = iota
	// Sparse is one sum of squares, in which two monomials meet only if their product occurs elsewhere.
	Sparse
	// Dense is any sum of squares, and another for each product of inequalities.
	Dense
)

// Conditions are the equations and inequalities of a clause, or some of them, ready for a search.
type Conditions struct {
	ring
	clause                  semialgebraic.Clause
	f, g                    []expansion
	equations, inequalities []int // those in use
	variables               []int
}

// Prepare reads a clause in n variables, without its choices. It returns nil if that is too large.
func Prepare(ctx context.Context, n int, C semialgebraic.Clause) (*Conditions, error) {
	K := &Conditions{clause: C}
	F, G, exponents := make([][]flint.Term, len(C.Equations)), make([][]flint.Term, len(C.Inequalities)), 0
	for k := range len(F) + len(G) {
		var f *flint.Poly
		if k < len(F) {
			f = C.Equations[k]
		} else if c := C.Inequalities[k-len(F)]; c.Relation != system.NonZero {
			f = c.G
		}
		if f == nil || f.IsZero() {
			continue
		}
		if exponents += f.Len() * n; exponents > budget.MostExponents || f.Len() > budget.MostCoefficients {
			return nil, nil
		}
		if err := budget.Spend(ctx, 3*size(f)); err != nil {
			return nil, err
		}
		if k < len(F) {
			F[k], K.equations = f.Terms(), append(K.equations, k)
		} else {
			G[k-len(F)], K.inequalities = f.Terms(), append(K.inequalities, k-len(F))
		}
	}
	K.ring, K.variables = newRing(n, F, G), semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}.Support()
	for _, terms := range F {
		K.f = append(K.f, K.expand(terms))
	}
	for _, terms := range G {
		K.g = append(K.g, K.expand(terms))
	}
	return K, nil
}

// Neighbourhoods returns, for the variables of each condition, all the conditions in those variables alone.
// Only proper parts with several conditions count, and the fewest variables come first.
func (K *Conditions) Neighbourhoods(ctx context.Context) (parts []*Conditions, err error) {
	var supports [][]int
	for _, i := range K.equations {
		supports = append(supports, K.clause.Equations[i].Support())
	}
	for _, j := range K.inequalities {
		supports = append(supports, K.clause.Inequalities[j].G.Support())
	}
	distinct := slices.Clone(supports)
	slices.SortFunc(distinct, slices.Compare)
	for _, variables := range slices.CompactFunc(distinct, slices.Equal) {
		if err := budget.Spend(ctx, len(supports)*(10+len(variables))/1000); err != nil {
			return nil, err
		}
		part := *K
		part.equations, part.inequalities, part.variables = nil, nil, variables
		for k, support := range supports {
			switch {
			case slices.ContainsFunc(support, func(i int) bool { return !slices.Contains(variables, i) }):
			case k < len(K.equations):
				part.equations = append(part.equations, K.equations[k])
			default:
				part.inequalities = append(part.inequalities, K.inequalities[k-len(K.equations)])
			}
		}
		if 1 < len(variables) && len(variables) < len(K.variables) && part.count() > 1 {
			parts = append(parts, &part)
		}
	}
	slices.SortStableFunc(parts, func(A, B *Conditions) int {
		return cmp.Or(len(A.variables)-len(B.variables), B.count()-A.count())
	})
	return parts[:min(len(parts), budget.MostNeighbourhoods)], nil
}

func (K *Conditions) count() int { return len(K.equations) + len(K.inequalities) }

// Find returns the consequence of an identity of some shape that tells something new, or nil.
// It does not try a shape that is too large, or a Dense one whose terms would all have fewer factors than it allows.
func (K *Conditions) Find(ctx context.Context, shape Shape) (*Consequence, error) {
	A := newAnsatz(K)
	build := A.sparse
	if shape.Squares == Dense {
		build = A.dense
	}
	var found *Consequence
	err := build(ctx, shape)
	if err == nil {
		found, err = A.solve(ctx)
	}
	if errors.Is(err, errUnfit) || errors.Is(err, linear.ErrTooLarge) {
		return nil, nil
	}
	return found, err
}

// errUnfit ends the setting up of a programme that is not worth solving.
var errUnfit = errors.New("the shape does not fit")

// A product is that of some inequalities.
type product struct {
	factors []int
	poly    *flint.Poly
	expansion
}

// products lists those of 1 up to most different inequalities, up to a degree.
func (K *Conditions) products(ctx context.Context, most, degree int) (all []product, err error) {
	// They are counted before any is expanded.
	type plan struct{ parent, last, factors, degree, terms int }
	plans, terms := []plan{{last: -1, terms: 1}}, 0
	for k := 0; k < len(plans) && plans[k].factors < most; k++ {
		p := plans[k]
		for l := p.last + 1; l < len(K.inequalities); l++ {
			if g := K.g[K.inequalities[l]]; p.degree+g.degree() <= degree {
				plans = append(plans, plan{k, l, p.factors + 1, p.degree + g.degree(), p.terms * len(g.monomials)})
				terms += p.terms * len(g.monomials)
			}
		}
		if k > 0 && (len(plans) > budget.MostProducts || terms > budget.MostCoefficients || terms*len(K.keys) > budget.MostExponents) {
			return nil, errUnfit
		}
	}
	for _, p := range plans[1:] {
		j := K.inequalities[p.last]
		next := product{[]int{j}, K.clause.Inequalities[j].G, K.g[j]}
		if p.parent > 0 {
			parent := all[p.parent-1]
			next.factors, next.poly = append(slices.Clone(parent.factors), j), parent.poly.Mul(next.poly)
			next.expansion = K.expand(next.poly.Terms())
			if err := budget.Spend(ctx, 3+3*size(next.poly)); err != nil {
				return nil, err
			}
		}
		all = append(all, next)
	}
	return all, nil
}
