package sparse

import (
	"context"
	"encoding/binary"
	"iter"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

// A monomial lists its variables in increasing order, with repetition. The multiplier λ_i is variable n + i.
type monomial []int32

func (m monomial) times(u monomial) monomial {
	product := slices.Concat(m, u)
	slices.Sort(product)
	return product
}

// over returns m/u, if u divides m.
func (m monomial) over(u monomial) (quotient monomial, divides bool) {
	for _, v := range m {
		if len(u) > 0 && u[0] == v {
			u = u[1:]
		} else {
			quotient = append(quotient, v)
		}
	}
	return quotient, len(u) == 0
}

func (m monomial) key() string {
	key := make([]byte, 0, 4*len(m))
	for _, v := range m {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return string(key)
}

type term struct {
	monomial
	coefficient *big.Int
}

// A macaulay holds the multiples of the generators that are linear in λ, up to some degree in x.
type macaulay struct {
	n, degree  int
	generators [][]term
}

// spansMultipliers reports whether each λ_i is a combination of the multiples.
func (m *macaulay) spansMultipliers(ctx context.Context, s int) (bool, error) {
	owners := map[string][]int{}
	for g, generator := range m.generators {
		for _, t := range generator {
			owners[t.key()] = append(owners[t.key()], g)
		}
	}
	done := make([]bool, s)
	for i := range s {
		if done[i] {
			continue
		}
		columns, rows, err := m.linkedTo(ctx, monomial{int32(m.n + i)}, owners)
		if err != nil {
			return false, err
		}
		span, err := linear.Span(ctx, rows)
		if err != nil {
			return false, err
		}
		for k, u := range columns {
			if len(u) > 1 {
				continue
			}
			if rest, err := span.Rest(ctx, linear.Unit(len(columns)-1-k)); len(rest) > 0 || err != nil {
				return false, err
			}
			done[int(u[0])-m.n] = true
		}
	}
	return true, nil
}

// linkedTo returns the monomials and the multiples that a chain of shared monomials links to the first.
// The rows number the monomials backwards, so that the farthest are eliminated first.
func (m *macaulay) linkedTo(ctx context.Context, first monomial, owners map[string][]int) (columns []monomial, rows []linear.Vector, _ error) {
	type multiple struct {
		generator int
		factor    string
	}
	index, taken, entries := map[string]int{first.key(): 0}, map[multiple]bool{}, [][]linear.Entry(nil)
	columns = []monomial{first}
	for next, size := 0, 0; next < len(columns); next++ {
		for divisor := range divisors(columns[next]) {
			factor, _ := columns[next].over(divisor)
			for _, g := range owners[divisor.key()] {
				if len(factor)+len(m.generators[g][0].monomial) > m.degree+1 || taken[multiple{g, factor.key()}] {
					continue
				}
				taken[multiple{g, factor.key()}] = true
				var row []linear.Entry
				for _, t := range m.generators[g] {
					u := t.times(factor)
					k, seen := index[u.key()]
					if !seen {
						k, index[u.key()], columns = len(columns), len(columns), append(columns, u)
					}
					row = append(row, linear.Entry{Index: k, Value: t.coefficient})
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

// divisors yields each divisor of m once.
func divisors(m monomial) iter.Seq[monomial] {
	return func(yield func(monomial) bool) {
		var extend func(d, rest monomial) bool
		extend = func(d, rest monomial) bool {
			if !yield(d) {
				return false
			}
			for k, v := range rest {
				if (k == 0 || v != rest[k-1]) && !extend(append(slices.Clip(d), v), rest[k+1:]) {
					return false
				}
			}
			return true
		}
		extend(nil, m)
	}
}
