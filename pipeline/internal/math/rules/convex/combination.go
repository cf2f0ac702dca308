package convex

import (
	"context"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Combination: if squares and products of inequalities add up to an element of the ideal, each of them vanishes on S.
// For a framework of bars the cofactors are a self-stress.
var Combination = &rule.Rule{
	Name:      "combination",
	Statement: "if squares and products of inequalities add up to 0 modulo the equations, each vanishes",
	Scope:     rule.Whole | rule.Germs, Hypothesis: isCurved,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if p.Effort == rule.Thorough {
			return dense(ctx, p)
		}
		return sparse(ctx, p)
	},
}

func sparse(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	K, err := prepared.Of(ctx, p)
	if K == nil {
		return nil, err
	}
	for _, shape := range sparseShapes(p.S) {
		if step, err := find(ctx, p, K, shape); step != nil || err != nil {
			return step, err
		}
	}
	return nil, nil
}

// sparseShapes lists the shapes that suit S, the cheapest first.
func sparseShapes(S semialgebraic.Set) []combination.Shape {
	if len(S.Inequalities) > 0 {
		return []combination.Shape{
			{Factors: 1, Squares: combination.Monomials}, {Factors: 1, Squares: combination.Sparse},
			{Factors: 2, Squares: combination.Monomials}, {Factors: 2, Squares: combination.Sparse},
		}
	}
	shapes := []combination.Shape{{Factors: 1, Squares: combination.Sparse}}
	// A linear cofactor gives an equation of odd degree the degree of a square.
	if slices.ContainsFunc(S.Equations, func(f *flint.Poly) bool { return f.Degree()%2 == 1 }) {
		shapes = append(shapes, combination.Shape{Factors: 2, Squares: combination.Sparse})
	}
	return shapes
}

// dense tries every identity up to a degree, which grows, and the conditions in a few of the variables before all.
func dense(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	K, err := prepared.Of(ctx, p)
	if K == nil {
		return nil, err
	}
	parts, err := K.Neighbourhoods(ctx)
	if err != nil {
		return nil, err
	}
	for degree := 3; degree <= min(p.S.Degree()+2, budget.MostDegree); degree++ {
		for _, part := range append(parts, K) {
			for factors := 1; factors <= 2; factors++ {
				shape := combination.Shape{Factors: factors, Squares: combination.Dense, Degree: degree}
				if step, err := find(ctx, p, part, shape); step != nil || err != nil {
					return step, err
				}
			}
		}
		// Each further degree costs several times all before it, so the other rules go first.
		if degree >= 4 {
			if err := budget.Pass(ctx); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// isCurved is the hypothesis that a combination can use a condition that is not linear.
func isCurved(S semialgebraic.Set) bool {
	return slices.ContainsFunc(S.Equations, func(f *flint.Poly) bool { return f.Degree() > 1 }) ||
		slices.ContainsFunc(S.Inequalities, func(c semialgebraic.Inequality) bool { return c.Relation != system.NonZero && c.G.Degree() > 1 })
}

var prepared = &rule.Fact[*combination.Conditions]{Compute: func(ctx context.Context, p *rule.Pass) (*combination.Conditions, error) {
	return combination.Prepare(ctx, p.S.N(), p.S.Clause)
}}

func find(ctx context.Context, p *rule.Pass, K *combination.Conditions, shape combination.Shape) (*rule.Step, error) {
	c, err := K.Find(ctx, shape)
	if c == nil || err != nil {
		return nil, err
	}
	// Another rule may have dropped these very equations, as implied.
	for earlier := range rule.Earlier[identity](p) {
		if !c.Empty && len(c.Tight) == 0 && slices.EqualFunc(earlier.gained, c.Equations, func(f, g *flint.Poly) bool { return f.N() == g.N() && f.Equal(g) }) {
			return nil, nil
		}
	}
	return conclude(p, c), nil
}

// conclude returns the step of a consequence. More equations make a set simpler if one is linear, or if they replace
// a condition.
func conclude(p *rule.Pass, c *combination.Consequence) *rule.Step {
	used := constraintsOf(p.S, c.Identity)
	if c.Empty {
		return rule.Empty().Using(used...).By(identity{c.Identity, c.Equations}).Say(0, "%s; but one is positive, so the set is empty", describe(p, c.Identity))
	}
	step := rule.Same(p.S.Where(c.Clause)).Using(used...).By(identity{c.Identity, c.Equations})
	if len(c.Equations) == 0 {
		return step.Say(0, "%s, so these inequalities follow from the equations", describe(p, c.Identity))
	}
	if len(c.Tight) == 0 && c.Equations[0].Degree() > 1 && len(c.Clause.Equations) == len(p.S.Equations)+len(c.Equations) {
		step.Tentative()
	}
	return step.Say(0, "%s, so each vanishes: %s", describe(p, c.Identity), vanishing(p, c.Equations))
}

// identity is the evidence of a combination, with the equations that it gave.
type identity struct {
	combination.Identity
	gained []*flint.Poly
}

func (I identity) Write(D *draft.Draft, g rule.Goal) bool {
	T := g.S.WithEquations(slices.Concat(D.Combine(g.S.Clause, I.Identity), g.S.Equations))
	if D.Empty || len(g.Pieces) == 0 {
		return D.Empty || D.BasisOf(T.Equations).Bounds(g.Most)
	}
	return D.Derive(draft.Plain(T.Clause), g.Pieces[0].Set.Clause) && g.Piece(D, 0)
}

// constraintsOf lists the polynomials of S that occur in an identity.
func constraintsOf(S semialgebraic.Set, I combination.Identity) (used []*flint.Poly) {
	for i, h := range I.Cofactors {
		if !h.IsZero() {
			used = append(used, S.Equations[i])
		}
	}
	for _, t := range I.Terms {
		for _, j := range t.Factors {
			used = append(used, S.Inequalities[j].G)
		}
	}
	return used
}

// describe writes an identity, in full if it is short.
func describe(p *rule.Pass, I combination.Identity) string {
	const longest = 120
	var summands, kinds []string
	squares, products := 0, 0
	for _, t := range I.Terms {
		var factors []string
		if t.Square.Degree() > 0 {
			factors = append(factors, "("+p.Show(t.Square)+")^2")
		}
		for _, j := range t.Factors {
			factors = append(factors, "("+p.Show(p.S.Inequalities[j].G)+")")
		}
		if weight := t.Weight.RatString(); weight != "1" || len(factors) == 0 {
			factors = slices.Insert(factors, 0, weight)
		}
		if summands = append(summands, strings.Join(factors, "*")); len(t.Factors) == 0 {
			squares++
		} else {
			products++
		}
	}
	modulo := ""
	if slices.ContainsFunc(I.Cofactors, func(h *flint.Poly) bool { return !h.IsZero() }) {
		modulo = " modulo the equations"
	}
	if sum := strings.Join(summands, " + "); len(sum) <= longest && !strings.Contains(sum, "terms of") {
		return sum + " expands to 0" + modulo + ", and no summand is negative"
	}
	if products > 0 {
		kinds = append(kinds, rule.Count(products, "multiple")+" of the inequalities")
	}
	if squares > 0 {
		kinds = append(kinds, rule.Count(squares, "square"))
	}
	return "a sum of " + strings.Join(kinds, " and ") + " expands to 0" + modulo + ", and no summand is negative"
}
