// Package piecewise holds the rules for conditions that only define functions, as those of abs, max, ite and sqrt do.
package piecewise

import (
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Definitions: an equation whose leading coefficient in y is constant leaves y finitely many values. So does a choice,
// if each alternative has such an equation. If no other equation has y, then y can be forgotten with all that is said of
// it, and the dimension does not fall. The alternatives may define different variables: forgetting k of them then takes
// off at most k − 1. No choice is split for this, so the work is about linear.
//
// In the other direction the definitions are evaluated at sample points, which picks alternatives that go together.
var Definitions = &rule.Rule{
	Name:       "definitions",
	Statement:  "forget the variables that choices define; take the alternatives that hold when those are evaluated at a point",
	Scope:      rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool { return len(S.Choices) > 0 },
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		definitions, err := find(ctx, p.S)
		if len(definitions) == 0 || err != nil {
			return nil, err
		}
		if err := p.Report(ctx, forgotten(p.S, definitions)); err != nil || p.S.Germ {
			return nil, err
		}
		return nil, branches(ctx, p, definitions)
	},
}

// HasMany is the condition under which the rule is likely to beat splitting the choices.
func HasMany(S semialgebraic.Set) bool {
	const few = 8
	alternatives := 0
	for _, choice := range S.Choices {
		alternatives += len(choice)
	}
	return alternatives > few
}

// A definition is an equation or a choice of the set, as a clause.
type definition struct {
	semialgebraic.Clause
	place   int   // among the equations and then the choices
	support []int // of its equations
	// solved has the variable that each of some equations defines, and variables lists those.
	solved    map[*flint.Poly]int
	variables []int
}

// solve chooses for C, or for each alternative of one of its choices, an equation that defines a private variable.
// Of those it takes the last, as variables come after what they are defined by.
func (d *definition) solve(C semialgebraic.Clause, private func(int) bool) bool {
	for _, f := range C.Equations {
		for _, y := range slices.Backward(f.Support()) {
			if private(y) && f.Coefficient(y, f.DegreeIn(y)).Degree() == 0 {
				d.solved[f], d.variables = y, append(d.variables, y)
				return true
			}
		}
	}
	return slices.ContainsFunc(C.Choices, func(choice semialgebraic.Choice) bool {
		before := len(d.variables)
		if slices.ContainsFunc(choice, func(D semialgebraic.Clause) bool { return !d.solve(D, private) }) {
			d.variables = d.variables[:before]
			return false
		}
		return true
	})
}

// find returns definitions in the order in which they can be forgotten, up to the last that is a choice.
func find(ctx context.Context, S semialgebraic.Set) (found []*definition, _ error) {
	var all []*definition
	for k := range S.Equations {
		all = append(all, &definition{Clause: semialgebraic.Clause{Equations: S.Equations[k : k+1]}, place: k})
	}
	for k := range S.Choices {
		all = append(all, &definition{Clause: semialgebraic.Clause{Choices: S.Choices[k : k+1]}, place: len(S.Equations) + k})
	}
	// A choice that can hold without an equation defines nothing, and is dropped if it has a forgotten variable.
	all = slices.DeleteFunc(all, func(d *definition) bool {
		return d.Satisfied(func(_ *flint.Poly, r system.Relation) bool { return r != system.Zero })
	})
	users, uses := make([][]*definition, S.N()), make([]int, S.N())
	for _, d := range all {
		for f, r := range d.Atoms() {
			if r == system.Zero {
				d.support = append(d.support, f.Support()...)
			}
		}
		slices.Sort(d.support)
		d.support = slices.Compact(d.support)
		for _, i := range d.support {
			users[i], uses[i] = append(users[i], d), uses[i]+1
		}
	}
	useful := 0
	for queue := all; len(queue) > 0; {
		d := queue[len(queue)-1]
		if queue = queue[:len(queue)-1]; d.variables != nil {
			continue
		} else if err := budget.Spend(ctx, 2*len(d.support)); err != nil {
			return nil, err
		}
		if d.solved = map[*flint.Poly]int{}; !d.solve(d.Clause, func(i int) bool { return uses[i] == 1 }) {
			d.variables = nil
			continue
		}
		slices.Sort(d.variables)
		if d.variables, found = slices.Compact(d.variables), append(found, d); len(d.Choices) > 0 {
			useful = len(found)
		}
		for _, i := range d.support {
			if uses[i]--; uses[i] == 1 {
				queue = append(queue, users[i]...)
			}
		}
	}
	return found[:useful], nil
}

// forgotten covers S by what is said of the other variables.
func forgotten(S semialgebraic.Set, definitions []*definition) *rule.Step {
	gone, free := make([]bool, S.N()), 0
	for _, d := range definitions {
		for _, y := range d.variables {
			gone[y] = true
		}
		free += len(d.variables) - 1
	}
	var rest semialgebraic.Clause
	for _, C := range S.Conjuncts() {
		if !slices.ContainsFunc(C.Support(), func(i int) bool { return gone[i] }) {
			rest.Equations, rest.Inequalities = append(rest.Equations, C.Equations...), append(rest.Inequalities, C.Inequalities...)
			rest.Choices = append(rest.Choices, C.Choices...)
		}
	}
	kept := []int{}
	for i := range gone {
		if !gone[i] {
			kept = append(kept, i)
		}
	}
	name := "what is said of the other variables"
	if free > 0 {
		name = fmt.Sprintf("%s, with %d more that are free,", name, free)
	}
	piece := rule.Piece{Set: S.Where(rest).Select(kept), Free: free, Variables: kept, Name: name}
	return (&rule.Step{Claim: rule.Cover, Dimension: -1, Pieces: []rule.Piece{piece}}).
		Say(0, "%s each leave a variable finitely many values, whichever alternative holds", rule.Count(len(definitions), "condition"))
}
