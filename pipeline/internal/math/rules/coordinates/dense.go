package coordinates

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/algebra/monomials"
)

// A space holds the polynomials up to a degree, as vectors of floats with an entry for each monomial, by degree.
type space struct {
	*monomials.Table
	n, degree int
	times     [][]int   // for a monomial below the top degree, its product with each variable
	lengths   []float64 // of the monomials, for Bombieri's product, which rotations keep
}

func newSpace(n, degree int) *space {
	s := &space{Table: monomials.All(n, degree, math.MaxInt), n: n, degree: degree}
	for _, products := range s.Products(1)[:s.UpTo[degree-1]] {
		s.times = append(s.times, products[1:])
	}
	for _, e := range s.Exponents {
		s.lengths = append(s.lengths, 1/math.Sqrt(flint.Multinomial(e)))
	}
	return s
}

// round returns a multiple of f, less its constant term.
func (s *space) round(f *flint.Poly) []float64 {
	v, bits := make([]float64, len(s.Exponents)), f.Bits()
	for _, t := range f.Terms() {
		v[s.Index(t.Exponents)] = linear.Float(t.Coefficient, bits)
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
		sum := make([]float64, s.UpTo[degree])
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
					row[to] += X.At(i, j) * float64(s.Exponents[t][i]+1) * f[s.times[t][i]] * s.lengths[to]
				}
			}
		}
	}
	return V
}
