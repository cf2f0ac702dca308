package sign

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// copositive: an even quartic is a quadratic form yᵀAy in y = (x_1², …, x_n², 1), so it is non-negative exactly when A
// is copositive. A minimal principal submatrix B that is not copositive has B⁻¹ ≤ 0 (Cottle, Habetler and Lemke, 1970).
// Hence A is copositive unless some invertible principal B has y = −B⁻¹·(1, …, 1) ≥ 0, and then yᵀBy < 0.
func (t tester) copositive(ctx context.Context, f *flint.Poly) (Verdict, error) {
	const mostVariables = 17
	if f.Degree() != 4 || !isEven(f) {
		return Verdict{}, nil
	}
	F := f.Homogenize()
	terms, support := F.Terms(), F.Support()
	if len(support) > mostVariables {
		return Verdict{}, nil
	}
	A := flint.NewPoly(F.N(), halved(terms)).Gram()
	for first := uint(1); first < 1<<len(support); first += subsetsPerTask {
		if y, err := subsetsTask.Do(ctx, subsets{A, support, first}); err != nil {
			return Verdict{}, err
		} else if len(y) > 0 {
			return Verdict{Negative: t.affine(F, squareRoots(F, y))}, nil
		}
	}
	return Verdict{Keeps: progress.Say(0, "it is quadratic in the squares of the variables, and linear algebra finds no values of those that give the other sign")}, nil
}

// subsets names some of those of a support by their bits, from the First on.
type subsets struct {
	A       flint.Matrix
	Support []int
	First   uint
}

const subsetsPerTask = 1024

var subsetsTask = budget.Define("sign/copositive", func(ctx context.Context, in subsets) ([]*big.Int, error) {
	for subset := in.First; subset < min(in.First+subsetsPerTask, 1<<len(in.Support)); subset++ {
		var S []int
		for rest := subset; rest != 0; rest &= rest - 1 {
			S = append(S, in.Support[bits.TrailingZeros(rest)])
		}
		if err := budget.Spend(ctx, 2+len(S)*len(S)/2); err != nil {
			return nil, err
		}
		if y := positiveSolution(in.A, S); y != nil {
			return y, nil
		}
	}
	return nil, nil
})

// positiveSolution returns a multiple of the unique y with support in S and (Ay)_S = −1, if y ≥ 0.
func positiveSolution(A flint.Matrix, S []int) []*big.Int {
	system := make(flint.Matrix, len(S))
	for k, i := range S {
		for _, j := range S {
			system[k] = append(system[k], A[i][j])
		}
		system[k] = append(system[k], big.NewInt(-1))
	}
	rows, pivots := system.Echelon()
	if len(pivots) < len(S) || pivots[len(S)-1] == len(S) {
		return nil
	}
	y := flint.Zeros(len(A))
	for k, i := range S {
		if y[i] = rows[k][len(S)]; y[i].Sign() < 0 {
			return nil
		}
	}
	return y
}

// squareRoots approaches a multiple of √y until the form F is negative, as it is there.
func squareRoots(F *flint.Poly, y []*big.Int) []*big.Rat {
	for shift := uint(2); ; shift *= 2 {
		x := flint.Zeros(len(y))
		for i := range x {
			x[i].Sqrt(x[i].Lsh(y[i], shift))
		}
		if F.At(flint.Rationals(x)).Sign() < 0 {
			return flint.Rationals(x)
		}
	}
}

func isEven(f *flint.Poly) bool {
	return !slices.ContainsFunc(f.Terms(), func(t flint.Term) bool {
		return slices.ContainsFunc(t.Exponents, func(e int32) bool { return e%2 == 1 })
	})
}

// halved halves the exponents in place.
func halved(terms []flint.Term) []flint.Term {
	for _, t := range terms {
		for i := range t.Exponents {
			t.Exponents[i] /= 2
		}
	}
	return terms
}
