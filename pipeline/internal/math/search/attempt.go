package search

import (
	"context"
	"fmt"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// An attempt is a rule at work on a node. Its turns go to the pieces of its latest step while those are open, and
// otherwise to the rule.
type attempt struct {
	node   *node
	tactic *Tactic
	// routine is nil unless the rule has begun and not returned. steps are those of its present turn.
	routine  *budget.Routine
	steps    []*rule.Step
	returned bool
	// open is the latest step with pieces, until they are settled. union is the latest union.
	open, union *deduction
}

func (a *attempt) Cost() budget.Cost { return a.tactic.Cost }

func (a *attempt) Live() bool {
	if leader := a.node.leader; leader != nil && leader != a && leader.Live() {
		return false
	}
	if a.open != nil && !a.open.live() {
		a.open.end()
		a.open = nil
	}
	return !a.node.ended && (a.open != nil || !a.returned)
}

// stop drops the rule's state. If it plays again, it starts afresh.
func (a *attempt) stop() {
	if a.routine != nil {
		a.routine.Stop()
	}
	a.routine, a.steps = nil, nil
}

func (a *attempt) Play(ctx context.Context, turn int64) (used int64, passed bool, err error) {
	if d := a.open; d != nil {
		used, err = d.rota.Play(ctx, turn, d.live)
		return used, false, err
	}
	if a.tactic.Cost == budget.Rewriting {
		used, err = budget.AtOnce(ctx, a.apply)
		a.returned = true
	} else {
		if a.routine == nil {
			a.routine = budget.Go(ctx, a.apply)
		}
		used, passed, err = a.routine.Give(turn)
		a.returned = a.routine.Done
	}
	if solve.IsTooHigh(err) {
		a.node.obstacle = err
	} else if err != nil {
		return used, false, err
	}
	steps := a.steps
	if a.steps = nil; a.returned {
		a.stop()
	}
	for _, step := range steps {
		if err := a.record(step); err != nil {
			return used, false, fmt.Errorf("rule %s: %w", a.tactic.Name, err)
		}
	}
	return used, passed && len(steps) == 0, nil
}

// apply runs the rule, and collects its steps.
func (a *attempt) apply(ctx context.Context) error {
	if err := budget.Spend(ctx, budget.Visit); err != nil {
		return err
	}
	n := a.node
	step, err := a.tactic.Apply(ctx, &rule.Pass{
		Solver: n.solver, S: n.set, Facts: n.facts, Rule: &a.tactic.Rule, Effort: a.tactic.Effort, Window: n.window, Path: n.path, Ask: n.ask,
		Report: func(ctx context.Context, step *rule.Step) error {
			if step != nil {
				a.steps = append(a.steps, step)
			}
			return budget.Pass(ctx)
		},
	})
	if step != nil && err == nil {
		a.steps = append(a.steps, step)
	}
	return err
}

func (a *attempt) record(step *rule.Step) error {
	n := a.node
	if n.ended {
		return nil
	}
	d, err := n.deduce(a.tactic, step, a.union)
	if step.Claim == rule.Union {
		a.union = d
	}
	if len(step.Pieces) > 0 {
		a.open = d
	}
	if step.Simpler && len(step.Pieces) > 0 {
		n.leader = a
		n.dive()
		for _, other := range n.attempts.Players {
			if other != a {
				other.stop()
			}
		}
	}
	return err
}
