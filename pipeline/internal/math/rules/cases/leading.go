package cases

import (
	"cmp"
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/sat"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A staircase bounds dimensions inside the propositional formula. An ideal in n variables has dimension n − k, where k
// is the fewest variables that meet each of its leading monomials. So each variable gets a literal that says it is one
// of those, and each equation that some atoms imply gives a clause. The order of the monomials is lexicographic.
type staircase struct {
	*formula
	rank  []int // of each variable in that order
	meets []sat.Literal
}

// A consequence is a condition on a polynomial that holds where some atoms do.
type consequence struct {
	f        *flint.Poly
	relation system.Relation
	from     []*atom
}

func newStaircase(F *formula) *staircase {
	s := &staircase{formula: F}
	for range F.real {
		s.meets = append(s.meets, F.Variable())
	}
	var equations []*atom
	for _, a := range F.atoms {
		if a.own != nil && a.relation == system.Zero {
			equations = append(equations, a)
		}
	}
	s.rank = ranks(len(F.real), equations)
	for _, a := range equations {
		F.exclude([]*atom{a}, s.meeting(s.leading(a.own))...)
	}
	return s
}

// ranks puts high the variables that equations give as functions of the others. From the top down, it takes one that
// occurs in the fewest products of the equations that are left, and then in the fewest of those, and sets these aside.
func ranks(n int, equations []*atom) []int {
	const inAProduct = 1000
	weight, of, weights := make([]int, n), make([][]int, n), make([]map[int]int, len(equations))
	for i, a := range equations {
		weights[i] = map[int]int{}
		for _, m := range a.own.Monomials() {
			for _, x := range m {
				if weights[i][x.Variable] = max(weights[i][x.Variable], 1); len(m) > 1 || x.Exponent > 1 {
					weights[i][x.Variable] = inAProduct
				}
			}
		}
		for v, w := range weights[i] {
			weight[v], of[v] = weight[v]+w, append(of[v], i)
		}
	}
	rank := make([]int, n)
	for next := n; next > 0; next-- {
		best := -1
		for v := n - 1; v >= 0; v-- {
			if rank[v] == 0 && (best < 0 || weight[v] < weight[best]) {
				best = v
			}
		}
		rank[best] = next
		for _, i := range of[best] {
			for v, w := range weights[i] {
				weight[v] -= w
			}
			weights[i] = nil
		}
	}
	return rank
}

// leading returns the leading monomial of f ≠ 0, from its highest variable down.
func (s *staircase) leading(f *flint.Poly) flint.Monomial {
	monomials := f.Monomials()
	for _, m := range monomials {
		slices.SortFunc(m, func(x, y flint.VarPower) int { return s.rank[y.Variable] - s.rank[x.Variable] })
	}
	return slices.MaxFunc(monomials, s.compare)
}

func (s *staircase) compare(m, u flint.Monomial) int {
	return slices.CompareFunc(m, u, func(x, y flint.VarPower) int {
		return cmp.Or(s.rank[x.Variable]-s.rank[y.Variable], x.Exponent-y.Exponent)
	})
}

func (s *staircase) meeting(m flint.Monomial) (literals []sat.Literal) {
	for _, x := range m {
		literals = append(literals, s.meets[x.Variable])
	}
	return literals
}

// learn reduces the leading monomial of each equation by those that are linear in theirs, which it returns by their
// variables. It reports whether that gave a clause which the model fails. A constant, with no variable to meet, gives a
// conflict.
func (s *staircase) learn(ctx context.Context, facts []consequence) (solved map[int]consequence, learnt bool, err error) {
	equations := slices.DeleteFunc(slices.Clone(facts), func(e consequence) bool { return e.relation != system.Zero || e.f.IsZero() })
	solved, leading := map[int]consequence{}, map[*flint.Poly]flint.Monomial{}
	for _, e := range equations {
		leading[e.f] = s.leading(e.f)
	}
	slices.SortStableFunc(equations, func(d, e consequence) int {
		return cmp.Or(s.compare(leading[d.f], leading[e.f]), len(d.from)-len(e.from), d.f.Len()-e.f.Len())
	})
	for _, e := range equations {
		for small := true; small && !e.f.IsZero(); {
			m := s.leading(e.f)
			if err := budget.Spend(ctx, 4*e.f.Len()); err != nil {
				return nil, false, err
			}
			if i := slices.IndexFunc(m, func(x flint.VarPower) bool { return solved[x.Variable].f != nil }); i >= 0 {
				e, small = e.substitute(m[i].Variable, solved[m[i].Variable])
				continue
			}
			if meeting := s.meeting(m); !slices.ContainsFunc(meeting, s.Holds) {
				s.exclude(e.from, meeting...)
				learnt = true
			}
			if len(m) == 1 && m[0].Exponent == 1 {
				solved[m[0].Variable] = e
			}
			break
		}
	}
	return solved, learnt, nil
}

// reduce puts in the solved variables, from the highest down, as far as the result stays small.
func (s *staircase) reduce(ctx context.Context, c consequence, solved map[int]consequence) (consequence, error) {
	for below := len(s.rank) + 1; ; {
		open := slices.DeleteFunc(c.f.Support(), func(v int) bool { return solved[v].f == nil || s.rank[v] >= below })
		if err := budget.Spend(ctx, 4*c.f.Len()); len(open) == 0 || err != nil {
			return c, err
		}
		v := slices.MaxFunc(open, func(u, v int) int { return s.rank[u] - s.rank[v] })
		c, _ = c.substitute(v, solved[v])
		below = s.rank[v]
	}
}

// substitute removes the variable v by an equation a·v + b = 0 with a constant a, unless the result would be large.
func (c consequence) substitute(v int, by consequence) (_ consequence, small bool) {
	const mostTerms, mostDegree = 60, 8
	e, a, b := c.f.DegreeIn(v), by.f.Coefficient(v, 1), by.f.Coefficient(v, 0)
	if c.f.Len() > mostTerms || by.f.Len() > mostTerms/e || e*by.f.Degree() > mostDegree {
		return c, false
	}
	if a.LeadingSign() < 0 {
		a, b = a.Neg(), b.Neg()
	}
	return consequence{semialgebraic.Cleared(c.f, v, a, b).Primitive(), c.relation, union(c.from, by.from)}, true
}

func union(A, B []*atom) []*atom {
	return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(A, B)), func(a, b *atom) int { return int(a.literal - b.literal) }))
}
