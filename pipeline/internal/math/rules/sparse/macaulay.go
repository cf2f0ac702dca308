package sparse

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

// A macaulay holds the multiples of the generators that are linear in λ, up to some degree in x. The multiplier
// λ_i is variable n + i.
type macaulay struct {
	n, degree  int
	generators [][]flint.SparseTerm
}

// spansMultipliers reports whether each λ_i is a combination of the multiples.
func (m *macaulay) spansMultipliers(ctx context.Context, s int) (bool, error) {
	owners := map[string][]int{}
	for g, generator := range m.generators {
		for _, t := range generator {
			owners[t.Key()] = append(owners[t.Key()], g)
		}
	}
	done := make([]bool, s)
	for i := range s {
		if done[i] {
			continue
		}
		columns, rows, err := m.linkedTo(ctx, flint.Monomial{{Variable: m.n + i, Exponent: 1}}, owners)
		if err != nil {
			return false, err
		}
		span, err := linear.Span(ctx, rows)
		if err != nil {
			return false, err
		}
		for k, u := range columns {
			if u.Degree() > 1 {
				continue
			}
			if rest, err := span.Rest(ctx, linear.Unit(len(columns)-1-k)); len(rest) > 0 || err != nil {
				return false, err
			}
			done[u[0].Variable-m.n] = true
		}
	}
	return true, nil
}

// linkedTo returns the monomials and the multiples that a chain of shared monomials links to the first.
// The rows number the monomials backwards, so that the farthest are eliminated first.
func (m *macaulay) linkedTo(ctx context.Context, first flint.Monomial, owners map[string][]int) (columns []flint.Monomial, rows []linear.Vector, _ error) {
	type multiple struct {
		generator int
		factor    string
	}
	index, taken, entries := map[string]int{first.Key(): 0}, map[multiple]bool{}, [][]linear.Entry(nil)
	columns = []flint.Monomial{first}
	for next, size := 0, 0; next < len(columns); next++ {
		for _, divisor := range divisors(columns[next]) {
			factor := columns[next].Over(divisor)
			key, room := factor.Key(), m.degree+1-factor.Degree()
			for _, g := range owners[divisor.Key()] {
				if m.generators[g][0].Degree() > room {
					break
				} else if taken[multiple{g, key}] {
					continue
				}
				taken[multiple{g, key}] = true
				var row []linear.Entry
				for _, t := range m.generators[g] {
					u := t.Times(factor)
					k, seen := index[u.Key()]
					if !seen {
						k, index[u.Key()], columns = len(columns), len(columns), append(columns, u)
					}
					row = append(row, linear.Entry{Index: k, Value: t.Coefficient})
				}
				if entries, size = append(entries, row), size+len(row); size > budget.MacaulayEntries {
					return nil, nil, linear.ErrTooLarge
				}
				if err := budget.Spend(ctx, len(row)); err != nil {
					return nil, nil, err
				}
			}
		}
	}
	for _, row := range entries {
		for j := range row {
			row[j].Index = len(columns) - 1 - row[j].Index
		}
		rows = append(rows, linear.Sum(row))
	}
	return columns, rows, nil
}

// divisors lists those of m.
func divisors(m flint.Monomial) []flint.Monomial {
	all := []flint.Monomial{nil}
	for _, p := range m {
		for _, d := range all {
			for e := 1; e <= p.Exponent; e++ {
				all = append(all, append(slices.Clip(d), flint.VarPower{Variable: p.Variable, Exponent: e}))
			}
		}
	}
	return all
}

// dependence returns the equations and the entries of λᵀJ, by rising degree, each with its terms by falling degree.
func dependence(F []*flint.Poly, n int) (generators [][]flint.SparseTerm) {
	entries := make([][]flint.SparseTerm, n)
	for i, f := range F {
		if !f.IsZero() {
			generators = append(generators, f.SparseTerms())
		}
		for _, v := range f.Support() {
			for _, t := range f.Derivative(v).SparseTerms() {
				t.Monomial = t.Times(flint.Monomial{{Variable: n + i, Exponent: 1}})
				entries[v] = append(entries[v], t)
			}
		}
	}
	for _, entry := range entries {
		if slices.SortStableFunc(entry, func(a, b flint.SparseTerm) int { return b.Degree() - a.Degree() }); entry != nil {
			generators = append(generators, entry)
		}
	}
	slices.SortStableFunc(generators, func(f, g []flint.SparseTerm) int { return f[0].Degree() - g[0].Degree() })
	return generators
}
