package search

import (
	"context"
	"errors"
	"fmt"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// ErrUndecided means that the rules ran out before the bounds met, which those of Strategy never do.
var ErrUndecided = errors.New("no rule decides this set")

// A node is a set, with what is known of it.
type node struct {
	*shared
	set   semialgebraic.Set
	facts *rule.Facts
	// The set is this piece of that deduction, unless it is the root.
	piece rule.Piece
	of    *deduction
	depth int
	// deepest is the greatest depth that simpler and simpler pieces have reached from here.
	deepest int

	// lower ≤ dim ≤ upper follows from the deductions alone.
	deductions   []*deduction
	lower, upper int

	// attempts has no players before the first turn.
	attempts budget.Rota[*attempt]
	// leader, while it has pieces that are simpler than the set, is the only attempt that plays.
	leader *attempt
	// ended means that the node gets no more turns.
	ended bool
}

func newNode(s *shared, S semialgebraic.Set, facts *rule.Facts) *node {
	return &node{shared: s, set: S, facts: facts, lower: -1, upper: S.N()}
}

// window returns the bounds, narrowed by what the rest of the tree knows and needs: a dimension up to floor is of no
// interest, and none is above ceiling.
func (n *node) window() (floor, ceiling int) {
	floor, ceiling = n.lower, n.upper
	if n.of == nil {
		return max(floor, n.floor), min(ceiling, n.ceiling)
	}
	switch low, high := n.of.node.window(); n.of.step.Claim {
	case rule.Union, rule.Subsets:
		return max(floor, low-n.piece.Free), min(ceiling, max(high-n.piece.Free, 0))
	case rule.Cover:
		return max(floor, low-n.piece.Free), ceiling
	case rule.Provided:
		return max(floor, n.piece.Most), ceiling
	}
	return floor, ceiling
}

func (n *node) Cost() budget.Cost { return budget.Piece }

// Live is false for good once it is false, since windows only narrow.
func (n *node) Live() bool {
	if n.ended {
		return false
	}
	if floor, ceiling := n.window(); ceiling <= floor || n.lower >= n.enough && n.givesPoints() {
		n.end()
	}
	return !n.ended
}

// givesPoints reports whether a lower bound on the set is one on the root, unless that is empty.
func (n *node) givesPoints() bool {
	return n.of == nil || n.of.step.Claim != rule.Cover && n.of.step.Claim != rule.Provided && n.of.node.givesPoints()
}

// end stops all work on the node and below it.
func (n *node) end() {
	if n.ended {
		return
	}
	n.ended = true
	for _, a := range n.attempts.Players {
		a.stop()
	}
	for _, d := range n.deductions {
		d.end()
	}
	n.attempts.Players, n.leader, n.facts = nil, nil, nil
}

func (n *node) Play(ctx context.Context, turn int64) (used int64, passed bool, err error) {
	if n.depth > budget.Depth {
		return used, false, errors.New("a bug in realdim: the rules go round in a circle")
	}
	if n.attempts.Players == nil {
		n.attempts.Extra = (n.set.N() + len(n.set.Equations) + len(n.set.Inequalities)) / budget.TurnSize
		for i := range n.tactics {
			if t := &n.tactics[i]; t.admits(n) {
				n.attempts.Players = append(n.attempts.Players, &attempt{node: n, tactic: t})
			}
		}
	}
	used, err = n.attempts.Play(ctx, turn, n.Live)
	if !n.attempts.Live() {
		n.end()
	}
	return used, false, err
}

// update takes in a change of the deductions, here and up to the root, and ends the work that it makes idle.
func (n *node) update() error {
	for {
		lower, upper := n.lower, n.upper
		for _, d := range n.deductions {
			low, high := d.bounds()
			lower, upper = max(lower, low), min(upper, high)
		}
		if lower > upper {
			return fmt.Errorf("two steps contradict each other, by a bug in realdim or by very bad luck: %d ≤ dimension ≤ %d", lower, upper)
		}
		if lower == n.lower && upper == n.upper {
			return nil
		}
		n.lower, n.upper = lower, upper
		if lower == upper {
			n.end()
		}
		if n.of == nil {
			if n.report != nil {
				n.report(lower, upper, n.proof(lower, upper).Chance())
			}
			return nil
		}
		if !n.of.live() {
			n.of.end()
		}
		n = n.of.node
	}
}

// dive renews the turns of the pieces above a node that has just been simplified, as far as that takes them deeper than
// ever. So unions are searched depth first while the first pieces make headway, and in turns once they do not.
func (n *node) dive() {
	for depth := n.depth + 1; n.deepest < depth; n = n.of.node {
		if n.deepest = depth; n.of == nil {
			return
		}
		n.of.rota.Renew()
	}
}

// path yields the steps above the node. What it reads never changes, so rules may call it.
func (n *node) path(yield func(*rule.Rule, *rule.Step) bool) {
	for d := n.of; d != nil && yield(&d.tactic.Rule, d.step); {
		d = d.node.of
	}
}
