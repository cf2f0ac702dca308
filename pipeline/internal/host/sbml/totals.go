package sbml

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// A vector is sparse: it has no zero entry.
type vector map[int]*big.Rat

func (u vector) support() []int { return slices.Sorted(maps.Keys(u)) }

func (u vector) add(i int, c *big.Rat) {
	if u[i] != nil {
		c = new(big.Rat).Add(u[i], c)
	}
	if u[i] = c; c.Sign() == 0 {
		delete(u, i)
	}
}

// A meter counts steps against the limit on reading.
type meter func(steps int)

// addMultiple adds c·w to u.
func (spend meter) addMultiple(u vector, c *big.Rat, w vector) {
	for i, x := range w {
		product := new(big.Rat).Mul(c, x)
		spend(1 + (product.Num().BitLen()+product.Denom().BitLen())/64)
		u.add(i, product)
	}
}

// combination returns ∑ c_i·rows[i].
func (spend meter) combination(c vector, rows []vector) vector {
	sum := vector{}
	for i, x := range c {
		spend.addMultiple(sum, x, rows[i])
	}
	return sum
}

// cancelling returns the c for which u + c·w has no entry i.
func cancelling(u, w vector, i int) *big.Rat {
	c := new(big.Rat).Quo(u[i], w[i])
	return c.Neg(c)
}

func bySize(u, w vector) int { return cmp.Compare(len(u), len(w)) }

// dependencies takes the rows in the given order, and returns those that are independent of the rows before.
// Each other row gives one of the relations, which are a basis of the c with ∑ c_i·rows[i] = 0.
func (spend meter) dependencies(rows []vector, order []int) (independent []int, relations []vector) {
	type pivot struct {
		column           int
		row, combination vector
	}
	var pivots []pivot
	for _, i := range order {
		row, combination := vector{}, vector{i: big.NewRat(1, 1)}
		maps.Copy(row, rows[i])
		for _, p := range pivots {
			if row[p.column] != nil {
				c := cancelling(row, p.row, p.column)
				spend.addMultiple(row, c, p.row)
				spend.addMultiple(combination, c, p.combination)
			}
		}
		if len(row) == 0 {
			relations = append(relations, combination)
		} else {
			independent, pivots = append(independent, i), append(pivots, pivot{row.support()[0], row, combination})
		}
	}
	return independent, relations
}

// indices returns 0, …, n − 1.
func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// moieties returns another basis of the span of the relations, with as many vectors as it can that have no negative entry.
// Those are the totals that a chemist would write, and they show that the concentrations are bounded.
//
// The extreme rays of that cone come from the double description method. Each relation has an entry 1 where the others
// have none, so the relations span the cone of those entries, and the other entries cut it one by one.
func (spend meter) moieties(relations []vector, size int) []vector {
	const mostPairs = 2000
	rays := slices.Clone(relations)
	for i := range size {
		var above, below []vector
		for _, u := range rays {
			if u[i] != nil && u[i].Sign() > 0 {
				above = append(above, u)
			} else if u[i] != nil {
				below = append(below, u)
			}
		}
		if len(rays)+len(above)*len(below) > mostPairs {
			return relations
		}
		rays = slices.DeleteFunc(rays, func(u vector) bool { return u[i] != nil && u[i].Sign() < 0 })
		var edges []vector
		for _, u := range below {
			for _, w := range above {
				edge := maps.Clone(u)
				spend.addMultiple(edge, cancelling(u, w, i), w)
				edges = append(edges, edge)
			}
		}
		slices.SortStableFunc(edges, bySize)
		for _, edge := range edges {
			if !slices.ContainsFunc(rays, func(u vector) bool { return within(u, edge, i) }) {
				rays = append(rays, edge)
			}
		}
	}
	slices.SortStableFunc(rays, bySize)
	rays = append(rays, relations...)
	chosen, _ := spend.dependencies(rays, indices(len(rays)))
	basis := make([]vector, len(chosen))
	for k, i := range chosen {
		basis[k] = primitive(rays[i])
	}
	slices.SortFunc(basis, func(u, w vector) int { return slices.Compare(u.support(), w.support()) })
	return basis
}

// within reports whether w has every entry that u has, and u is not negative past the entry i.
func within(u, w vector, i int) bool {
	for j, c := range u {
		if w[j] == nil || j > i && c.Sign() < 0 {
			return false
		}
	}
	return true
}

// primitive returns the positive multiple of u whose least entry has the size 1.
func primitive(u vector) vector {
	var least *big.Rat
	for _, c := range u {
		if size := new(big.Rat).Abs(c); least == nil || size.Cmp(least) < 0 {
			least = size
		}
	}
	scaled := vector{}
	for i, c := range u {
		scaled[i] = new(big.Rat).Quo(c, least)
	}
	return scaled
}

// shorten replaces rows by combinations with other rows as long as that makes one lighter. It keeps their span.
func (spend meter) shorten(rows []vector, weight func(column int) int) {
	const mostRows = 200
	weigh := func(u vector) (total int) {
		for i := range u {
			total += weight(i)
		}
		return total
	}
	for again := len(rows) <= mostRows; again; {
		again = false
		for k := range rows {
			for l, w := range rows {
				for _, i := range w.support() {
					if k == l || rows[k][i] == nil || weight(i) == 0 {
						continue
					}
					u := maps.Clone(rows[k])
					if spend.addMultiple(u, cancelling(u, w, i), w); weigh(u) < weigh(rows[k]) {
						rows[k], again = u, true
					}
				}
			}
		}
	}
}
