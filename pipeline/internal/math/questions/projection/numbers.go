package projection

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// polynomialIn has these coefficients, from the constant one on.
func polynomialIn(x *flint.Poly, coefficients []*big.Int) *flint.Poly {
	f := flint.Int(x.N(), 0)
	for _, c := range slices.Backward(coefficients) {
		f = f.Mul(x).Add(flint.Constant(x.N(), c))
	}
	return f
}

// guessMinimal returns an irreducible polynomial in x_i that seems to vanish at a point of M, or nil. It is a short vector
// of the lattice of the relations that hold approximately. Nothing rests on it but speed.
func guessMinimal(ctx context.Context, w witness.Point, M semialgebraic.Set, i int) (*flint.Poly, error) {
	const mostDegree, margin = 16, 32
	bits := 1024
	for f := range M.Atoms() {
		bits = max(bits, 8*f.Bits())
	}
	box, err := w.Box(ctx, bits)
	if err != nil {
		return nil, err
	}
	x, side := flint.Var(M.N(), i), box[i]
	if witness.IsExact(side) {
		return x.Minus(side.Low), nil
	}
	for degree := 1; degree <= mostDegree; degree *= 2 {
		if err := budget.Spend(ctx, degree*degree*bits/10); err != nil {
			return nil, err
		}
		lattice, power := flint.Matrix{}, flint.Dyadic(big.NewInt(1), bits-2*margin)
		for k := range degree + 1 {
			lattice = append(lattice, append(flint.Unit(degree+1, k), new(big.Int).Quo(power.Num(), power.Denom())))
			power.Mul(power, side.Low)
		}
		relation := flint.NewUPoly(lattice.Shortened()[0][:degree+1])
		if relation.Degree() < 1 || (degree+1)*relation.Bits() > bits-5*margin {
			continue
		}
		for _, factor := range relation.Factors() {
			if factor.SignAt(side.Low)*factor.SignAt(side.High) <= 0 {
				return polynomialIn(x, factor.Coefficients()), nil
			}
		}
	}
	return nil, nil
}

// rootOf returns a number with its minimal polynomial, which is monotone between two short rationals around it.
func rootOf(a *flint.Algebraic) solve.Root {
	w := flint.NewUPoly(a.Minimal())
	if q := a.Rat(); q != nil {
		return solve.Root{W: w, Low: q, High: q}
	}
	for bits := 1; ; bits++ {
		low, high, _ := a.Ball(2*bits + 64).Bounds()
		step := flint.Dyadic(big.NewInt(1), -bits)
		low, high = flint.Simplest(new(big.Rat).Sub(low, step), low), flint.Simplest(high, new(big.Rat).Add(high, step))
		if w.Derivative().Ball(flint.NewBall(low, high, 2*bits+prec), 2*bits+prec).Sign() != 0 {
			return solve.Root{W: w, Low: low, High: high}
		}
	}
}

// between says that low < x < high.
func between(x *flint.Poly, low, high *big.Rat) semialgebraic.Clause {
	return semialgebraic.Condition(x.Minus(low), system.Positive).And(semialgebraic.Condition(x.Minus(high).Neg(), system.Positive))
}

// isolating returns conditions on x that hold around a, and at no other root of its minimal polynomial.
func isolating(x *flint.Poly, a *flint.Algebraic) semialgebraic.Clause {
	if a.Rat() != nil {
		return semialgebraic.Clause{}
	}
	r := rootOf(a)
	return between(x, r.Low, r.High)
}

// At returns the clause that holds at one point only.
func At(point []*flint.Algebraic) (C semialgebraic.Clause) {
	for i, x := range flint.Vars(len(point)) {
		C = C.And(semialgebraic.Condition(polynomialIn(x, point[i].Minimal()), system.Zero)).And(isolating(x, point[i]))
	}
	return C
}
