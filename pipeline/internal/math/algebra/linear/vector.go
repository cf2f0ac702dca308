// Package linear does exact linear algebra and linear programming on sparse vectors of integers.
package linear

import (
	"cmp"
	"math/big"
	"slices"
)

// An Entry is one coordinate of a vector. Its value is never written to.
type Entry struct {
	Index int
	Value *big.Int
}

// A Vector lists its nonzero entries by increasing index. It also stands for a linear form.
type Vector []Entry

var zero, one = big.NewInt(0), big.NewInt(1)

// Sum returns the vector of some entries in any order, adding up those of one index. It reorders them.
func Sum(entries []Entry) Vector {
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
	v := make(Vector, 0, len(entries))
	for _, e := range entries {
		if last := len(v) - 1; last >= 0 && v[last].Index == e.Index {
			v[last].Value = new(big.Int).Add(v[last].Value, e.Value)
		} else {
			v = append(v, e)
		}
	}
	return slices.DeleteFunc(v, func(e Entry) bool { return e.Value.Sign() == 0 })
}

// Sparse returns the vector with these coordinates.
func Sparse(dense []*big.Int) (v Vector) {
	for i, c := range dense {
		if c.Sign() != 0 {
			v = append(v, Entry{i, c})
		}
	}
	return v
}

// Unit returns the i-th vector of the standard basis.
func Unit(i int) Vector { return Vector{{i, one}} }

func (v Vector) search(i int) (int, bool) {
	return slices.BinarySearchFunc(v, i, func(e Entry, i int) int { return e.Index - i })
}

// At returns the coordinate of index i.
func (v Vector) At(i int) *big.Int {
	if k, found := v.search(i); found {
		return v[k].Value
	}
	return zero
}

// Slice returns the coordinates from low up to high, numbered from 0.
func (v Vector) Slice(low, high int) Vector {
	from, _ := v.search(low)
	to, _ := v.search(high)
	return v[from:to].Shift(-low)
}

// Shift adds k to every index.
func (v Vector) Shift(k int) Vector {
	w := slices.Clone(v)
	for i := range w {
		w[i].Index += k
	}
	return w
}

// Neg returns −v.
func (v Vector) Neg() Vector { return Combine(big.NewInt(-1), v, zero, nil) }

// Dot is the value of the form v at x, where a nil coordinate counts as 0.
func (v Vector) Dot(x []*big.Rat) *big.Rat {
	sum, term := new(big.Rat), new(big.Rat)
	for _, e := range v {
		if x[e.Index] != nil && x[e.Index].Sign() != 0 {
			sum.Add(sum, term.Mul(term.SetInt(e.Value), x[e.Index]))
		}
	}
	return sum
}

// Combine returns a·v + b·w.
func Combine(a *big.Int, v Vector, b *big.Int, w Vector) Vector {
	sum, product := make(Vector, 0, max(len(v), len(w))+1), new(big.Int)
	times := func(c *big.Int, e Entry) Entry {
		if c.Cmp(one) == 0 {
			return e
		}
		return Entry{e.Index, new(big.Int).Mul(c, e.Value)}
	}
	for len(v)+len(w) > 0 {
		var e Entry
		switch {
		case len(w) == 0 || len(v) > 0 && v[0].Index < w[0].Index:
			e, v = times(a, v[0]), v[1:]
		case len(v) == 0 || w[0].Index < v[0].Index:
			e, w = times(b, w[0]), w[1:]
		default:
			e = Entry{v[0].Index, new(big.Int).Mul(a, v[0].Value)}
			e.Value.Add(e.Value, product.Mul(b, w[0].Value))
			v, w = v[1:], w[1:]
		}
		if e.Value.Sign() != 0 {
			sum = append(sum, e)
		}
	}
	return sum
}

// Primitive divides v by the positive gcd of its entries.
func (v Vector) Primitive() Vector {
	if len(v) == 0 {
		return v
	}
	content, rest := new(big.Int).Abs(v[0].Value), new(big.Int)
	if content.Cmp(one) == 0 {
		return v
	}
	w := make(Vector, len(v))
	for k := 0; k < len(v); k++ {
		w[k] = Entry{v[k].Index, new(big.Int)}
		if w[k].Value.QuoRem(v[k].Value, content, rest); rest.Sign() != 0 {
			if content.GCD(nil, nil, content, rest).Cmp(one) == 0 {
				return v
			}
			k = -1
		}
	}
	return w
}

// Eliminate returns the primitive vector a·v + b·w, a > 0, whose coordinate i is zero. That of w is not.
func (v Vector) Eliminate(w Vector, i int) Vector {
	a, b := w.At(i), v.At(i)
	if b.Sign() == 0 {
		return v
	}
	g := new(big.Int).GCD(nil, nil, a, b)
	if a.Sign() < 0 {
		g.Neg(g)
	}
	b = new(big.Int).Quo(b, g)
	return Combine(g.Quo(a, g), v, b.Neg(b), w).Primitive()
}

// Work estimates the cost of an operation on v, for budget.Spend.
func (v Vector) Work() int {
	if len(v) == 0 {
		return 0
	}
	words := len(v[len(v)/2].Value.Bits())
	return 1 + len(v)*(16+words*(4+words/4))/64
}

// words estimates the memory of v.
func (v Vector) words() int {
	if len(v) == 0 {
		return 0
	}
	return len(v) * (8 + len(v[len(v)/2].Value.Bits()))
}

// Bits is the size of the largest entry.
func (v Vector) Bits() (bits int) {
	for _, e := range v {
		bits = max(bits, e.Value.BitLen())
	}
	return bits
}

// Transpose returns the n columns of a matrix.
func Transpose(rows []Vector, n int) []Vector {
	columns := make([]Vector, n)
	for i, v := range rows {
		for _, e := range v {
			columns[e.Index] = append(columns[e.Index], Entry{i, e.Value})
		}
	}
	return columns
}
