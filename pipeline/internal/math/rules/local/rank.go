// Package local holds the rules for a germ: a set in an arbitrarily small ball around the origin.
// Rules that rewrite a set or bound it from above hold for a germ too, since every change of coordinates fixes the
// origin. Here every equation vanishes there.
package local

import (
	"context"
	"errors"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Origin gives the lower bound 0.
var Origin = &rule.Rule{
	Name:      "origin",
	Statement: "a germ that holds its point is not empty",
	Scope:     rule.Germs,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		if !holdsOrigin(p.S) {
			return nil, nil
		}
		return rule.Lower(0, nil).Say(0, "the point is on it, so at least 0"), nil
	},
}

// Rank: if the Jacobian has rank r at the origin, S lies in a manifold of dimension n − r. It is one if r = s and there
// is no other condition.
var Rank = &rule.Rule{
	Name:      "rank",
	Statement: "at most n − r, where r is the rank of the Jacobian at the point; exactly that for r equations alone",
	Scope:     rule.Germs, Hypothesis: rule.HasEquations,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		n := p.S.N()
		r, err := rank(ctx, p.S)
		if errors.Is(err, linear.ErrTooLarge) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if r == len(p.S.Equations) && p.S.IsAlgebraic() {
			return rule.Settle(n-r, nil).Say(0, "the Jacobian has full rank at the point, so the dimension there is %d", n-r), nil
		}
		return atMost(p.S, n-r).Say(0, "the Jacobian has rank %d at the point, so at most %d", r, n-r), nil
	},
}

func holdsOrigin(S semialgebraic.Set) bool {
	return S.Holds(func(f *flint.Poly) int { return f.ConstantTerm().Sign() })
}

// atMost claims that dim S ≤ d. A finite germ has no point but the origin.
func atMost(S semialgebraic.Set, d int) *rule.Step {
	if d == 0 && !holdsOrigin(S) {
		return rule.Empty().Say(0, "the point itself is not on it")
	}
	return rule.Upper(d)
}

// rank is that of the Jacobian at the origin.
func rank(ctx context.Context, S semialgebraic.Set) (int, error) {
	rows := make([]linear.Vector, len(S.Equations))
	for i, f := range S.Equations {
		var entries []linear.Entry
		for _, t := range f.SparseTerms() {
			if t.Degree() == 1 {
				entries = append(entries, linear.Entry{Index: int(t.Monomial[0].Variable), Value: t.Coefficient})
			}
		}
		rows[i] = linear.Sum(entries)
	}
	span, err := linear.Span(ctx, rows)
	return len(span), err
}

// jacobian is the Jacobian matrix at the origin.
func jacobian(S semialgebraic.Set) flint.Matrix {
	J := make(flint.Matrix, len(S.Equations))
	for i, f := range S.Equations {
		J[i] = f.LinearPart()
	}
	return J
}
