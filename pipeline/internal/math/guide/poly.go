// Package guide proposes places to look, in floating point. Nothing here decides anything.
package guide

import (
	"math"
	"math/big"

	"realdim/flint"
)

// A Poly is a polynomial divided by 2^Shift, which brings its largest coefficient near 1.
type Poly struct {
	Shift        int
	coefficients []float64
	// variables lists the factors of each monomial, with repetition.
	variables [][]int32
}

// NewPoly rounds f.
func NewPoly(f *flint.Poly) Poly {
	g := Poly{Shift: f.Bits()}
	for _, t := range f.Terms() {
		c := new(big.Float).SetInt(t.Coefficient)
		rounded, _ := c.SetMantExp(c, -g.Shift).Float64()
		var variables []int32
		for i, e := range t.Exponents {
			for range e {
				variables = append(variables, int32(i))
			}
		}
		g.coefficients, g.variables = append(g.coefficients, rounded), append(g.variables, variables)
	}
	return g
}

// At returns f(x) and the sum of its terms' absolute values, and sets gradient to ∇f(x).
func (f Poly) At(x, gradient []float64) (value, magnitude float64) {
	clear(gradient)
	var buffer [32]float64
	for t, variables := range f.variables {
		term, prefixes := f.coefficients[t], buffer[:0]
		for _, i := range variables {
			prefixes, term = append(prefixes, term), term*x[i]
		}
		value, magnitude = value+term, magnitude+math.Abs(term)
		suffix := 1.0
		for k := len(variables) - 1; k >= 0; k-- {
			gradient[variables[k]] += prefixes[k] * suffix
			suffix *= x[variables[k]]
		}
	}
	return value, magnitude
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
