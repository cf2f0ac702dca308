package search

import (
	"context"
	"fmt"
	"sync"
	"time"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// An attempt is a rule at work on a node. Its turns go to the pieces of its latest step while those are open, and
// otherwise to the rule.
type attempt struct {
	node *node
	rule *rule.Rule
	// routine and desk are nil unless the rule has begun and not returned.
	routine  *budget.Routine
	desk     *desk
	returned bool
	// open is the latest step with pieces, until they are settled. union is the latest union.
	open, union *deduction
}

// A desk is all that a rule's goroutine shares with the search.
type desk struct {
	sync.Mutex
	floor, ceiling int
	steps          []*rule.Step
}

func (d *desk) window() (floor, ceiling int) {
	d.Lock()
	defer d.Unlock()
	return d.floor, d.ceiling
}

func (d *desk) put(step *rule.Step) {
	d.Lock()
	defer d.Unlock()
	if step != nil {
		d.steps = append(d.steps, step)
	}
}

// exchange leaves a new window, and takes the steps.
func (d *desk) exchange(floor, ceiling int) (steps []*rule.Step) {
	d.Lock()
	defer d.Unlock()
	d.floor, d.ceiling, steps, d.steps = floor, ceiling, d.steps, nil
	return steps
}

func (a *attempt) cost() budget.Cost { return a.rule.Cost }

func (a *attempt) live() bool {
	if leader := a.node.leader; leader != nil && leader != a && leader.live() {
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
	a.routine, a.desk = nil, nil
}

func (a *attempt) play(ctx context.Context, turn budget.Turn) (used budget.Turn, passed bool, err error) {
	if d := a.open; d != nil {
		used, err = playRota(ctx, &d.rota, turn, d.live, d.pieces)
		return used, false, err
	}
	if a.desk == nil {
		a.desk = new(desk)
	}
	desk := a.desk
	steps := desk.exchange(a.node.window())
	if len(steps) == 0 {
		if used, a.returned, err = a.apply(ctx, turn); solve.IsTooHigh(err) {
			a.node.obstacle = err
		} else if err != nil {
			return used, false, err
		}
		steps = desk.exchange(a.node.window())
	}
	for _, step := range steps {
		if err := a.record(step); err != nil {
			return used, false, fmt.Errorf("rule %s: %w", a.rule.Name, err)
		}
	}
	if a.returned {
		a.stop()
	}
	return used, len(steps) == 0 && !turn.Less(used).Over(), nil
}

// apply runs the rule for a turn, and leaves its steps on the desk.
func (a *attempt) apply(ctx context.Context, turn budget.Turn) (used budget.Turn, returned bool, err error) {
	if a.routine != nil {
		return a.routine.Give(turn)
	}
	n, desk := a.node, a.desk
	pass := &rule.Pass{Solver: n.solver, S: n.set, Facts: n.facts, Window: desk.window, Path: n.path}
	pass.Report = func(ctx context.Context, step *rule.Step) error {
		desk.put(step)
		return budget.Pass(ctx)
	}
	run := func(ctx context.Context) error {
		if err := budget.Spend(ctx, budget.Visit); err != nil {
			return err
		}
		step, err := a.rule.Apply(ctx, pass)
		if err == nil {
			desk.put(step)
		}
		return err
	}
	if a.rule.Cost == budget.Rewriting {
		start := time.Now()
		err = run(ctx)
		return budget.Turn{Work: budget.Visit, Time: time.Since(start)}, true, err
	}
	a.routine = budget.Go(ctx, run)
	return a.routine.Give(turn)
}

func (a *attempt) record(step *rule.Step) error {
	n := a.node
	if n.ended {
		return nil
	}
	d, err := n.deduce(a.rule, step, a.union)
	if step.Claim == rule.Union {
		a.union = d
	}
	if len(step.Pieces) > 0 {
		a.open = d
	}
	if step.Simpler && len(step.Pieces) > 0 {
		n.leader = a
		n.dive()
		for _, other := range n.attempts {
			if other != a {
				other.stop()
			}
		}
	}
	return err
}
