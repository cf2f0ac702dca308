package algebraic

import (
	"context"
	"fmt"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// Components: S is the union of its parts in the components of the complex zeros. They are found from the largest
// dimension down, in any coordinates and with multiplicities removed, and only as far down as could matter.
//
// How they are found needs no proof. What is checked is that each lies in the complex zeros, and that saturating by
// them all leaves nothing of their dimension.
var Components = &rule.Rule{
	Name:      "components",
	Statement: "split into reduced components, in any coordinates",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: components,
}

func components(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	top, err := rule.ComplexDimension.Of(ctx, p)
	if top < 1 || err != nil {
		return nil, err
	}
	// The zeros of rest, of dimension at most k, hold all that the pieces so far do not.
	rest := p.Ideal()
	for k := top; k > p.Floor(); k-- {
		if k == 0 {
			return isolatedPoints(ctx, p, rest, top)
		}
		step := rule.Split().Say(rule.Lucky, "there is no other component of complex dimension %d", k)
		if present, err := reaches(ctx, p, rest, k, k == top); err != nil {
			return nil, err
		} else if present {
			if k < top && !p.S.Germ {
				if point, err := points.OnSlice(ctx, p, rest, k); point != nil || err != nil {
					return point, err
				}
			}
			if step, rest, err = remove(ctx, p, rest, k); step == nil || err != nil {
				return nil, err
			}
		}
		step.Dimension, step.Evidence = k-1, rule.Eliminants{Dimension: top}
		if err := p.Report(ctx, step); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// isolatedPoints ends the union with the finitely many zeros of rest.
func isolatedPoints(ctx context.Context, p *rule.Pass, rest solve.Ideal, top int) (*rule.Step, error) {
	step, err := points.Among(ctx, p, rest)
	switch {
	case err != nil:
		return nil, err
	case step.Dimension < 0:
		return rule.Split().By(rule.Eliminants{Dimension: top}).Argue(step.Proof), nil
	}
	return rule.Lower(0, step.Point).Argue(step.Proof), nil
}

// reaches reports whether the zeros of I have dimension k or more, unless that is known.
func reaches(ctx context.Context, p *rule.Pass, I solve.Ideal, k int, known bool) (bool, error) {
	if known {
		return true, nil
	}
	d, _, err := p.Measure(ctx, p.GenericSlice(I, k))
	return d >= 0, err
}

// remove returns the parts of S in the components of I of its dimension k, and what is left of I. The step is nil if
// they are not all found.
func remove(ctx context.Context, p *rule.Pass, I solve.Ideal, k int) (*rule.Step, solve.Ideal, error) {
	S := p.S
	found, err := solve.Try(ctx, budget.Components, func(ctx context.Context) ([]solve.Component, error) {
		return p.Components(ctx, I, k, max(4, degree(S)))
	})
	if found == nil || err != nil {
		return nil, I, err
	}
	I = p.Without(I, found)
	if missed, err := reaches(ctx, p, I, k, false); missed || err != nil {
		return nil, I, err
	}
	f := p.Random("combination", S.Equations).Combination(S.Equations)
	pieces, err := budget.All(ctx, len(found), func(ctx context.Context, i int) (rule.Piece, error) {
		J := found[i].Equations
		// The component's own equations are usually enough, and far smaller.
		inside, err := solve.Try(ctx, budget.Containment, func(ctx context.Context) (bool, error) {
			d, _, err := p.Measure(ctx, solve.Of(S.N(), J...).Saturate(f))
			return d < 0, err
		})
		if !inside {
			J = slices.Concat(J, S.Equations)
		}
		return rule.Piece{Set: S.WithEquations(J), Name: fmt.Sprintf("a component of degree %d", found[i].Degree)}, err
	})
	step := rule.Split(pieces...)
	step.Disjoint = false // from those of another dimension
	return step.Say(rule.Lucky, "the complex solutions have %s of dimension %d", rule.Count(len(found), "component"), k), I, err
}
