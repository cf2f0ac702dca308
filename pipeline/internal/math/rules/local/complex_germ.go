package local

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
)

// ComplexGerm: the complex germ has dimension at least k exactly when the origin is not isolated on k − 1 generic
// hyperplanes through it. That bounds the real dimension. If k = n − r, with r the rank of the Jacobian, the germ fills
// the manifold that r of the equations define, and its real zeros have dimension k too.
var ComplexGerm = &rule.Rule{
	Name:      "complex_germ",
	Statement: "at most the complex dimension at the point; if that is n − r, the zeros are smooth there and have it",
	Scope:     rule.Germs, Hypothesis: rule.HasEquations,
	Apply: complexGerm,
}

func complexGerm(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, ceiling := p.S, p.Ceiling()
	var hyperplanes []*flint.Poly
	for _, h := range p.GenericHyperplanes(p.Ideal(), ceiling) {
		hyperplanes = append(hyperplanes, h.Part(1))
	}
	for k := ceiling; k > max(p.Floor(), 0); k-- {
		d, _, err := p.Measure(ctx, p.Ideal().Slice(hyperplanes[1:k]...).Saturate(hyperplanes[0]).Add(flint.Vars(S.N())...))
		switch {
		case err != nil:
			return nil, err
		case d >= 0 && S.IsAlgebraic() && k == S.N()-jacobian(S).Rank():
			return rule.Settle(k, nil).
				Say(rule.Lucky, "the complex solutions have dimension %d at the point, which is what the rank of the Jacobian allows, so the real ones have dimension %d too", k, k), nil
		case d >= 0:
			return nil, nil
		}
		if err := p.Report(ctx, atMost(S, k-1).Say(rule.Lucky, "the complex solutions have dimension at most %d at the point", k-1)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
