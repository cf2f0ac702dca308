package gram

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/monomials"
)

// A ring holds the power series in some variables s over K = (Z/p)[t]/(w), cut off after an order.
type ring struct {
	flint.Field
	*shape
	δ    int
	tail []uint32 // t^δ, in lower powers
}

// A series has δ residues for each monomial in s, up to its own order.
type series []uint32

// A shape lists the monomials in s, with the place of each product that is not cut off.
type shape struct {
	*monomials.Table
	degrees  []int
	products [][]int
}

func newShape(T *monomials.Table) *shape {
	s := &shape{Table: T, products: T.Products(len(T.UpTo) - 1)}
	for _, e := range T.Exponents {
		s.degrees = append(s.degrees, monomials.Degree(e))
	}
	return s
}

func (r ring) zero(order int) series { return make(series, r.UpTo[order]*r.δ) }

// An accumulator has 2δ − 1 sums for each monomial, which are unreduced and below 2^63.
type accumulator []uint64

func (r ring) accumulator(order int) accumulator { return make(accumulator, r.UpTo[order]*(2*r.δ-1)) }

// addTerm adds c·t^power·s^monomial·b, up to an order.
func (r ring) addTerm(sum accumulator, c uint32, power, monomial int, b series, order int) {
	if c == 0 {
		return
	}
	wrap := 1 << 63 / uint64(r.Field) * uint64(r.Field)
	for j, product := range r.products[monomial][:r.UpTo[order-r.degrees[monomial]]] {
		addMultiple(sum[product*(2*r.δ-1)+power:], c, b[j*r.δ:(j+1)*r.δ], wrap)
	}
}

func addMultiple(sum []uint64, c uint32, v []uint32, wrap uint64) {
	sum = sum[:len(v)]
	for k, a := range v {
		s := sum[k] + uint64(c)*uint64(a)
		sum[k] = s - wrap&-(s>>63)
	}
}

func (r ring) reduce(sum accumulator) series {
	p := uint64(r.Field)
	wrap, out := 1<<63/p*p, make(series, 0, len(sum)/(2*r.δ-1)*r.δ)
	for element := range slices.Chunk(sum, 2*r.δ-1) {
		for k := len(element) - 1; k >= r.δ; k-- {
			addMultiple(element[k-r.δ:], uint32(element[k]%p), r.tail, wrap)
		}
		for _, c := range element[:r.δ] {
			out = append(out, uint32(c%p))
		}
	}
	return out
}

// times is quickest if a is the sparse factor.
func (r ring) times(a, b series, order int) series {
	sum := r.accumulator(order)
	for k, c := range a[:r.UpTo[order]*r.δ] {
		r.addTerm(sum, c, k%r.δ, k/r.δ, b, order)
	}
	return r.reduce(sum)
}

// powers returns the values of monomials at x, and remembers them. The earlier variables should be the sparser.
func (r ring) powers(x []series, order int) func(e []int32) series {
	one := r.zero(order)
	one[0] = 1
	known := map[string]series{flint.MonomialKey(make([]int32, len(x))): one}
	var power func(e []int32) series
	power = func(e []int32) series {
		key := flint.MonomialKey(e)
		if known[key] == nil {
			i, lower := slices.IndexFunc(e, func(d int32) bool { return d > 0 }), slices.Clone(e)
			lower[i]--
			known[key] = r.times(x[i], power(lower), order)
		}
		return known[key]
	}
	return power
}
