package cases

import (
	"cmp"
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/sat"
	"realdim/pipeline/internal/math/run/budget"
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

// A consequence is a polynomial that vanishes where some atoms hold.
type consequence struct {
	f    *flint.Poly
	from []*atom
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

// learn reduces the leading monomial of each equation by those that are linear in theirs, and reports whether that gave
// a clause which the model fails. A constant, with no variable to meet, gives a conflict.
func (s *staircase) learn(ctx context.Context, equations []consequence) (learnt bool, _ error) {
	const mostTerms, mostDegree = 60, 8
	solved, leading := map[int]consequence{}, map[*flint.Poly]flint.Monomial{}
	for _, e := range equations {
		leading[e.f] = s.leading(e.f)
	}
	slices.SortStableFunc(equations, func(d, e consequence) int {
		return cmp.Or(s.compare(leading[d.f], leading[e.f]), d.f.Len()-e.f.Len())
	})
	for _, e := range equations {
		for m := leading[e.f]; ; m = s.leading(e.f) {
			if err := budget.Spend(ctx, 4*e.f.Len()); err != nil {
				return false, err
			}
			i := slices.IndexFunc(m, func(x flint.VarPower) bool { return solved[x.Variable].f != nil })
			if i < 0 {
				if meeting := s.meeting(m); !slices.ContainsFunc(meeting, s.Holds) {
					s.exclude(e.from, meeting...)
					learnt = true
				}
				if len(m) == 1 && m[0].Exponent == 1 {
					solved[m[0].Variable] = e
				}
				break
			}
			by := solved[m[i].Variable]
			if e.f.Len()*by.f.Len() > mostTerms*mostTerms || e.f.DegreeIn(m[i].Variable)*by.f.Degree() > mostDegree {
				break
			}
			if e = (consequence{e.f.Resultant(by.f, m[i].Variable).Primitive(), union(e.from, by.from)}); e.f.IsZero() || e.f.Len() > mostTerms {
				break
			}
		}
	}
	return learnt, nil
}

func union(A, B []*atom) []*atom {
	return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(A, B)), func(a, b *atom) int { return int(a.literal - b.literal) }))
}
