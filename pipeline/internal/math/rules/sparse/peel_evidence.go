package sparse

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// peeled is the evidence of a peeling: its blocks in the order in which they were forgotten.
type peeled []layer

// A layer is a block with its strata and loci, which are in the block's variables. The other equations in those, around,
// rule out each locus that is not listed.
type layer struct {
	variables []int
	root      *stratum
	general   locus
	special   []locus
	around    []*flint.Poly
}

// Write builds a tower with the first block on top. The part above each special locus is split off, with a tower of its
// own on its piece. A step without pieces counts the largest fibers instead.
func (layers peeled) Write(D *draft.Draft, g rule.Goal) bool {
	var storeys []draft.Storey
	onPiece := func(part *draft.Draft, k int, storeys []draft.Storey) bool {
		ground := part.Inner().In(g.Pieces[k].Variables)
		ok := g.Piece(ground, k)
		part.Tower(append([]draft.Storey{{Variables: g.Pieces[k].Variables, Proof: ground.Steps}}, storeys...)...)
		return ok
	}
	left, pieces := draft.UpTo(D.N()), 0
	for _, l := range layers {
		own, e := D.In(l.variables), l.general.fiber
		for t := l.root; t.f != nil; t = t.below {
			if !t.resultants(own) {
				return false
			}
		}
		// Where two loci meet, the one with the larger fibers counts.
		order := draft.UpTo(len(l.special))
		slices.SortStableFunc(order, func(i, j int) int { return l.special[j].fiber - l.special[i].fiber })
		for _, i := range order {
			if L := l.special[i]; len(g.Pieces) == 0 {
				e = max(e, L.fiber)
			} else if !D.Split(own.SumOfSquares(L.equations).Rename(D.N(), l.variables), draft.Zero, func(part *draft.Draft) bool {
				part.In(l.variables).SumOfSquares(L.equations)
				top, ok := l.storey(part, L.fiber)
				return ok && onPiece(part, pieces+i, append([]draft.Storey{top}, storeys...))
			}) {
				return false
			}
		}
		top, ok := l.storey(D, e)
		if !ok {
			return false
		}
		storeys, left, pieces = slices.Insert(storeys, 0, top), draft.Without(left, top.Variables...), pieces+len(l.special)
	}
	if pieces < len(g.Pieces) {
		return onPiece(D, pieces, storeys)
	}
	D.Tower(append([]draft.Storey{{Variables: left}}, storeys...)...)
	return true
}

// storey shows that the block's fibers have dimension at most e. The draft knows that the sum of the squares of a
// special locus with larger ones is not zero.
func (l layer) storey(D *draft.Draft, e int) (_ draft.Storey, ok bool) {
	own := D.Inner().In(l.variables)
	ok = l.root.write(own, e, l.around)
	return draft.Storey{Variables: rule.Pick(l.variables, l.root.y), Proof: own.Steps}, ok
}

// resultants shows that the equations of the stratum below vanish.
func (t *stratum) resultants(D *draft.Draft) bool {
	return D.Derive(semialgebraic.Clause{Equations: t.equations}, semialgebraic.Clause{Equations: t.below.equations})
}

// write bounds the values of y by e dimensions. It takes the coefficients of f from the top, until one is not zero.
func (t *stratum) write(D *draft.Draft, e int, around []*flint.Poly) bool {
	if D.Empty || len(t.y) <= e {
		return true
	}
	if t.f == nil {
		D.SumOfSquares(t.equations)
		return D.Empty || D.BasisOf(slices.Concat(t.equations, around)).Bounds(-1)
	}
	below := D.Inner()
	if !t.resultants(below) || !t.below.write(below, e, around) {
		return false
	}
	for f := t.f; f.DegreeIn(t.v) > 0 && !D.Empty; {
		k := f.DegreeIn(t.v)
		lead, power := f.Coefficient(t.v, k), flint.Var(D.N(), t.v).ToThe(k)
		D.Split(lead, draft.NonZero, func(part *draft.Draft) bool {
			finite := part.Inner()
			finite.Finite(f, lead)
			part.Tower(draft.Storey{Variables: t.below.y, Proof: below.Steps}, draft.Storey{Variables: []int{t.v}, Proof: finite.Steps})
			return true
		})
		tail := f.Sub(lead.Mul(power))
		D.Identity(draft.Times(-1, f), draft.Times(1, lead, power), draft.Times(1, tail))
		f = tail
	}
	return t.degenerate.write(D, e, around)
}
