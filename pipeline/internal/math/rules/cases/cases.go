// Package cases holds the search over alternatives that learns from its conflicts. See docs/internals/cases.md.
package cases

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Cases: S is the union of its cubes, which take one alternative of each choice. A propositional model proposes a cube.
// If that is empty or too small, some of its atoms are the reason, and a clause rules out every cube that has them.
// Once a point is known, the models come in the order of the bound that leading monomials give, the largest first.
var Cases = &rule.Rule{
	Name:      "cases",
	Statement: "take the alternatives by propositional search, and learn from each combination that is empty or too small",
	Scope:     rule.Whole, Hypothesis: func(S semialgebraic.Set) bool { return len(S.Choices) > 0 },
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if err := budget.Spend(ctx, len(p.S.Polynomials())*(10+p.S.N()/50)); err != nil {
			return nil, err
		}
		s := &search{Pass: p, staircase: newStaircase(newFormula(p.S)), covered: -1}
		return s.run(ctx)
	},
}

type search struct {
	*rule.Pass
	*staircase
	// The clauses rule out only points in a set of dimension covered, up to some chance.
	covered, cubes, searches int
	chance                   progress.Chance
}

func (s *search) run(ctx context.Context) (*rule.Step, error) {
	n, minimum := len(s.real), s.Minimize(s.meets)
	for {
		var found bool
		var err error
		if s.covered = max(s.covered, s.Floor()); s.covered < 0 {
			found, _, err = s.Solve(ctx)
		} else {
			found, err = minimum.Solve(ctx, n-s.covered)
		}
		if err != nil {
			return nil, err
		} else if !found {
			return s.bound(s.covered), nil
		}
		if d := n - minimum.Least; d < s.Ceiling() {
			err = s.Report(ctx, s.bound(d))
		} else {
			err = s.examine(ctx, s.cube())
		}
		if err != nil {
			return nil, err
		}
	}
}

func (s *search) bound(d int) *rule.Step {
	learnt := "what was learnt from " + rule.Count(s.cubes, "combination")
	if d < 0 {
		return rule.Empty().Say(s.chance, "by logic and by %s, no combination of the alternatives has a solution, so the set is empty", learnt)
	}
	return rule.Upper(d).Say(s.chance, "by the variables that its equations fix and by %s, each combination of the alternatives has dimension at most %d", learnt, d)
}

// examine learns a clause that the model fails, by the cheapest argument that gives one.
func (s *search) examine(ctx context.Context, cube []*atom) error {
	s.cubes++
	if err := budget.Spend(ctx, 20+len(s.atoms)/5); err != nil {
		return err
	}
	// The equations come first, as among the conjuncts of a clause.
	atoms := slices.DeleteFunc(slices.Clone(cube), func(a *atom) bool { return a.own == nil })
	slices.SortStableFunc(atoms, func(a, b *atom) int { return int(min(a.relation, 1)) - int(min(b.relation, 1)) })
	facts := make([]consequence, len(atoms))
	for i, a := range atoms {
		facts[i] = consequence{a.own, a.relation, []*atom{a}}
	}
	if learnt, err := s.eliminate(ctx, facts); learnt || err != nil {
		return err
	}
	T := semialgebraic.Set{Names: rule.Pick(s.S.Names, s.real), Clause: clauseOf(atoms, true)}
	found, err := s.Ask(ctx, T, s.covered)
	if err != nil {
		return err
	}
	if found.Dimension > s.covered {
		piece := rule.Piece{Name: "one combination of the alternatives"}
		piece.Set = s.S.Where(clauseOf(cube, false))
		if err := s.Report(ctx, &rule.Step{Claim: rule.Subsets, Map: rule.OneToOne, Pieces: []rule.Piece{piece}}); err != nil {
			return err
		}
	}
	// A short core costs many searches, which pay once the combinations prove to be many.
	s.searches++
	core, chance, err := found.Core(ctx, s.searches > budget.FewCases/2 && found.Dimension < 0)
	s.covered, s.chance = max(s.covered, found.Dimension), s.chance|chance
	s.exclude(rule.Pick(atoms, core))
	return err
}

// eliminate solves equations and asks linear programming, in turn, until it has learnt a clause or finds no new equation.
func (s *search) eliminate(ctx context.Context, facts []consequence) (learnt bool, err error) {
	for round := 0; ; round++ {
		solved, learnt, err := s.learn(ctx, facts)
		if learnt || err != nil {
			return learnt, err
		}
		// The first round keeps the facts as they are, which gives the shortest conflicts.
		for i := 0; round > 0 && i < len(facts); i++ {
			if facts[i], err = s.reduce(ctx, facts[i], solved); err != nil {
				return false, err
			}
		}
		conflict, tight, err := relax(ctx, facts)
		if conflict != nil && err == nil {
			s.exclude(conflict)
		}
		if conflict != nil || err != nil || round > 0 && !tight {
			return conflict != nil, err
		}
	}
}

// clauseOf returns the conjunction of some atoms, in all variables or in their own.
func clauseOf(atoms []*atom, own bool) semialgebraic.Clause {
	parts := make([]semialgebraic.Clause, len(atoms))
	for i, a := range atoms {
		if parts[i] = semialgebraic.Condition(a.g, a.relation); own {
			parts[i] = semialgebraic.Condition(a.own, a.relation)
		}
	}
	return semialgebraic.Conjunction(parts)
}
