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
// else the inequalities that are equations where they all do.
func relax(ctx context.Context, atoms []*atom) (conflict []*atom, tight []consequence, _ error) {
	atoms = slices.DeleteFunc(slices.Clone(atoms), func(a *atom) bool { return a.relation == system.NonZero })
	if !slices.ContainsFunc(atoms, func(a *atom) bool { return a.relation != system.Zero }) {
		return nil, nil, nil
	}
	// The unknowns are eliminated in order, so the monomial 1 comes last.
	n, columns := 0, map[string]int{}
	for _, a := range atoms {
		for _, m := range a.own.Monomials() {
			if _, known := columns[m.Key()]; !known && len(m) > 0 {
				columns[m.Key()], n = n, n+1
			}
		}
	}
	columns[flint.Monomial{}.Key()] = n
	var conditions []linear.Condition
	for _, a := range atoms {
		var entries []linear.Entry
		for _, t := range a.own.SparseTerms() {
			entries = append(entries, linear.Entry{Index: columns[t.Monomial.Key()], Value: t.Coefficient})
		}
		conditions = append(conditions, linear.Condition{Form: linear.Sum(entries), Relation: a.relation})
	}
	A, err := linear.Decide(ctx, n+1, append(conditions, linear.Condition{Form: linear.Unit(n), Relation: system.Positive}))
	if errors.Is(err, linear.ErrTooLarge) {
		return nil, nil, nil
	}
	var involved []*atom
	for _, e := range A.Multipliers.Slice(0, len(atoms)) {
		involved = append(involved, atoms[e.Index])
	}
	if A.Point == nil || err != nil {
		return involved, nil, err
	}
	for _, a := range involved {
		if a.relation != system.Zero {
			tight = append(tight, consequence{a.own, involved})
		}
	}
	return nil, tight, nil
}
