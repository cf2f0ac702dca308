package sign

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
)

// univariate: a polynomial in one variable is tested on its axis.
func (t tester) univariate(ctx context.Context, f *flint.Poly) (Verdict, error) {
	support := f.Support()
	if len(support) != 1 {
		return Verdict{}, nil
	}
	axis := flint.Line(flint.Rationals(flint.Zeros(f.N())), flint.Rationals(flint.Unit(f.N(), support[0])))
	v, err := t.onLine(ctx, f, axis)
	if !v.Changes() && err == nil {
		v.Keeps = progress.Say(0, "it has one variable, and one sign between all its real roots")
	}
	return v, err
}

// onLine returns a point of the line where f < 0, if there is one. The sign is constant between consecutive roots.
func (t tester) onLine(ctx context.Context, f *flint.Poly, line flint.Map) (Verdict, error) {
	u := line.Pull(f).Univariate()
	if u.Degree() < 0 {
		return Verdict{}, nil
	}
	samples, err := t.samples(ctx, u)
	for _, s := range samples {
		if u.SignAt(s) < 0 {
			return Verdict{Negative: line.At([]*big.Rat{s})}, err
		}
	}
	return Verdict{}, err
}

// samples returns a point of each interval on which u ≠ 0 has no root.
func (t tester) samples(ctx context.Context, u *flint.UPoly) ([]*big.Rat, error) {
	roots, err := t.RealRoots(ctx, u.Squarefree())
	if len(roots) == 0 {
		return []*big.Rat{new(big.Rat)}, err
	}
	return append(solve.Separators(roots), roots[0].Beyond(-1), roots[len(roots)-1].Beyond(1)), err
}
