package search

import (
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Tactic says when a rule is tried, and with what effort.
type Tactic struct {
	rule.Rule
	Effort rule.Effort
	Cost   budget.Cost
	// When, unless nil, selects the sets on which the rule pays.
	When func(semialgebraic.Set) bool
	// unless, if not nil, reads the steps that led to a set.
	unless func(*node) bool
}

func (t *Tactic) admits(n *node) bool {
	return t.Admits(n.set) && (t.When == nil || t.When(n.set)) && (t.unless == nil || !t.unless(n))
}

func try(r *rule.Rule, cost budget.Cost, when ...func(semialgebraic.Set) bool) Tactic {
	return Tactic{Rule: *r, Cost: cost, When: func(S semialgebraic.Set) bool {
		return !slices.ContainsFunc(when, func(holds func(semialgebraic.Set) bool) bool { return !holds(S) })
	}}
}

func (t Tactic) with(effort rule.Effort) Tactic {
	t.Effort = effort
	return t
}

// once leaves out the rule's own result.
func (t Tactic) once() Tactic {
	t.unless = func(n *node) bool { return n.of != nil && n.of.tactic.Name == t.Name }
	return t
}

// notAfter leaves out a set that comes from a step of r, and has at most been rewritten since.
func (t Tactic) notAfter(r *rule.Rule) Tactic {
	t.unless = func(n *node) bool {
		d := n.of
		for d != nil && d.tactic.Cost == budget.Rewriting {
			d = d.node.of
		}
		return d != nil && d.tactic.Name == r.Name
	}
	return t
}

// notBelow leaves out every set that a step of r has led to.
func (t Tactic) notBelow(r *rule.Rule) Tactic {
	t.unless = func(n *node) bool {
		for earlier := range n.path {
			if earlier.Name == r.Name {
				return true
			}
		}
		return false
	}
	return t
}
