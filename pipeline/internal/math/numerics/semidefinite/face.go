package semidefinite

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
)

// A face is a space of values, on which the matrix has a known kernel. Each vector of that makes one row depend on the
// others, so the matrix is semidefinite if it is so without those rows.
type face struct {
	equations []linear.Vector
	hidden    []bool
}

// A direction is a vector of a kernel, and a row where it alone is not zero.
type direction struct {
	linear.Vector
	pivot int
}

func (d direction) equal(e direction) bool {
	return slices.EqualFunc(d.Vector, e.Vector, func(a, b linear.Entry) bool { return a.Index == b.Index && a.Value.Cmp(b.Value) == 0 })
}

func (F face) shows(u Unknown) bool { return !u.free() && !F.hidden[u.Row] && !F.hidden[u.Column] }

// within returns the part of F where the matrix has a larger kernel.
func (s *search) within(F face, kernel []direction) face {
	neighbours := make([][]int, s.rows)
	for j, u := range s.unknowns {
		if F.shows(u) {
			neighbours[u.Row] = append(neighbours[u.Row], j)
			neighbours[u.Column] = append(neighbours[u.Column], j) // twice on the diagonal, as in G
		}
	}
	smaller := face{slices.Clone(F.equations), slices.Clone(F.hidden)}
	for _, d := range kernel {
		products := make([]linear.Vector, s.rows)
		for _, e := range d.Vector {
			for _, j := range neighbours[e.Index] {
				other := s.unknowns[j].Row + s.unknowns[j].Column - e.Index
				products[other] = append(products[other], linear.Entry{Index: j, Value: e.Value})
			}
		}
		for _, entries := range products {
			if len(entries) > 0 {
				smaller.equations = append(smaller.equations, linear.Sum(entries).Primitive())
			}
		}
		smaller.hidden[d.pivot] = true
	}
	slices.SortStableFunc(smaller.equations, func(v, w linear.Vector) int { return len(v) - len(w) })
	return smaller
}

// span returns values whose matrices are a basis of those of F, once every row with a zero diagonal is cleared.
func (s *search) span(ctx context.Context, F face) (face, []linear.Vector, error) {
	values, err := linear.Kernel(ctx, len(s.unknowns), F.equations)
	if err != nil {
		return F, nil, err
	}
	// The last index of a vector is its own, so only those that end elsewhere than in the matrix can be dependent.
	var basis []linear.Vector
	others, present := linear.Echelon{}, slices.Clone(F.hidden)
	for _, v := range values {
		shown := slices.DeleteFunc(slices.Clone(v), func(e linear.Entry) bool { return !F.shows(s.unknowns[e.Index]) })
		for _, e := range shown {
			if u := s.unknowns[e.Index]; u.diagonal() {
				present[u.Row] = true
			}
		}
		independent := F.shows(s.unknowns[v[len(v)-1].Index])
		if !independent {
			if independent, err = others.Add(ctx, shown); err != nil {
				return F, nil, err
			}
		}
		if independent {
			basis = append(basis, v)
		}
	}
	var kernel []direction
	for i := range present {
		if !present[i] {
			kernel = append(kernel, direction{linear.Unit(i), i})
		}
	}
	if len(kernel) == 0 || len(basis) == 0 {
		return F, basis, nil
	}
	return s.span(ctx, s.within(F, kernel))
}
