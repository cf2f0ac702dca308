package sparse

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
)

// Infinity: the zeros have at most the dimension of the cone of the equations' forms of top degree. Every component of
// a cone passes through the origin, so a subspace of codimension k lowers its dimension by at most k, whichever it is.
// So the subspace may be chosen to keep the forms sparse. A cone can only grow modulo a prime, so no luck is needed.
var Infinity = &rule.Rule{
	Name:      "infinity",
	Statement: "at most k more than the dimension of the top-degree forms on a sparse subspace of codimension k",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: infinity,
}

func infinity(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	n, forms := p.S.N(), make([]*flint.Poly, len(p.S.Equations))
	for i, f := range p.S.Equations {
		forms[i] = f.Part(f.Degree())
	}
	// The fewer variables are left, the cheaper the basis, so this goes down from the ceiling unless a floor is known.
	// With no subspace at all it would cost as much as a basis of the equations.
	for width := 1; width <= budget.SubspaceWidth; {
		floor, ceiling := p.Window()
		k := ceiling - 1
		if floor >= 0 {
			k = max(floor, n-len(forms))
		}
		if k < max(n-len(forms), 1) || k >= ceiling {
			break
		}
		φ := subspace(p.Random("subspace", forms, k, width), n, n-k, width)
		d, _, err := p.Measure(ctx, solve.Of(n-k, φ.PullAll(forms)...))
		if err != nil {
			return nil, err
		}
		if d > 0 {
			width++
		}
		if k+d < ceiling {
			step := rule.Upper(k+d).By(rule.Ideal{}).Say(0, "with %d linear equations added, the terms of highest degree leave complex dimension %d, so at most %d", k, d, k+d)
			if err := p.Report(ctx, step); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// subspace returns an injective linear map from R^m to R^n. m coordinates are those of R^m, and each other one combines
// a few of them.
func subspace(stream random.Stream, n, m, width int) flint.Map {
	matrix := make(flint.Matrix, n)
	for k, i := range stream.Perm(n) {
		matrix[i] = flint.Unit(m, k%m)
		for j, next := 0, k%m; k >= m && j < width; j, next = j+1, stream.IntN(m) {
			matrix[i][next] = stream.Integer(budget.SubspaceBits)
		}
	}
	return flint.LinearMap(matrix)
}
