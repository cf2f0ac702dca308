package msolveglue

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A monomial has an exponent for each variable.
type monomial []int32

// Divides reports whether the monomial a divides b.
func Divides(a, b []int32) bool {
	for i, e := range a {
		if e > b[i] {
			return false
		}
	}
	return true
}

func (m monomial) over(d monomial) monomial {
	q := slices.Clone(m)
	for i, e := range d {
		q[i] -= e
	}
	return q
}

// Grevlex is positive if the monomial a is larger than b.
func Grevlex(a, b []int32) int {
	var excess int32
	for i := range a {
		excess += a[i] - b[i]
	}
	if excess != 0 {
		return int(excess)
	}
	return -reverseLex(a, b)
}

// A table numbers monomials. It tells them apart by a hash of 64 bits, which is linear in the exponents.
// A collision would spoil a plan, which newPlan's comparison with msolve then rejects.
type table struct {
	Ring
	weights   []uint64
	numbers   map[uint64]int32
	monomials []monomial
	hashes    []uint64
}

func newTable(r Ring) *table {
	t, source := &table{Ring: r, numbers: map[uint64]int32{}}, rand.NewPCG(uint64(r.Prime), 0)
	for range r.N {
		t.weights = append(t.weights, source.Uint64())
	}
	return t
}

func (t *table) hash(m monomial) (h uint64) {
	for i, e := range m {
		h += uint64(e) * t.weights[i]
	}
	return h
}

// find returns the number of m, which the table may keep.
func (t *table) find(m monomial) int32 {
	h := t.hash(m)
	if _, known := t.numbers[h]; !known {
		t.numbers[h], t.monomials, t.hashes = int32(len(t.monomials)), append(t.monomials, m), append(t.hashes, h)
	}
	return t.numbers[h]
}

// appendProducts adds the numbers of m times each of some monomials.
func (t *table) appendProducts(products []int32, m monomial, numbers []int32) []int32 {
	h := t.hash(m)
	for _, k := range numbers {
		number, known := t.numbers[h+t.hashes[k]]
		if !known {
			product := slices.Clone(m)
			for i, e := range t.monomials[k] {
				product[i] += e
			}
			number = t.find(product)
		}
		products = append(products, number)
	}
	return products
}

// compare is the ring's order.
func (t *table) compare(j, k int32) int {
	a, b := t.monomials[j], t.monomials[k]
	return cmp.Or(Grevlex(a[:t.Eliminate], b[:t.Eliminate]), Grevlex(a[t.Eliminate:], b[t.Eliminate:]))
}

// renumber returns the monomials of some lists in decreasing order, and replaces each in the lists by its place there.
func (t *table) renumber(lists ...[]int32) (sorted []int32) {
	places := make([]int32, len(t.monomials))
	for _, list := range lists {
		for _, k := range list {
			if places[k] == 0 {
				places[k], sorted = 1, append(sorted, k)
			}
		}
	}
	slices.SortFunc(sorted, func(j, k int32) int { return t.compare(k, j) })
	for place, k := range sorted {
		places[k] = int32(place)
	}
	for _, list := range lists {
		for i, k := range list {
			list[i] = places[k]
		}
	}
	return sorted
}
