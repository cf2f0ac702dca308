package search

import (
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Tree is a set, with every step that a search made on it and the bounds that follow from those.
type Tree struct {
	Set          semialgebraic.Set
	Lower, Upper int
	Branches     []Branch
}

// A Branch is a step, the bounds that it gives, and a tree for each of its pieces.
type Branch struct {
	Rule         *rule.Rule
	Step         *rule.Step
	Lower, Upper int
	// Earlier is the union that this one extends, or nil. Its pieces count too.
	Earlier *Branch
	Pieces  []*Tree
}

func (n *node) tree() *Tree {
	t := &Tree{Set: n.set, Lower: n.lower, Upper: n.upper, Branches: make([]Branch, len(n.deductions))}
	for i, d := range n.deductions {
		b := &t.Branches[i]
		b.Rule, b.Step = &d.tactic.Rule, d.step
		b.Lower, b.Upper = d.bounds()
		for k, earlier := range n.deductions[:i] {
			if earlier == d.earlier {
				b.Earlier = &t.Branches[k]
			}
		}
		for _, p := range d.pieces[len(d.pieces)-len(d.step.Pieces):] {
			b.Pieces = append(b.Pieces, p.tree())
		}
	}
	return t
}
