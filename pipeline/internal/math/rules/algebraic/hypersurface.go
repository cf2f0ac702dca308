package algebraic

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// Hypersurface: one polynomial that changes sign has zeros that separate R^n, and so have dimension n − 1. One that
// does not is replaced as by KeptSigns. Unless a certificate settles it, each factor is tested apart.
var Hypersurface = &rule.Rule{
	Name:      "hypersurface",
	Statement: "a single equation that changes sign has dimension n − 1; otherwise as `kept_signs`",
	Scope:     rule.Whole, Hypothesis: rule.IsHypersurface,
	Apply: hypersurface,
}

func hypersurface(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	f, n := p.S.Equations[0], p.S.N()
	verdict, err := verdictOn(ctx, p, f, sign.Certificates)
	if err == nil && !verdict.Changes() && verdict.Squares == nil {
		if factors := f.Factors(); len(factors) > 1 {
			return split(p, nil, f, factors), nil
		}
		if verdict.Keeps == nil {
			verdict, err = sign.Test(ctx, p.Solver, f, sign.Complete)
		}
	}
	if err != nil {
		return nil, err
	}
	if !verdict.Changes() {
		return descend(ctx, p, 0, verdict)
	}
	return rule.Settle(n-1, zeroBetween(p.Solver, f, verdict.Positive, verdict.Negative)).By(rule.Ideal{}).
		Say(0, "%s is positive at %s and negative at %s, so its zeros have dimension %d",
			p.Show(f), p.ShowValues(verdict.Positive), p.ShowValues(verdict.Negative), n-1), nil
}

// zeroBetween returns a zero of f on the line through two points at which it has opposite signs.
func zeroBetween(s solve.Solver, f *flint.Poly, a, b []*big.Rat) witness.Point {
	return witness.Later(func(ctx context.Context) (witness.Point, error) {
		line := flint.Line(a, b)
		roots, err := s.RealRoots(ctx, line.Pull(f).Univariate().Squarefree())
		if err != nil {
			return nil, err
		}
		return witness.Root(roots[0]).Mapped(line), nil
	})
}
