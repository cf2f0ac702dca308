// Package approximate proposes places to look, in floating point. Nothing here decides anything.
package approximate

import (
	"math"
	"math/big"
	"slices"

	"realdim/flint"
)

// A Poly is a polynomial divided by 2^Shift, which brings its largest coefficient near 1.
type Poly struct {
	Shift        int
	degree       int
	support      []int
	coefficients []float64
	monomials    [][]power
}

// A power's variable has this place in the support.
type power struct{ variable, place, exponent int32 }

// NewPoly rounds f.
func NewPoly(f *flint.Poly) Poly {
	g := Poly{Shift: f.Bits(), degree: f.Degree(), support: f.Support()}
	for _, t := range f.SparseTerms() {
		c := new(big.Float).SetInt(t.Coefficient)
		rounded, _ := c.SetMantExp(c, -g.Shift).Float64()
		powers := make([]power, len(t.Monomial))
		for k, p := range t.Monomial {
			place, _ := slices.BinarySearch(g.support, p.Variable)
			powers[k] = power{int32(p.Variable), int32(place), int32(p.Exponent)}
		}
		g.coefficients, g.monomials = append(g.coefficients, rounded), append(g.monomials, powers)
	}
	return g
}

// At returns f(x) and the sum of its terms' absolute values, and sets gradient to ∇f(x).
func (f Poly) At(x, gradient []float64) (value, magnitude float64) {
	value, magnitude = f.at(x, gradient[:len(f.support)])
	clear(gradient[len(f.support):])
	for place, i := range slices.Backward(f.support) {
		gradient[place], gradient[i] = 0, gradient[place]
	}
	return value, magnitude
}

// at is At with a slope for each variable of the support.
func (f *Poly) at(x, slopes []float64) (value, magnitude float64) {
	clear(slopes)
	if len(f.monomials) > len(f.support)*f.degree && !slices.ContainsFunc(f.support, func(i int) bool { return math.Abs(x[i]) < 1e-8 }) {
		return f.byTable(x, slopes)
	}
	var buffer [16][2]float64
	for t, powers := range f.monomials {
		// For each power: its derivative times what precedes it, and its value.
		term, parts := f.coefficients[t], buffer[:0]
		for _, p := range powers {
			lower := pow(x[p.variable], p.exponent-1)
			parts = append(parts, [2]float64{term * lower * float64(p.exponent), lower * x[p.variable]})
			term *= lower * x[p.variable]
		}
		value, magnitude = value+term, magnitude+math.Abs(term)
		suffix := 1.0
		for k := len(powers) - 1; k >= 0; k-- {
			slopes[powers[k].place] += parts[k][0] * suffix
			suffix *= parts[k][1]
		}
	}
	return value, magnitude
}

// byTable is at for many terms, at a point with no tiny coordinate. It sums x_i·∂f/∂x_i, which has the terms of f.
func (f *Poly) byTable(x, slopes []float64) (value, magnitude float64) {
	var buffer [128]float64
	width, table := int32(f.degree+1), buffer[:0]
	for _, i := range f.support {
		for y, e := 1.0, int32(0); e < width; y, e = y*x[i], e+1 {
			table = append(table, y)
		}
	}
	for t, powers := range f.monomials {
		term := f.coefficients[t]
		for _, p := range powers {
			term *= table[p.place*width+p.exponent]
		}
		for _, p := range powers {
			slopes[p.place] += term * float64(p.exponent)
		}
		value, magnitude = value+term, magnitude+math.Abs(term)
	}
	for place, i := range f.support {
		slopes[place] /= x[i]
	}
	return value, magnitude
}

// size is the magnitude of f around x, where no coordinate counts as less than 1.
func (f *Poly) size(x []float64) (size float64) {
	for t, powers := range f.monomials {
		term := math.Abs(f.coefficients[t])
		for _, p := range powers {
			term *= pow(max(1, math.Abs(x[p.variable])), p.exponent)
		}
		size += term
	}
	return size
}

// radius is the size of x at which the terms of the highest and the lowest degree balance, or 0 for a form.
func (f *Poly) radius() float64 {
	least, top, bottom := f.degree, 0.0, 0.0
	for t, powers := range f.monomials {
		d := 0
		for _, p := range powers {
			d += int(p.exponent)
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

func pow(x float64, e int32) float64 {
	y := 1.0
	for ; e > 0; e, x = e/2, x*x {
		if e%2 == 1 {
			y *= x
		}
	}
	return y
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
