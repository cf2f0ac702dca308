package coordinates

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"realdim/flint"
)

// A space holds the polynomials up to a degree, as vectors of floats with an entry for each monomial, by degree.
type space struct {
	n, degree int
	monomials [][]int32
	index     map[string]int
	upTo      []int     // the number of monomials up to each degree
	times     [][]int   // for a monomial below the top degree, its product with each variable
	lengths   []float64 // of the monomials, for Bombieri's product, which rotations keep
}

func newSpace(n, degree int) *space {
	one := make([]int32, n)
	s := &space{n: n, degree: degree, monomials: [][]int32{one}, index: map[string]int{flint.MonomialKey(one): 0}, upTo: []int{1}}
	for d := range degree {
		for _, e := range s.monomials[len(s.times):s.upTo[d]] {
			products := make([]int, n)
			for i := range products {
				product := slices.Clone(e)
				product[i]++
				key := flint.MonomialKey(product)
				if _, seen := s.index[key]; !seen {
					s.index[key], s.monomials = len(s.monomials), append(s.monomials, product)
				}
				products[i] = s.index[key]
			}
			s.times = append(s.times, products)
		}
		s.upTo = append(s.upTo, len(s.monomials))
	}
	for _, e := range s.monomials {
		s.lengths = append(s.lengths, 1/math.Sqrt(flint.Multinomial(e)))
	}
	return s
}

// round returns a multiple of f, less its constant term.
func (s *space) round(f *flint.Poly) []float64 {
	v, bits := make([]float64, len(s.monomials)), f.Bits()
	for _, t := range f.Terms() {
		c := new(big.Float).SetInt(t.Coefficient)
		v[s.index[flint.MonomialKey(t.Exponents)]], _ = c.SetMantExp(c, -bits).Float64()
	}
	v[0] = 0
	return v
}

func (s *space) norm(f []float64) (sum float64) {
	for t, c := range f {
		sum += c * c * s.lengths[t] * s.lengths[t]
	}
	return math.Sqrt(sum)
}

// compose returns f(A·x), by Horner's rule.
func (s *space) compose(f []float64, A *mat.Dense) []float64 {
	// above sums the multiples of a monomial by the variables from the first on, divided by it.
	var above func(monomial, first, degree int) []float64
	above = func(monomial, first, degree int) []float64 {
		sum := make([]float64, s.upTo[degree])
		sum[0] = f[monomial]
		for i := first; degree > 0 && i < s.n; i++ {
			for t, c := range above(s.times[monomial][i], i, degree-1) {
				for j, a := range A.RawRowView(i) {
					sum[s.times[t][j]] += a * c
				}
			}
		}
		return sum
	}
	return above(0, 0, s.degree)
}

// velocities has a row for each symmetric X, with the derivative of f(exp(t·X)·x) in an orthonormal basis.
func (s *space) velocities(f []float64, directions []*mat.SymDense) *mat.Dense {
	V := mat.NewDense(len(directions), len(f), nil)
	for k, X := range directions {
		row := V.RawRowView(k)
		for i := range s.n {
			for j := range s.n {
				for t := 0; X.At(i, j) != 0 && t < len(s.times); t++ {
					to := s.times[t][j]
					row[to] += X.At(i, j) * float64(s.monomials[t][i]+1) * f[s.times[t][i]] * s.lengths[to]
				}
			}
		}
	}
	return V
}
