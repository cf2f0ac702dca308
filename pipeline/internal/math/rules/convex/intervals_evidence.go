package convex

import (
	"maps"
	"math"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/numerics/boxes"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// reasons lists the polynomials of the conditions that a tree of boxes uses.
func reasons(T *boxes.Tree) (used []*flint.Poly) {
	for _, c := range T.Cuts {
		used = append(used, c.Reason.G)
	}
	if T.Fails != nil {
		used = append(used, T.Fails.G)
	}
	if T.Split != nil {
		used = append(append(used, reasons(T.Split.Below)...), reasons(T.Split.Above)...)
	}
	for _, child := range T.Cases {
		used = append(append(used, reasons(child)...), semialgebraic.Clause{Choices: []semialgebraic.Choice{T.Choice}}.Polynomials()...)
	}
	return used
}

// cuts is the evidence of a box: the tree that leads to it, or that leaves nothing.
type cuts struct{ *boxes.Tree }

func (e cuts) Write(D *draft.Draft, g rule.Goal) bool {
	if len(g.Pieces) == 0 {
		return refute(D, e.Tree, walls{})
	}
	W, ok := narrow(D, e.Cuts, walls{})
	for f, relation := range D.Missing(g.Pieces[0].Set.Clause).Atoms() {
		W.evaluate(D, f, certificate.Allowed(relation))
	}
	return ok && g.Piece(D, 0)
}

// A wall is one side of a box: a variable, and the sign of the variable less its bound.
type wall struct {
	variable int
	inside   certificate.Signs
}

// walls has the end at each wall of a box, which the draft knows to hold the set.
type walls map[wall]boxes.End

// polynomial vanishes at an end.
func (side wall) polynomial(D *draft.Draft, end boxes.End) *flint.Poly {
	return flint.Var(D.N(), side.variable).Minus(new(big.Rat).SetFloat64(end.Value))
}

// with returns the box with a wall moved to an end, unless that would not narrow it.
func (W walls) with(side wall, end boxes.End) (_ walls, narrowed bool) {
	narrowed = true
	if old, present := W[side]; present && end.Value == old.Value {
		narrowed = end.Open && !old.Open
	} else if present {
		narrowed = end.Value > old.Value == (side.inside == draft.Positive)
	}
	if !narrowed || math.IsInf(end.Value, 0) {
		return W, false
	}
	W = maps.Clone(W)
	W[side] = end
	return W, true
}

// evaluate adds the step that f has only some signs on the box.
func (W walls) evaluate(D *draft.Draft, f *flint.Poly, signs certificate.Signs) {
	var bounds []*flint.Poly
	for _, i := range f.Support() {
		for _, side := range []wall{{i, draft.Positive}, {i, draft.Negative}} {
			if end, present := W[side]; present {
				bounds = append(bounds, side.polynomial(D, end))
			}
		}
	}
	D.Range(f, signs, bounds)
}

// cut moves a wall, once the part beyond it is refuted.
func (W walls) cut(D *draft.Draft, side wall, end boxes.End, refute func(*draft.Draft, walls) bool) (_ walls, ok bool) {
	moved, narrowed := W.with(side, end)
	if !narrowed {
		return W, true
	}
	beyond, _ := W.with(wall{side.variable, draft.NonZero &^ side.inside}, boxes.End{Value: end.Value, Open: !end.Open})
	outside := draft.NonZero &^ side.inside
	if end.Open {
		outside |= draft.Zero
	}
	return moved, D.Spend(50) && D.Split(side.polynomial(D, end), outside, func(part *draft.Draft) bool { return refute(part, beyond) })
}

// narrow turns cuts into splits, and returns the box that is left.
func narrow(D *draft.Draft, list []boxes.Cut, W walls) (_ walls, ok bool) {
	for _, c := range list {
		fails := func(part *draft.Draft, W walls) bool { W.evaluate(part, c.Reason.G, 0); return true }
		if W, ok = W.cut(D, wall{c.Variable, draft.Positive}, c.To.Low, fails); ok {
			W, ok = W.cut(D, wall{c.Variable, draft.Negative}, c.To.High, fails)
		}
		if !ok || c.To.Empty() {
			return W, ok && (D.Empty || fails(D, W))
		}
	}
	return W, true
}

// refute turns a tree that has no cases into splits.
func refute(D *draft.Draft, T *boxes.Tree, W walls) bool {
	W, ok := narrow(D, T.Cuts, W)
	switch {
	case !ok || D.Empty:
		return ok
	case T.Fails != nil:
		W.evaluate(D, T.Fails.G, 0)
		return true
	case T.Split == nil:
		return false
	}
	below := func(part *draft.Draft, W walls) bool { return refute(part, T.Split.Below, W) }
	W, ok = W.cut(D, wall{T.Split.Variable, draft.Positive}, boxes.End{Value: T.Split.At, Open: true}, below)
	return ok && refute(D, T.Split.Above, W)
}
