package search

import (
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// A deduction is a step that a rule made on a node, with a node for each piece.
type deduction struct {
	node   *node
	tactic *Tactic
	step   *rule.Step
	// pieces begins with those of the earlier union, if this one extends it.
	pieces  []*node
	earlier *deduction
	rota    budget.Rota[*node]
}

// deduce adds a step to the tree. previous is the rule's latest union on this node, or nil.
func (n *node) deduce(t *Tactic, step *rule.Step, previous *deduction) (*deduction, error) {
	d := &deduction{node: n, tactic: t, step: step}
	if step.Claim == rule.Union && previous != nil {
		d.earlier, d.pieces = previous, slices.Clone(previous.pieces)
	}
	for _, piece := range step.Pieces {
		child := newNode(n.shared, piece.Set, n.facts.Another())
		child.piece, child.of, child.depth = piece, d, n.depth+1
		d.pieces = append(d.pieces, child)
	}
	d.rota.Players = d.pieces
	n.deductions = append(n.deductions, d)
	return d, n.update()
}

// bounds returns what the step says of its node, given what is known of the pieces.
func (d *deduction) bounds() (lower, upper int) {
	nothing, given := d.node.set.N(), d.step.Dimension
	low, high := -1, -1
	for _, p := range d.pieces {
		low, high = max(low, plus(p.lower, p.piece.Free)), max(high, plus(p.upper, p.piece.Free))
	}
	switch d.step.Claim {
	case rule.AtLeast:
		return given, nothing
	case rule.AtMost:
		return -1, given
	case rule.Exactly:
		return given, given
	case rule.Union:
		return low, max(high, given)
	case rule.Subsets:
		return low, nothing
	case rule.Cover:
		return -1, max(high, given)
	case rule.Product:
		for _, p := range d.pieces {
			lower, upper = plus(lower, p.lower), plus(upper, p.upper)
		}
		return lower, upper
	case rule.Provided:
		if slices.ContainsFunc(d.pieces, func(p *node) bool { return p.upper > p.piece.Most }) {
			return -1, nothing
		}
		return -1, given
	}
	panic("bounds: a step claims nothing")
}

// plus is the dimension of a product.
func plus(a, b int) int {
	if a < 0 || b < 0 {
		return -1
	}
	return a + b
}

// live reports whether work on the pieces could still move a bound.
func (d *deduction) live() bool {
	spoils := func(*node) bool { return false }
	switch d.step.Claim {
	case rule.Cover:
		_, ceiling := d.node.window()
		spoils = func(p *node) bool { return max(plus(p.lower, p.piece.Free), d.step.Dimension) >= ceiling }
	case rule.Provided:
		spoils = func(p *node) bool { return p.lower > p.piece.Most }
	}
	return !slices.ContainsFunc(d.pieces, spoils) && slices.ContainsFunc(d.pieces, (*node).Live)
}

func (d *deduction) end() {
	for _, p := range d.pieces {
		p.end()
	}
}
