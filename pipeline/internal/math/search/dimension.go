// Package search is the default method. A search holds a lower and an upper bound on the dimension, gives rules turns
// at moving them or at simplifying the set, and stops when they meet. docs/internals/rules.md lists the rules.
//
// The search grows a tree. A node is a set, a deduction is a step that a rule made on it, and the pieces of that step
// are nodes again. Bounds, the proof and the point are all read from that tree.
package search

import (
	"cmp"
	"context"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// A Result is the dimension of a set and the argument for it.
type Result struct {
	Dimension int
	Proof     progress.Proof
	// Point is a point of the set, unless that is empty or a germ.
	Point witness.Point
	// Tree is all that the search found, also if it failed. The paper's methods have none.
	Tree *Tree
}

// A Report is told that lower ≤ dimension ≤ upper, up to some chance.
type Report func(lower, upper int, chance progress.Chance)

// Dimension returns the dimension of a set or a germ. report, if not nil, is told of bounds as they are established.
func Dimension(ctx context.Context, s solve.Solver, S semialgebraic.Set, report Report) (Result, error) {
	return Search(ctx, s, S, Strategy, report)
}

// Search is Dimension with other tactics. It may fail with ErrUndecided.
func Search(ctx context.Context, s solve.Solver, S semialgebraic.Set, tactics []Tactic, report Report) (Result, error) {
	return Between(ctx, s, S, tactics, -1, S.N(), report)
}

// Between is Search for a set whose dimension matters only between floor and ceiling. It stops at an upper bound up to
// floor, or at a lower bound from ceiling on, and its result then has only a Tree. ceiling is a true upper bound.
func Between(ctx context.Context, s solve.Solver, S semialgebraic.Set, tactics []Tactic, floor, ceiling int, report Report) (Result, error) {
	return (&shared{solver: s, tactics: tactics, report: report, floor: floor, ceiling: ceiling, enough: S.N() + 1}).run(ctx, S)
}

// Point decides whether S is empty. Its result's Dimension is −1, or else a lower bound that comes with a point.
func Point(ctx context.Context, s solve.Solver, S semialgebraic.Set) (Result, error) {
	return Until(ctx, s, S, 0, nil)
}

// Until is Dimension, but returns a lower bound as soon as that is enough.
func Until(ctx context.Context, s solve.Solver, S semialgebraic.Set, enough int, report Report) (Result, error) {
	return (&shared{solver: s, tactics: Strategy, report: report, floor: -1, ceiling: S.N(), enough: enough}).run(ctx, S)
}

func (s *shared) run(ctx context.Context, S semialgebraic.Set) (Result, error) {
	root, err := s.grow(ctx, S)
	if err != nil {
		return Result{Tree: root.tree()}, err
	}
	if root.lower >= s.enough {
		return Result{root.lower, root.proof(root.lower, S.N()), root.point(), root.tree()}, nil
	}
	if root.lower != root.upper {
		return Result{Tree: root.tree()}, nil
	}
	return Result{root.lower, root.proof(root.lower, root.upper), root.point(), root.tree()}, nil
}

// grow searches until the root's window is closed.
func (s *shared) grow(ctx context.Context, S semialgebraic.Set) (*node, error) {
	root := newNode(s, S, rule.NewFacts())
	defer root.end()
	err := budget.Run(budget.WithRunner(ctx, s.solver.Runner), root)
	if floor, ceiling := root.window(); err == nil && floor < ceiling && root.lower < s.enough {
		err = cmp.Or(root.obstacle, ErrUndecided)
	}
	return root, err
}

// shared is what the nodes of one tree have in common.
type shared struct {
	solver  solve.Solver
	tactics []Tactic
	report  Report
	// floor and ceiling are the root's window from outside.
	floor, ceiling int
	// The search ends once the lower bound is enough.
	enough int
	// obstacle is the latest error that ended one rule, and left the others to go on.
	obstacle error
}
