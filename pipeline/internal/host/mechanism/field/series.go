package field

import "slices"

// Order is the power of τ at which a Series is cut.
const Order = 8

// A Series is a power series in τ modulo a prime, from the constant term on.
type Series [Order]Residue

func (a Series) Add(b Series) Series {
	for k := range a {
		a[k] = a[k].Add(b[k])
	}
	return a
}

func (a Series) Mul(b Series) (product Series) {
	for i := range a {
		for j := 0; a[i].value != 0 && i+j < Order; j++ {
			product[i+j] = product[i+j].Add(a[i].Mul(b[j]))
		}
	}
	return product
}

func (a Series) Neg() Series {
	for k := range a {
		a[k] = a[k].Neg()
	}
	return a
}

func (a Series) Inv() Series {
	inverse := Series{a[0].Inv()}
	for k := 1; k < Order; k++ {
		inverse[k] = a.Mul(inverse)[k].Mul(inverse[0]).Neg()
	}
	return inverse
}

func (a Series) Weight() float64 { return a[0].Weight() }

// Valuation returns the power of the first term that is not 0, or Order.
func (a Series) Valuation() (k int) {
	for k < Order && a[k].value == 0 {
		k++
	}
	return k
}

func (a Series) over(power int) (quotient Series) {
	copy(quotient[:], a[power:])
	return quotient
}

// SeriesRank returns a lower bound on the rank of every matrix of whole series that begins with these, which it
// overwrites. A pivot of least valuation divides every entry, so elimination loses no term.
func SeriesRank(rows [][]Series) (rank int) {
	for ; ; rank++ {
		row, column, least := 0, 0, Order
		for i := 0; i < len(rows) && least > 0; i++ {
			for j, a := range rows[i] {
				if v := a.Valuation(); v < least {
					row, column, least = i, j, v
				}
			}
		}
		if least == Order {
			return rank
		}
		pivot := rows[row]
		rows = slices.Delete(rows, row, row+1)
		inverse := pivot[column].over(least).Inv().Neg()
		for _, other := range rows {
			factor := other[column].over(least).Mul(inverse)
			for j := range other {
				other[j] = other[j].Add(factor.Mul(pivot[j]))
			}
		}
	}
}
