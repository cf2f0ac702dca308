package cases

import (
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/wire/system"
)

// relax treats each monomial as an unknown, and asks linear programming. It returns atoms that cannot hold together, or
// else turns into equations the inequalities that are such where all the facts hold, and reports whether there were any.
func relax(ctx context.Context, facts []consequence) (conflict []*atom, tight bool, _ error) {
	// The unknowns are eliminated in order, so the monomial 1 comes last.
	n, columns := 0, map[string]int{}
	for _, c := range facts {
		if c.f.Degree() < 1 && !c.relation.Holds(c.f.ConstantTerm().Sign()) {
			return c.from, false, nil
		}
		for _, m := range c.f.Monomials() {
			if _, known := columns[m.Key()]; !known && len(m) > 0 {
				columns[m.Key()], n = n, n+1
			}
		}
	}
	if !slices.ContainsFunc(facts, func(c consequence) bool { return c.relation == system.Positive || c.relation == system.NonNegative }) {
		return nil, false, nil
	}
	columns[flint.Monomial{}.Key()] = n
	conditions := make([]linear.Condition, len(facts))
	for i, c := range facts {
		var entries []linear.Entry
		for _, t := range c.f.SparseTerms() {
			entries = append(entries, linear.Entry{Index: columns[t.Key()], Value: t.Coefficient})
		}
		if c.relation != system.NonZero && c.f.Degree() > 0 {
			conditions[i] = linear.Condition{Form: linear.Sum(entries), Relation: c.relation}
		}
	}
	A, err := linear.Decide(ctx, n+1, append(conditions, linear.Condition{Form: linear.Unit(n), Relation: system.Positive}))
	if errors.Is(err, linear.ErrTooLarge) {
		return nil, false, nil
	}
	var involved []*atom
	multipliers := A.Multipliers.Slice(0, len(facts))
	for _, e := range multipliers {
		involved = union(involved, facts[e.Index].from)
	}
	if A.Point == nil || err != nil {
		return involved, false, err
	}
	for _, e := range multipliers {
		if c := &facts[e.Index]; conditions[e.Index].Relation != system.Zero {
			c.relation, c.from, tight = system.Zero, involved, true
		}
	}
	return nil, tight, nil
}
