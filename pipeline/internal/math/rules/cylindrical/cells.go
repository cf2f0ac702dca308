// Package cylindrical holds the rules that decompose the space into cells.
package cylindrical

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/search/rule"
)

// Cells: S is a finite union of cells, each of which takes, in one variable after another, either a sector or a
// section. The dimension of a cell is its number of sectors. This holds for any set and any germ, but the number of
// cells can be doubly exponential in the number of variables.
var Cells = &rule.Rule{
	Name:      "cells",
	Statement: "the dimension is the largest number of sectors of a cell of S, in a cylindrical covering",
	Scope:     rule.Whole | rule.Germs,
	Apply:     cover,
}

func cover(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	a, err := cells.Dimension(ctx, p.Solver, cells.Question{
		S: p.S, Window: p.Window,
		AtMost: func(a cells.Answer) error { return p.Report(ctx, upper(p, a)) },
	})
	switch {
	case err != nil && !errors.Is(err, cells.ErrTooLarge):
		return nil, err
	case a.Lower >= 0 && (a.Lower >= min(a.Upper, p.Ceiling()) || err != nil):
		return lower(p, a), nil
	case a.Upper < p.Ceiling():
		return upper(p, a), nil
	}
	return nil, nil
}

func upper(p *rule.Pass, a cells.Answer) *rule.Step {
	step, covering := rule.Upper(a.Upper).By(cylinder{}), "a cylindrical covering near the point"
	if !p.S.Germ {
		covering = "a cylindrical covering in the order " + rule.ShowNames(rule.Pick(p.S.Names, a.Order)...)
	}
	if a.Upper < 0 {
		return step.Say(0, "%s has no cell where the conditions hold, so the set is empty", covering)
	}
	return step.Say(0, "%s has no cell of dimension %d or more where the conditions hold, so at most %d", covering, a.Upper+1, a.Upper)
}

// lower includes the upper bound if that is the same.
func lower(p *rule.Pass, a cells.Answer) *rule.Step {
	step := rule.Lower(a.Lower, nil)
	if a.Lower == a.Upper && a.Upper < p.Ceiling() {
		step = upper(p, a)
		step.Claim = rule.Exactly
	}
	if p.S.Germ {
		return step.Say(0, "the conditions hold on a cell of dimension %d that reaches the point, so at least %[1]d", a.Lower)
	}
	step.Point = a.Point.Witness(p.Solver)
	values, where := make([]*big.Rat, p.S.N()), "an algebraic point"
	for _, x := range a.Point.Coordinates {
		if x.Polynomial == nil {
			values[x.Variable] = x.Low
		}
	}
	if slices.ContainsFunc(values, func(v *big.Rat) bool { return v != nil }) {
		where = "a point with " + p.ShowValues(values)
	}
	return step.Say(0, "the conditions hold on a cell of dimension %d through %s, so at least %[1]d", a.Lower, where)
}
