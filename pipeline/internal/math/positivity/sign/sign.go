// Package sign decides whether a polynomial changes sign on R^n.
//
// A squarefree f has zeros of dimension n − 1 exactly when it does. If it does not, each zero is an extremum, and so a
// zero of ∇f.
package sign

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// An Effort says which tests may run.
type Effort int

const (
	// Certificates runs only tests that are quick and depend on no chance. It may not decide.
	Certificates Effort = iota
	// Complete goes on until it has decided.
	Complete
)

// A Verdict on f is one of three: it changes sign, it keeps its sign, or neither is known.
type Verdict struct {
	// Positive and Negative are points where f has those signs.
	Positive, Negative []*big.Rat
	// Keeps is the proof that f keeps its sign.
	Keeps progress.Proof
	// Vanishing holds, when it does, further polynomials that vanish at its real zeros.
	Vanishing []*flint.Poly
	// Exhausted holds those among them whose own tests would add nothing.
	Exhausted []*flint.Poly
	// Squares, if not nil, have exactly the real zeros of f, because ±f is a positive definite form in them.
	Squares []*flint.Poly
}

// Changes reports whether f was seen with both signs.
func (v Verdict) Changes() bool { return v.Negative != nil }

func (v Verdict) decided() bool { return v.Changes() || v.Keeps != nil }

// Test gives the verdict on an f that is not constant.
func Test(ctx context.Context, s solve.Solver, f *flint.Poly, effort Effort) (Verdict, error) {
	x, sign := pointOffZeros(s, f)
	v, err := tester{s, effort}.nonNegative(ctx, f.Scale(big.NewInt(int64(sign))))
	if v.Positive = x; v.Changes() && sign < 0 {
		v.Positive, v.Negative = v.Negative, v.Positive
	}
	if v.Keeps != nil {
		v.Vanishing = append(f.Gradient(), v.Vanishing...)
	}
	return v, err
}

type tester struct {
	solve.Solver
	effort Effort
}

// nonNegative looks for a point where f < 0, or a proof that there is none. f is positive somewhere.
func (t tester) nonNegative(ctx context.Context, f *flint.Poly) (Verdict, error) {
	quick := tester{t.Solver, Certificates}
	tests := []func(context.Context, *flint.Poly) (Verdict, error){
		t.monomialSquares, t.quadric, t.oddDegree, t.descent, t.univariate, t.copositive, quick.discriminant, t.cylindrical,
	}
	switch {
	case t.effort != Complete:
	case f.Degree() <= 4: // the singular locus of a quartic is cheap to interpolate
		tests = append(tests, t.discriminant, t.recoverSquares, t.definiteGram, t.criticalPoints)
	case f.N() <= budget.FewVariables: // so few discriminants cannot grow far
		tests = append(tests, t.discriminant, t.definiteGram, t.recoverSquares, t.criticalPoints)
	default:
		tests = append(tests, t.definiteGram, t.discriminant, t.recoverSquares, t.criticalPoints)
	}
	for _, test := range tests {
		v, err := test(ctx, f)
		if err == nil && v.Changes() && f.At(v.Negative).Sign() >= 0 {
			panic("sign: a test's negative point is not negative")
		}
		if v.decided() || err != nil {
			return v, err
		}
	}
	return Verdict{}, nil
}
