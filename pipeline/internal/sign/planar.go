package sign

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/progress"
)

// planar: let f depend on x and y alone. Between two roots of the leading coefficient and the discriminant in y of its
// squarefree part, its zeros are disjoint graphs over x. So one vertical line there meets every region of constant sign.
func (t tester) planar(ctx context.Context, f *flint.Poly) (Verdict, error) {
	const mostDegree = 16
	support := f.Support()
	if len(support) != 2 || f.Degree() > mostDegree {
		return Verdict{}, nil
	}
	x, y, g := support[0], support[1], f.Squarefree()
	samples, err := t.samples(ctx, g.Coefficient(y, g.Degrees()[y]).Mul(g.Discriminant(y)).Univariate())
	if err != nil {
		return Verdict{}, err
	}
	for _, sample := range samples {
		foot := flint.Rationals(flint.Zeros(f.N()))
		foot[x] = sample
		above := slices.Clone(foot)
		above[y] = big.NewRat(1, 1)
		if v, err := t.onLine(ctx, f, flint.Line(foot, above)); v.Changes() || err != nil {
			return v, err
		}
	}
	return Verdict{Keeps: progress.Say(0, "it has two variables, and one sign on a line between each two roots of its discriminant")}, nil
}
