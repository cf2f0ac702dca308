package convex

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// Polyhedron: an inequality of a polyhedron is an equation on it exactly when it takes part in a positive combination
// that vanishes, and some point makes all the others strict. Near that point the polyhedron fills its affine hull.
var Polyhedron = &rule.Rule{
	Name:      "polyhedron",
	Statement: "linear programming finds the linear inequalities that are equations, and a point where the others are strict",
	Scope:     rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool {
		return slices.ContainsFunc(S.Inequalities, func(c semialgebraic.Inequality) bool { return c.G.Degree() <= 1 })
	},
	Apply: polyhedron,
}

func polyhedron(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, n := p.S, p.S.N()
	var conditions []linear.Condition
	var places []int // among the equations, and then the inequalities
	add := func(place int, g *flint.Poly, relation system.Relation) {
		if g.Degree() <= 1 {
			form := linear.Sparse(append(g.LinearPart(), g.ConstantTerm()))
			conditions, places = append(conditions, linear.Condition{Form: form, Relation: relation}), append(places, place)
		}
	}
	for i, f := range S.Equations {
		add(i, f, system.Zero)
	}
	allLinear := len(conditions) == len(S.Equations)
	for j, c := range S.Inequalities {
		add(len(S.Equations)+j, c.G, c.Relation)
	}
	P, err := linear.Describe(ctx, n, conditions)
	if err != nil {
		return nil, err
	}
	I := farkas(S, P.Multipliers, places, conditions)
	if P.Point != nil && allLinear && !S.Germ && isInterior(S, I, P.Point) {
		step := rule.Settle(P.Dimension, witness.Exactly(P.Point)).Using(append(constraintsOf(S, I), S.Equations...)...).By(identity{Identity: I})
		if len(I.Terms) == 0 {
			return step.Say(0, "at some solution every inequality has room to spare, so the dimension is %d", P.Dimension), nil
		}
		return step.Say(0, "%s, so each vanishes", describe(p, I)).
			Say(0, "at some solution all the other inequalities have room to spare, so the dimension is %d", P.Dimension), I.Check(ctx, S.Clause)
	}
	if len(I.Terms) == 0 {
		return nil, nil
	}
	c, err := I.Consequence(ctx, S.Clause)
	if errors.Is(err, linear.ErrTooLarge) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return conclude(p, c), nil
}

// isInterior reports whether S holds near x wherever its equations and the inequalities of the identity vanish.
func isInterior(S semialgebraic.Set, I combination.Identity, x []*big.Rat) bool {
	hull := slices.Clone(S.Equations)
	for _, t := range I.Terms {
		hull = append(hull, S.Inequalities[t.Factors[0]].G)
	}
	return S.Satisfied(func(g *flint.Poly, r system.Relation) bool {
		sign := g.At(x).Sign()
		return r.Holds(sign) && (sign != 0 || slices.Contains(hull, g))
	})
}

// farkas returns the identity that multipliers of the linear conditions give.
func farkas(S semialgebraic.Set, multipliers linear.Vector, places []int, conditions []linear.Condition) combination.Identity {
	n, s, constant := S.N(), len(S.Equations), new(big.Int)
	I, one := combination.Identity{Cofactors: slices.Repeat([]*flint.Poly{flint.Int(n, 0)}, s)}, flint.Int(n, 1)
	for _, e := range multipliers {
		constant.Sub(constant, new(big.Int).Mul(e.Value, conditions[e.Index].Form.At(n)))
		if k := places[e.Index]; k < s {
			I.Cofactors[k] = flint.Constant(n, e.Value)
		} else {
			I.Terms = append(I.Terms, combination.Term{Weight: new(big.Rat).SetInt(e.Value), Square: one, Factors: []int{k - s}})
		}
	}
	if constant.Sign() != 0 {
		I.Terms = append(I.Terms, combination.Term{Weight: new(big.Rat).SetInt(constant), Square: one})
	}
	return I
}

// Direction: where the Jacobian has full rank, the equations define a manifold, and each tangent vector is that of a
// curve in it. If the inequalities that vanish at the origin grow along the vector, the curve enters the part of the
// manifold where all are strict, which is open.
var Direction = &rule.Rule{
	Name:       "direction",
	Statement:  "n − s at a point where s equations have full rank, if the inequalities that vanish there grow along a tangent",
	Scope:      rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool { return len(S.Inequalities) > 0 && len(S.Choices) == 0 },
	Apply:      direction,
}

func direction(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, n := p.S, p.S.N()
	var active []linear.Condition
	for g, relation := range S.Atoms() {
		switch sign := g.ConstantTerm().Sign(); {
		case sign != 0 && !relation.Holds(sign):
			return nil, nil
		case sign == 0:
			if relation == system.NonNegative {
				relation = system.Positive
			}
			active = append(active, linear.Condition{Form: linear.Sparse(g.LinearPart()), Relation: relation})
		}
	}
	P, err := linear.Describe(ctx, n, active)
	if err != nil || P.Point == nil || P.Dimension != n-len(S.Equations) ||
		slices.ContainsFunc(active, func(c linear.Condition) bool { return !c.Relation.Holds(c.Form.Dot(P.Point).Sign()) }) {
		return nil, err
	}
	return rule.Settle(P.Dimension, nil).Say(0,
		"the Jacobian has full rank at the point, and in some direction that it allows every inequality gains room, so the dimension is %d", P.Dimension), nil
}
