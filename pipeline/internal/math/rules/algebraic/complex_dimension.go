// Package algebraic holds the rules that work on the equations, through their complex zeros and their signs.
// The other conditions of the set are carried along.
package algebraic

import (
	"context"

	"realdim/pipeline/internal/math/search/rule"
)

// ComplexDimension: the real dimension is at most the complex one.
var ComplexDimension = &rule.Rule{
	Name:      "complex_dimension",
	Statement: "at most the complex dimension, from a Gröbner basis or from slices",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		d, err := rule.ComplexDimension.Of(ctx, p)
		switch {
		case err != nil:
			return nil, err
		case d < 0:
			return rule.Empty().Using(p.S.Equations...).By(rule.Ideal{}).Say(rule.Lucky, "there is no complex solution, so the set is empty"), nil
		case d <= p.Floor():
			return rule.Upper(d).Using(p.S.Equations...).By(rule.Ideal{}).Say(rule.Lucky, "complex dimension at most %d", d), nil
		}
		return rule.Upper(d).Using(p.S.Equations...).By(rule.Ideal{}).Say(rule.Lucky, "complex dimension %d, so at most %d", d, d), nil
	},
}
