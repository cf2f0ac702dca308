package rule

import (
	"slices"

	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Evidence is what the upper bound of a step rests on, as exact data in a type of the rule's own.
// docs/internals/proofs.md says how it becomes a certificate.
type Evidence interface {
	// Write adds steps that reach the goal, and reports whether they do. It is called only if a certificate needs them.
	// The draft knows the equations and inequalities of the goal's set.
	Write(*draft.Draft, Goal) bool
}

// A Goal is to show that dim S ≤ Most, by a step that the search made on S.
type Goal struct {
	*Step
	S    semialgebraic.Set
	Most int
	// Piece writes the bound that the goal needs on a piece of the step, in a draft that knows its conditions.
	Piece func(D *draft.Draft, k int) bool
	// Search writes that dim T ≤ Most, for a set that the search has not seen, in a draft that knows its conditions.
	Search func(D *draft.Draft, T semialgebraic.Set) bool
}

// Rewritten is the evidence of a step that shows its own reason: it is a product, it has a chart, or its only piece
// has conditions that follow from those of S by the signs of factors and by division.
type Rewritten struct{}

// Write implements Evidence.
func (Rewritten) Write(D *draft.Draft, g Goal) bool {
	if len(g.Pieces) == 0 {
		return D.Propagate(g.S.Clause, semialgebraic.Clause{}) && D.Empty
	}
	piece := g.Pieces[0]
	switch {
	case g.Claim == Product || piece.Free > 0:
		return separately(D, g)
	case piece.Chart != nil:
		// The checker does not carry choices into another space.
		return len(g.S.Choices) == 0 && D.Cover(g.S.Clause, *piece.Chart, func(Y *draft.Draft) bool {
			return Y.Missing(piece.Set.Clause).IsEverything() && g.Piece(Y, 0)
		})
	}
	return D.Within(budget.CertifyRewriting, func(E *draft.Draft) bool { return E.Derive(g.S.Clause, piece.Set.Clause) }) && g.Piece(D, 0)
}

// separately bounds the variables of each piece apart, and the others by their number.
func separately(D *draft.Draft, g Goal) bool {
	var storeys []draft.Storey
	rest, choices := draft.UpTo(g.S.N()), len(D.Undecided())
	views := make([]*draft.Draft, len(g.Pieces))
	for k, piece := range g.Pieces {
		views[k] = D.Inner().In(piece.Variables)
		choices -= len(views[k].Undecided())
	}
	// The search may have dropped the alternatives by which a choice ties two pieces together.
	if choices > 0 && len(g.S.Choices) > 0 {
		return false
	}
	for k, piece := range g.Pieces {
		if !g.Piece(views[k], k) {
			return false
		}
		storeys = append(storeys, draft.Storey{Variables: piece.Variables, Proof: views[k].Steps})
		rest = slices.DeleteFunc(rest, func(i int) bool { return slices.Contains(piece.Variables, i) })
	}
	D.Tower(append(storeys, draft.Storey{Variables: rest})...)
	return true
}

// Ideal is the evidence of a step that holds for the complex zeros, and was perhaps found modulo primes. Buchberger's
// algorithm finds it again over Z, with cofactors: the bound, or the new equations of the only piece.
type Ideal struct{}

// Write implements Evidence.
func (Ideal) Write(D *draft.Draft, g Goal) bool {
	if len(g.Pieces) > 0 {
		return D.Derive(draft.Plain(g.S.Clause), g.Pieces[0].Set.Clause) && g.Piece(D, 0)
	}
	// The basis drops the factors of strict inequalities, once it knows them.
	D.Propagate(semialgebraic.Clause{Inequalities: g.S.Inequalities}, semialgebraic.Clause{})
	return D.BasisOf(g.S.Equations).Bounds(g.Most)
}
