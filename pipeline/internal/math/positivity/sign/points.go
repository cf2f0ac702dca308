package sign

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
)

// pointOffZeros returns a point with small coordinates where f ≠ 0 has a nonzero sign.
func pointOffZeros(s solve.Solver, f *flint.Poly) (x []*big.Rat, sign int) {
	x, stream := flint.Rationals(flint.Zeros(f.N())), s.Random("off the zeros", f.N())
	for bits := 1; ; bits++ {
		if sign := f.At(x).Sign(); sign != 0 {
			return x, sign
		}
		x = flint.Rationals(stream.Vector(f.N(), bits))
	}
}

// negativeNear returns a point where f < 0, given an x near which f is negative off a hypersurface.
func (t tester) negativeNear(f *flint.Poly, x []*big.Rat) []*big.Rat {
	y, stream := x, t.Random("nearby", f.N())
	for bits := 4; f.At(y).Sign() >= 0; bits *= 2 {
		y = make([]*big.Rat, len(x))
		for i, step := range stream.Vector(len(x), bits/2) {
			y[i] = new(big.Rat).Add(x[i], flint.Dyadic(step, -bits))
		}
	}
	return y
}

// negativeAfar returns a point where f < 0 on a line x + t·direction along which f tends to −∞ one way.
func negativeAfar(f *flint.Poly, x []*big.Rat, direction []*big.Int) []*big.Rat {
	for t := big.NewInt(2); ; t.Mul(t, t) {
		for _, side := range []*big.Int{t, new(big.Int).Neg(t)} {
			y := flint.Rationals(direction)
			for i := range y {
				y[i].Add(x[i], y[i].Mul(y[i], new(big.Rat).SetInt(side)))
			}
			if f.At(y).Sign() < 0 {
				return y
			}
		}
	}
}

// oddDegree: f changes sign along a line on which its degree is odd.
func (t tester) oddDegree(_ context.Context, f *flint.Poly) (Verdict, error) {
	degrees := f.Degrees()
	if i := slices.IndexFunc(degrees, func(d int) bool { return d%2 == 1 }); i >= 0 {
		x, _ := pointOffZeros(t.Solver, f.Coefficient(i, degrees[i]))
		return Verdict{Negative: negativeAfar(f, x, flint.Unit(f.N(), i))}, nil
	}
	if f.Degree()%2 == 1 {
		x, _ := pointOffZeros(t.Solver, f.Part(f.Degree()))
		direction, _ := flint.CommonDenominator(x)
		return Verdict{Negative: negativeAfar(f, x, direction)}, nil
	}
	return Verdict{}, nil
}

// descent checks the points that floats propose.
func (t tester) descent(ctx context.Context, f *flint.Poly) (Verdict, error) {
	F := f.Homogenize()
	for x := range approximate.Negatives(ctx, F, t.Random("descent", f.N())) {
		for _, tolerance := range []float64{1e-2, 1e-6, 0} {
			if y := approximate.AllNear(x, tolerance); F.At(y).Sign() < 0 {
				return Verdict{Negative: t.affine(F, y)}, nil
			}
		}
	}
	return Verdict{}, ctx.Err()
}

// affine turns a point where f's homogenisation F, of even degree, is negative into one where f is.
func (t tester) affine(F *flint.Poly, y []*big.Rat) []*big.Rat {
	n := F.N() - 1
	last := flint.Var(n+1, n)
	y = t.negativeNear(F.Mul(last).Mul(last), y)
	x := make([]*big.Rat, n)
	for i := range x {
		x[i] = new(big.Rat).Quo(y[i], y[n])
	}
	return x
}
