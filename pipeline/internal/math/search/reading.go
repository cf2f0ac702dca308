package search

import (
	"fmt"
	"slices"

	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// grounds returns the first deductions to give lower ≤ dim and dim ≤ upper, which the node knows. One that gives both
// is preferred. A bound that is obvious has none.
func (n *node) grounds(lower, upper int) (below, above *deduction) {
	for _, d := range n.deductions {
		low, high := d.bounds()
		givesLower, givesUpper := lower >= 0 && low >= lower, upper < n.set.N() && high <= upper
		if givesLower && givesUpper {
			return d, d
		}
		if givesLower && below == nil {
			below = d
		}
		if givesUpper && above == nil {
			above = d
		}
	}
	return below, above
}

// proof returns the argument for lower ≤ dim ≤ upper, without the steps that it does not need.
func (n *node) proof(lower, upper int) progress.Proof {
	below, above := n.grounds(lower, upper)
	var proof progress.Proof
	for _, d := range n.deductions {
		switch {
		case d == below && d == above:
			proof = proof.Then(d.proof(lower, upper))
		case d == below:
			proof = proof.Then(d.proof(lower, n.set.N()))
		case d == above:
			proof = proof.Then(d.proof(-1, upper))
		}
	}
	return proof
}

// proof returns the step's own lines, and the argument for each piece that these bounds need.
func (d *deduction) proof(lower, upper int) (proof progress.Proof) {
	for e := d; e != nil; e = e.earlier {
		proof = e.step.Proof.Then(proof)
	}
	largest := d.largest(lower)
	for _, p := range d.pieces {
		low, high := -1, p.set.N()
		if lower >= 0 && (p == largest || d.step.Claim == rule.Product) {
			low = p.lower
		}
		if upper < d.node.set.N() && (d.step.Claim != rule.Product || upper >= 0 || p.upper < 0) {
			high = d.needs(p, upper)
		}
		switch argument := p.proof(low, high); {
		case low < 0 && high >= p.set.N():
		case p.piece.Name == "":
			proof = proof.Then(argument)
		default:
			proof = proof.Then(argument.Under("%s %s", p.piece.Name, describe(low, high, p.set.N())))
		}
	}
	return proof
}

// needs returns the upper bound on a piece from which the node's follows.
func (d *deduction) needs(p *node, upper int) int {
	switch {
	case d.step.Claim == rule.Provided:
		return p.piece.Most
	case d.step.Claim == rule.Product || p.lower == p.upper:
		return p.upper
	}
	return max(upper-p.piece.Free, -1)
}

// largest returns the first piece of a union that gives a lower bound, or nil.
func (d *deduction) largest(lower int) *node {
	if i := slices.IndexFunc(d.pieces, func(p *node) bool { return plus(p.lower, p.piece.Free) >= lower }); i >= 0 {
		return d.pieces[i]
	}
	return nil
}

func describe(lower, upper, n int) string {
	switch {
	case upper < 0:
		return "is empty"
	case lower == upper:
		return fmt.Sprintf("has dimension %d", lower)
	case lower < 0:
		return fmt.Sprintf("has dimension at most %d", upper)
	case upper >= n:
		return fmt.Sprintf("has dimension at least %d", lower)
	}
	return fmt.Sprintf("has a dimension from %d to %d", lower, upper)
}

// point returns the point that came with the lower bound.
func (n *node) point() witness.Point {
	if n.lower < 0 || n.set.Germ {
		return nil
	}
	d, _ := n.grounds(n.lower, n.upper)
	switch d.step.Claim {
	case rule.Product:
		var points []witness.Point
		var variables [][]int
		for _, p := range d.pieces {
			points, variables = append(points, p.point()), append(variables, p.piece.Variables)
		}
		return witness.Product(n.set.N(), points, variables)
	case rule.Union, rule.Subsets:
		p := d.largest(n.lower)
		if p.piece.Lift == nil {
			return p.point()
		}
		return p.piece.Lift(p.point())
	}
	return d.step.Point
}
