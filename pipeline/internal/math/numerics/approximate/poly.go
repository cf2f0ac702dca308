// Package approximate holds polynomials in floats, and finds approximate points of sets with them. It only proposes
// places to look: nothing here decides anything. See docs/internals/points.md.
package approximate

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
)

// A Poly is a polynomial divided by 2^Shift, which brings its largest coefficient near 1.
type Poly struct {
	Shift int
	// Support lists the variables that occur. A list of slopes has an entry for each.
	Support []int

	degree       int
	coefficients []float64
	powers       []power   // each once
	monomials    [][]int32 // as products of those
}

// A power's variable has this place in the support.
type power struct {
	flint.VarPower
	place int
}

// NewPoly rounds f.
func NewPoly(f *flint.Poly) Poly {
	g, known := Poly{Shift: f.Bits(), degree: f.Degree(), Support: f.Support()}, map[flint.VarPower]int32{}
	for _, t := range f.SparseTerms() {
		factors := make([]int32, len(t.Monomial))
		for k, p := range t.Monomial {
			if _, seen := known[p]; !seen {
				place, _ := slices.BinarySearch(g.Support, p.Variable)
				known[p], g.powers = int32(len(g.powers)), append(g.powers, power{p, place})
			}
			factors[k] = known[p]
		}
		g.coefficients, g.monomials = append(g.coefficients, linear.Float(t.Coefficient, g.Shift)), append(g.monomials, factors)
	}
	return g
}

// A System is a list of polynomials in the same variables.
type System []Poly

// NewSystem rounds each polynomial.
func NewSystem(F []*flint.Poly) System {
	S := make(System, len(F))
	for i, f := range F {
		S[i] = NewPoly(f)
	}
	return S
}

// Supports lists that of each polynomial.
func (S System) Supports() [][]int {
	supports := make([][]int, len(S))
	for i := range S {
		supports[i] = S[i].Support
	}
	return supports
}

// A factor is the value of a power, and the sum of the terms that have it.
type factor[T float64 | complex128] struct{ value, terms T }

// tiny stands in for a coordinate that is nearer to 0, so that a derivative can be found by a division.
const tiny = 1e-100

func offZero(x float64) float64 {
	if math.Abs(x) < tiny {
		return tiny
	}
	return x
}

// At returns f(x) and the sum of its terms' absolute values, and sets the slopes.
// It sums x_i·∂f/∂x_i, which has the terms of f.
func (f *Poly) At(x, slopes []float64) (value, magnitude float64) {
	table := make([]factor[float64], 0, 64)
	for _, p := range f.powers {
		table = append(table, factor[float64]{value: pow(offZero(x[p.Variable]), p.Exponent)})
	}
	for t, factors := range f.monomials {
		term := distribute(f.coefficients[t], factors, table)
		value, magnitude = value+term, magnitude+math.Abs(term)
	}
	clear(slopes)
	for k, p := range f.powers {
		slopes[p.place] += float64(p.Exponent) * table[k].terms / offZero(x[p.Variable])
	}
	return value, magnitude
}

// ComplexAt returns f(z), and adds c·∇f(z) to the gradient. No coordinate of z is 0.
func (f *Poly) ComplexAt(z []complex128, c float64, gradient []complex128) (value complex128) {
	table := make([]factor[complex128], 0, 32)
	for _, p := range f.powers {
		table = append(table, factor[complex128]{value: pow(z[p.Variable], p.Exponent)})
	}
	for t, factors := range f.monomials {
		value += distribute(complex(f.coefficients[t], 0), factors, table)
	}
	for k, p := range f.powers {
		a := z[p.Variable]
		gradient[p.Variable] += table[k].terms * cmplx.Conj(a) * complex(c*float64(p.Exponent)/(real(a)*real(a)+imag(a)*imag(a)), 0)
	}
	return value
}

// distribute multiplies out a term, and adds it to the sum of each of its factors.
func distribute[T float64 | complex128](term T, factors []int32, table []factor[T]) T {
	for _, k := range factors {
		term *= table[k].value
	}
	for _, k := range factors {
		table[k].terms += term
	}
	return term
}

func pow[T float64 | complex128](x T, e int) T {
	y := x
	for e--; e > 0; e, x = e/2, x*x {
		if e%2 == 1 {
			y *= x
		}
	}
	return y
}

// Gradient is At with an entry for each variable of the space.
func (f *Poly) Gradient(x, gradient []float64) (value, magnitude float64) {
	value, magnitude = f.At(x, gradient)
	for place, i := range slices.Backward(f.Support) {
		gradient[place], gradient[i] = 0, gradient[place]
	}
	return value, magnitude
}

// Relative is f(x), divided by the size that its terms have around there.
func (f Poly) Relative(x []float64) float64 {
	value, _ := f.At(x, make([]float64, len(f.Support)))
	return value / f.size(x)
}

// size is the magnitude of f around x, where no coordinate counts as less than 1.
func (f *Poly) size(x []float64) (size float64) {
	table := make([]factor[float64], 0, 64)
	for _, p := range f.powers {
		table = append(table, factor[float64]{value: pow(max(1, math.Abs(x[p.Variable])), p.Exponent)})
	}
	for t, factors := range f.monomials {
		size += distribute(math.Abs(f.coefficients[t]), factors, table)
	}
	return size
}

// radius is the size of x at which the terms of the highest and the lowest degree balance, or 0 for a form.
func (f *Poly) radius() float64 {
	least, top, bottom := f.degree, 0.0, 0.0
	for t, factors := range f.monomials {
		d := 0
		for _, k := range factors {
			d += f.powers[k].Exponent
		}
		if d < least {
			least, bottom = d, 0
		}
		if d == f.degree {
			top += math.Abs(f.coefficients[t])
		} else {
			bottom += math.Abs(f.coefficients[t])
		}
	}
	return math.Pow(bottom/top, 1/float64(max(1, f.degree-least)))
}

// Work is that of an evaluation of each polynomial, as budget.Spend counts it.
func (S System) Work() int {
	products := 0
	for _, f := range S {
		products += len(f.monomials) * (2 + min(f.degree, len(f.Support)))
	}
	return 1 + products/150
}

// Near returns the simplest rational within tolerance of a finite x.
func Near(x, tolerance float64) *big.Rat {
	return flint.Simplest(new(big.Rat).SetFloat64(x-tolerance), new(big.Rat).SetFloat64(x+tolerance))
}

// AllNear applies Near to each coordinate.
func AllNear(x []float64, tolerance float64) []*big.Rat {
	near := make([]*big.Rat, len(x))
	for i := range x {
		near[i] = Near(x[i], tolerance)
	}
	return near
}
