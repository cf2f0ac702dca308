package flint

import "slices"

// Minors returns the distinct nonzero minors, up to constant factors, of the matrices that consist of all the fixed
// rows and k of the others. Each takes as many columns as it has rows. There is at least one row.
func Minors(fixed, others [][]*Poly, k int) (minors []*Poly) {
	var choose func(w wedge, others [][]*Poly, k int)
	choose = func(w wedge, others [][]*Poly, k int) {
		if k > 0 {
			for i := range len(others) - k + 1 {
				choose(w.times(others[i]), others[i+1:], k-1)
			}
			return
		}
		for _, term := range w {
			if m := term.minor.Normal(); !m.IsZero() && !slices.ContainsFunc(minors, m.Equal) {
				minors = append(minors, m)
			}
		}
	}
	w := wedge{{minor: Int(slices.Concat(fixed, others)[0][0].n, 1)}}
	for _, row := range fixed {
		w = w.times(row)
	}
	choose(w, others, k)
	return minors
}

// A wedge is an exterior product of rows: their minor on each increasing list of columns, unless that is plainly zero.
type wedge []wedgeTerm

type wedgeTerm struct {
	columns []int32
	minor   *Poly
}

// times is Laplace's expansion along a new first row.
func (w wedge) times(row []*Poly) (product wedge) {
	position := map[string]int{}
	for _, term := range w {
		for j, entry := range row {
			before, taken := slices.BinarySearch(term.columns, int32(j))
			if taken || entry.IsZero() {
				continue
			}
			if before%2 == 1 {
				entry = entry.Neg()
			}
			next := wedgeTerm{slices.Insert(slices.Clone(term.columns), before, int32(j)), term.minor.Mul(entry)}
			if i, seen := position[MonomialKey(next.columns)]; seen {
				product[i].minor = product[i].minor.Add(next.minor)
			} else {
				position[MonomialKey(next.columns)], product = len(product), append(product, next)
			}
		}
	}
	return product
}
