package local

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// TangentCone looks at the germ to its lowest order. A curve of S leaves the origin in a direction y in the kernel of
// the Jacobian, where each combination of the equations with no linear part has a form Q that must vanish: its
// quadratic part or, if the Jacobian is zero, its lowest part.
//
// If the Q have no real zero but 0, the origin is isolated. If they have a regular one, the implicit function theorem
// in polar coordinates gives a piece of the zeros of dimension n − s that reaches the origin.
var TangentCone = &rule.Rule{
	Name:      "tangent_cone",
	Statement: "if the lowest-order equations have no real direction, the point is isolated; if they have a regular one, at least n − s",
	Scope:     rule.Germs, Hypothesis: rule.HasEquations,
	Apply: tangentCone,
}

func tangentCone(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, J := p.S, jacobian(p.S)
	kernel := J.Kernel(S.N())
	if len(kernel) == 0 {
		return nil, nil
	}
	tangent := flint.LinearMap(kernel.Transpose(S.N()))
	var Q []*flint.Poly
	for _, ω := range J.Transpose(S.N()).Kernel(len(S.Equations)) {
		f, order := flint.Combine(ω, S.Equations), 2
		if len(kernel) == S.N() {
			order = f.Order()
		}
		Q = append(Q, tangent.Pull(f.Part(order)))
	}
	directions := semialgebraic.Set{Names: flint.Names("direction ", len(kernel))}.Zeros(Q...)
	if d := S.N() - len(S.Equations); d > 0 && p.Matters(d) && S.IsAlgebraic() && !slices.ContainsFunc(Q, (*flint.Poly).IsZero) {
		if step, err := points.RegularPoint.Apply(ctx, p.About(directions)); err != nil {
			return nil, err
		} else if step != nil {
			return rule.Lower(d, nil).Say(0, "the equations' terms of lowest degree at the point have a regular real solution, so at least %d", d), nil
		}
	}
	if p.Floor() > 0 {
		return nil, nil
	}
	step := atMost(S, 0).Say(0, "the equations' terms of lowest degree at the point leave no direction to move in, so the point is isolated")
	step.Claim, step.Pieces = rule.Provided, []rule.Piece{{Set: directions, Name: "the set of the directions that they allow", Variables: slices.Repeat([]int{-1}, len(kernel))}}
	return step, nil
}
