package sign

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
)

// discriminant: f = a·x² + b·x + c with a ≠ 0 is non-negative exactly when a and Δ = 4ac − b² are. Then Δ vanishes at
// the zeros of f, since 4af = (2ax + b)² + Δ. Both have one variable fewer.
func (t tester) discriminant(ctx context.Context, f *flint.Poly) (Verdict, error) {
	const mostProducts = 4_000_000
	i := slices.Index(f.Degrees(), 2)
	if i < 0 {
		return Verdict{}, nil
	}
	a, b, c := f.Coefficient(i, 2), f.Coefficient(i, 1), f.Coefficient(i, 0)
	if a.Len()*c.Len()+b.Len()*b.Len() > mostProducts {
		return Verdict{}, nil
	}
	if err := budget.Spend(ctx, (a.Len()*c.Len()+b.Len()*b.Len())/10); err != nil {
		return Verdict{}, err
	}
	Δ := a.Mul(c).Scale(big.NewInt(4)).Sub(b.Mul(b)).Primitive()
	leading, err := t.byFactors(ctx, a, bezout(f))
	if leading.Changes() {
		return Verdict{Negative: negativeAfar(f, leading.Negative, flint.Unit(f.N(), i))}, nil
	}
	if !leading.decided() || err != nil {
		return Verdict{}, err
	}
	v, err := t.byFactors(ctx, Δ, bezout(f))
	if v.Changes() {
		x := slices.Clone(t.negativeNear(Δ.Mul(a), v.Negative))
		x[i] = new(big.Rat).Quo(b.At(x), a.Scale(big.NewInt(-2)).At(x))
		return Verdict{Negative: x}, nil
	}
	if !v.decided() || err != nil {
		return Verdict{}, err
	}
	return Verdict{
		Keeps:     progress.Say(leading.Keeps.Chance()|v.Keeps.Chance(), "it is quadratic in one variable, with a leading coefficient ≥ 0 and a discriminant ≤ 0"),
		Vanishing: append([]*flint.Poly{Δ}, v.Vanishing...), Exhausted: v.Exhausted,
	}, nil
}

// byFactors tests any f for f ≥ 0: each factor of odd multiplicity must keep its sign. A factor gets only
// certificates unless Bézout's bound for it is below most.
// If only one factor may have real zeros, then what vanishes at those vanishes at the zeros of f.
func (t tester) byFactors(ctx context.Context, f *flint.Poly, most float64) (Verdict, error) {
	keeps := Verdict{Keeps: progress.Say(0, "its factors keep their signs")}
	if f.IsZero() {
		return keeps, nil
	}
	if x, sign := pointOffZeros(t.Solver, f); sign < 0 {
		return Verdict{Negative: x}, nil
	}
	if err := budget.Spend(ctx, 100+20*f.Len()); err != nil {
		return Verdict{}, err
	}
	factors := slices.DeleteFunc(f.Factors(), func(g flint.Factor) bool { return isMonomialSquares(g.Base) && g.Base.ConstantTerm().Sign() > 0 })
	for _, factor := range factors {
		if factor.Exponent%2 == 0 {
			continue
		}
		effort := t.effort
		if bezout(factor.Base) >= most {
			effort = Certificates
		}
		v, err := Test(ctx, t.Solver, factor.Base, effort)
		if v.Changes() {
			// f changes sign with its factor, unless the line is unlucky.
			return t.onLine(ctx, f, flint.Line(v.Positive, v.Negative))
		}
		if v.Keeps == nil {
			return Verdict{}, err
		}
		if keeps.Keeps = keeps.Keeps.Then(v.Keeps); len(factors) == 1 {
			keeps.Vanishing, keeps.Exhausted = append(v.Vanishing, factor.Base), append(v.Exhausted, factor.Base)
		}
	}
	return keeps, nil
}
