package bounds

import (
	"context"
	"math/big"
	"slices"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/sign"
	"realdim/pipeline/internal/math/solve"
)

// hypersurface: one polynomial that changes sign has zeros that separate R^n, and so have dimension n − 1. One that
// does not is replaced as in keptSigns. Unless a certificate settles it, each factor is tested apart.
func (V *node) hypersurface(ctx context.Context) error {
	if len(V.F) != 1 {
		return nil
	}
	f := V.F[0]
	verdict, err := sign.Test(ctx, V.Solver, f, sign.Certificates)
	if err == nil && !verdict.Changes() && verdict.Squares == nil {
		if err := V.factors(ctx); err != nil || V.settled() {
			return err
		}
		if verdict.Keeps == nil {
			verdict, err = sign.Test(ctx, V.Solver, f, sign.Complete)
		}
	}
	if err != nil {
		return err
	}
	if !verdict.Changes() {
		return V.descend(ctx, 0, verdict)
	}
	V.say(0, "%s is positive at %s and negative at %s, so its zeros have dimension %d",
		V.show(f), V.showValues(verdict.Positive), V.showValues(verdict.Negative), V.n-1)
	V.atLeast(V.n-1, V.zeroBetween(f, verdict.Positive, verdict.Negative))
	V.atMost(V.n - 1)
	return nil
}

// keptSigns: if an equation f keeps its sign on all of R^n, each of its zeros is an extremum, so ∇f vanishes on V.
// This descends to the singular locus of f.
func (V *node) keptSigns(ctx context.Context) error {
	for i, f := range V.F {
		if slices.ContainsFunc(V.tested, f.Equal) {
			continue
		}
		verdict, err := sign.Test(ctx, V.Solver, f, sign.Certificates)
		if err != nil {
			return err
		}
		if verdict.Keeps != nil {
			return V.descend(ctx, i, verdict)
		}
		if verdict.Changes() {
			V.tested = append(V.tested, f)
		}
	}
	return nil
}

// allKeptSigns is keptSigns with the complete test, within a budget.
func (V *node) allKeptSigns(ctx context.Context) error {
	for i, f := range V.F {
		if slices.ContainsFunc(V.tested, f.Equal) {
			continue
		}
		verdict, err := solve.Try(ctx, budget.Limit{Primes: 500, Time: 20 * time.Second}, func(ctx context.Context) (sign.Verdict, error) {
			return sign.Test(ctx, V.Solver, f, sign.Complete)
		})
		if err != nil {
			return err
		}
		if verdict.Keeps != nil {
			return V.descend(ctx, i, verdict)
		}
		V.tested = append(V.tested, f)
	}
	return nil
}

// descend settles V, given that equation i keeps its sign.
func (V *node) descend(ctx context.Context, i int, verdict sign.Verdict) error {
	f := V.F[i]
	V.tested = slices.Concat(V.tested, verdict.Exhausted, []*flint.Poly{f})
	if verdict.Squares != nil {
		V.argue(verdict.Keeps.Under("%s vanishes only where each of its squares does", V.show(f)))
		return V.replace(ctx, slices.Replace(slices.Clone(V.F), i, i+1, verdict.Squares...))
	}
	V.argue(verdict.Keeps.Under("%s keeps its sign, so its gradient vanishes on the set", V.show(f)))
	V.atMost(max(V.n-2, -1))
	return V.adjoin(ctx, verdict.Vanishing...)
}

// zeroBetween returns a zero of f on the line through two points at which it has opposite signs.
func (V *node) zeroBetween(f *flint.Poly, a, b []*big.Rat) Witness {
	line := flint.Line(a, b)
	return V.firstRoot(func() *flint.UPoly { return line.Pull(f).Univariate().Squarefree() }).Mapped(line)
}
