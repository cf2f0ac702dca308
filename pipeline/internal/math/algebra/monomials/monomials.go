// Package monomials numbers the monomials up to a degree, so that a dense polynomial is a vector.
package monomials

import (
	"slices"

	"realdim/flint"
)

// A Table lists monomials by increasing degree. The first is 1, and then come the variables, in their order.
type Table struct {
	Exponents [][]int32
	// UpTo counts those up to each degree.
	UpTo []int

	index map[string]int
}

// Within returns those up to a degree and to the bounds on each exponent, or nil if they are more than most.
func Within(bounds []int, degree, most int) *Table {
	T := &Table{Exponents: [][]int32{make([]int32, len(bounds))}, UpTo: []int{1}}
	for from := 0; len(T.UpTo) <= degree; from = T.UpTo[len(T.UpTo)-2] {
		for _, e := range T.Exponents[from:] {
			// A monomial is the product of its first variable and the rest.
			for i := 0; i < len(e) && (i == 0 || e[i-1] == 0); i++ {
				if int(e[i]) < bounds[i] {
					next := slices.Clone(e)
					next[i]++
					T.Exponents = append(T.Exponents, next)
				}
			}
			if len(T.Exponents) > most {
				return nil
			}
		}
		T.UpTo = append(T.UpTo, len(T.Exponents))
	}
	return T
}

// All is Within with no bounds, in n variables.
func All(n, degree, most int) *Table { return Within(slices.Repeat([]int{degree}, n), degree, most) }

// Degree is that of a monomial.
func Degree(e []int32) int { return flint.Term{Exponents: e}.Degree() }

// Index is the place of a monomial of the table.
func (T *Table) Index(e []int32) int {
	if T.index == nil {
		T.index = make(map[string]int, len(T.Exponents))
		for k, e := range T.Exponents {
			T.index[flint.MonomialKey(e)] = k
		}
	}
	return T.index[flint.MonomialKey(e)]
}

// Products returns for each monomial of a table with no bounds the places of its products with those up to a degree,
// as far as they are in the table.
func (T *Table) Products(degree int) [][]int {
	products, sum := make([][]int, len(T.Exponents)), make([]int32, len(T.Exponents[0]))
	for k, a := range T.Exponents {
		for _, b := range T.Exponents[:T.UpTo[min(degree, len(T.UpTo)-1-Degree(a))]] {
			for i := range sum {
				sum[i] = a[i] + b[i]
			}
			products[k] = append(products[k], T.Index(sum))
		}
	}
	return products
}
