package convex

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/boxes"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Intervals: S lies in the box that its conditions narrow R^n to. So it has every property that the box has.
var Intervals = &rule.Rule{
	Name:      "intervals",
	Statement: "narrow a box by the conditions, or bisect it; it may be empty, fix variables or signs, or rule out alternatives",
	Scope:     rule.Whole, Hypothesis: rule.HasConditions,
	Apply: intervals,
}

// bisection: S is empty if each of some boxes that cover R^n fails a condition.
func bisection(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	E, err := enclosure.Of(ctx, p)
	if err != nil {
		return nil, err
	}
	T, err := E.Refute(ctx)
	if T == nil {
		return nil, err
	}
	return rule.Empty().Using(reasons(T)...).By(cuts{T}).Say(0, "space is cut into %s, and on each the range of some constraint rules out a solution, so the set is empty",
		rule.Count(T.Leaves(), "piece")), nil
}

var enclosure = &rule.Fact[boxes.Enclosure]{Compute: func(ctx context.Context, p *rule.Pass) (boxes.Enclosure, error) {
	return boxes.Enclose(ctx, p.S.N(), p.S.Clause)
}}

func intervals(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	if p.Effort == rule.Thorough {
		return bisection(ctx, p)
	}
	E, err := enclosure.Of(ctx, p)
	if err != nil {
		return nil, err
	}
	S, excluded := p.S, 0
	empty := rule.Empty().By(cuts{E.Tree}).Say(0, "narrowing the range of each variable by the constraints leaves no value, so the set is empty")
	if E.Box == nil {
		return empty.Using(reasons(E.Tree)...), nil
	}
	C, learnt := semialgebraic.Clause{Equations: S.Equations, Inequalities: S.Inequalities}, []string(nil)
	for k, choice := range S.Choices {
		var left semialgebraic.Choice
		for l, alternative := range choice {
			if T, err := E.Excludes(ctx, k, l); err != nil {
				return nil, err
			} else if T != nil {
				excluded++
			} else {
				left = append(left, alternative)
			}
		}
		if len(left) == 0 {
			return empty, nil
		}
		C.Choices = append(C.Choices, left)
	}
	if excluded > 0 {
		learnt = append(learnt, "rules out "+rule.Count(excluded, "alternative"))
	}
	if !p.HasFired() {
		if F := fixed(E.Box); len(F) > 0 {
			C.Equations, learnt = slices.Concat(C.Equations, F), append(learnt, "gives "+vanishing(p, F))
		}
		var signs int
		if C.Inequalities, signs = sharpened(S, E.Box); signs > 0 {
			learnt = append(learnt, "fixes the sign of "+rule.Count(signs, "expression"))
		}
	}
	if len(learnt) == 0 {
		return nil, nil
	}
	return rule.Same(S.Where(C)).By(cuts{E.Tree}).Say(0, "narrowing the range of each variable by the constraints %s", strings.Join(learnt, " and ")), nil
}

// fixed returns the equations of the variables whose interval is a point.
func fixed(B boxes.Box) (F []*flint.Poly) {
	for i, X := range B {
		if X.Low == X.High {
			F = append(F, flint.Var(len(B), i).Minus(new(big.Rat).SetFloat64(X.Low.Value)))
		}
	}
	return F
}

// sharpened returns the inequalities of S, each as g > 0 if g has one sign on the box, and with the signs of the
// variables that are factors of a condition. It counts the changes.
func sharpened(S semialgebraic.Set, B boxes.Box) (G []semialgebraic.Inequality, changes int) {
	signed := func(g *flint.Poly, sign int) semialgebraic.Inequality {
		changes++
		return semialgebraic.Inequality{G: g.Scale(big.NewInt(int64(sign))), Relation: system.Positive}
	}
	stated := make([]bool, len(B))
	for _, c := range S.Inequalities {
		if c.G.Len() == 1 && c.G.Degree() == 1 {
			stated[c.G.Support()[0]] = true
		}
		if c.Relation != system.Positive {
			if sign := B.Range(c.G).Sign(); sign > 0 || sign < 0 && c.Relation == system.NonZero {
				c = signed(c.G, sign)
			}
		}
		G = append(G, c)
	}
	for g := range S.Atoms() {
		for _, i := range g.Support() {
			if !stated[i] && B[i].Sign() != 0 && g.Coefficient(i, 0).IsZero() {
				G, stated[i] = append(G, signed(flint.Var(len(B), i), B[i].Sign())), true
			}
		}
	}
	return G, changes
}
