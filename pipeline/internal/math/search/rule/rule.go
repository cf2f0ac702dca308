// Package rule is the vocabulary of the default method. A rule reads one set and returns a step: a claim about its
// dimension, as data. Only the search in package search schedules rules and keeps bounds.
package rule

import (
	"context"
	"iter"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Rule is a theorem, with a way to apply it.
type Rule struct {
	// Name and Statement are the rule's entry in docs/internals/rules.md.
	Name, Statement string
	// Scope and Hypothesis select the sets to which the rule applies. Hypothesis is cheap, and nil for all sets.
	Scope      Scope
	Hypothesis func(semialgebraic.Set) bool
	// Apply returns a step, or nil if the rule has nothing to say. It runs in turns, so its long loops call
	// budget.Spend. It may assume that the equations are normalized.
	Apply func(context.Context, *Pass) (*Step, error)
}

// An Effort says how hard a rule tries. What that means is the rule's own affair, and when each is made the strategy's.
type Effort int8

// The efforts.
const (
	Light Effort = iota - 1
	Usual
	Thorough
)

// A Scope tells whole sets from germs.
type Scope uint8

// The scopes.
const (
	Whole Scope = 1 << iota
	Germs
)

// Admits reports whether the rule may be applied to S.
func (r *Rule) Admits(S semialgebraic.Set) bool {
	scope := Whole
	if S.Germ {
		scope = Germs
	}
	return r.Scope&scope != 0 && (r.Hypothesis == nil || r.Hypothesis(S))
}

// A Pass is all that a rule sees of the search.
type Pass struct {
	solve.Solver
	S     semialgebraic.Set
	Facts *Facts
	// Rule is the one at work, with this Effort.
	Rule   *Rule
	Effort Effort
	// Window says what is worth doing: a dimension up to floor is of no interest, and none is above ceiling.
	// It narrows between turns. A step must be true without it.
	Window func() (floor, ceiling int)
	// Report hands over a step before the rule returns. If the step has pieces, Report returns once they are settled.
	// A rule that only rewrites does not call it.
	Report func(context.Context, *Step) error
	// Path yields the steps that led to S, the latest first, each with its rule.
	Path iter.Seq2[*Rule, *Step]
	// Ask searches a set that is no piece, as far as its dimension is above floor.
	Ask func(ctx context.Context, T semialgebraic.Set, floor int) (Finding, error)
}

// A Finding is the larger of a set's dimension and a floor.
type Finding struct {
	Dimension int
	// Core returns places among the set's conjuncts that leave no larger dimension by themselves, up to some chance.
	// A thorough call searches many subsets.
	Core func(ctx context.Context, thorough bool) ([]int, progress.Chance, error)
}

// Floor is the dimension that a subset of S must exceed to matter.
func (p *Pass) Floor() int {
	floor, _ := p.Window()
	return floor
}

// Ceiling is a known upper bound.
func (p *Pass) Ceiling() int {
	_, ceiling := p.Window()
	return ceiling
}

// Matters reports whether a lower bound of d is both possible and of interest.
func (p *Pass) Matters(d int) bool {
	floor, ceiling := p.Window()
	return floor < d && d <= ceiling
}

// Ideal is the ideal of the equations.
func (p *Pass) Ideal() solve.Ideal { return solve.Of(p.S.N(), p.S.Equations...) }

// HasFired reports whether this rule has made a step since the last variable went. A rewriting rule may drop what it
// added, as implied, and it must not then add that again.
func (p *Pass) HasFired() bool {
	for r, step := range p.Path {
		if r.Name == p.Rule.Name {
			return step.Pieces[0].Set.N() <= p.S.N()
		}
	}
	return false
}

// Earlier yields the evidence of type E on the path, by which a rule avoids repeating itself.
func Earlier[E Evidence](p *Pass) iter.Seq[E] {
	return func(yield func(E) bool) {
		for _, step := range p.Path {
			if evidence, ok := step.Evidence.(E); ok && !yield(evidence) {
				return
			}
		}
	}
}

// HasEquations is a hypothesis.
func HasEquations(S semialgebraic.Set) bool { return len(S.Equations) > 0 }

// HasConditions is the hypothesis that there is an inequality or a choice.
func HasConditions(S semialgebraic.Set) bool { return !S.IsAlgebraic() }

// IsHypersurface is the hypothesis that S is all the zeros of one polynomial.
func IsHypersurface(S semialgebraic.Set) bool {
	return len(S.Equations) == 1 && S.IsAlgebraic() && !S.Germ
}

// IsSystem is the hypothesis that S has equations and is no hypersurface, for which the sign test does better.
func IsSystem(S semialgebraic.Set) bool { return HasEquations(S) && !IsHypersurface(S) }

// About returns a pass on another set, for a rule that calls a second one. What that reports on the way is dropped.
func (p *Pass) About(T semialgebraic.Set) *Pass {
	return &Pass{
		Solver: p.Solver, S: T, Facts: p.Facts.Another(),
		Window: func() (int, int) { return -1, T.N() },
		Report: func(context.Context, *Step) error { return nil },
		Path:   func(func(*Rule, *Step) bool) {},
	}
}
