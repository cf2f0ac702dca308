package proof

import (
	"maps"
	"math"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/numerics/boxes"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// byBoxes shows that S is empty by interval arithmetic.
func (s *scope) byBoxes(S semialgebraic.Set, d int) bool {
	if d >= 0 && len(S.Inequalities) == 0 {
		return false
	}
	E, err := boxes.Enclose(s.ctx, S.N(), S.Clause)
	if err != nil {
		return false
	}
	T := E.Tree
	if E.Box != nil {
		if S.N() > budget.MostBisected {
			return false
		}
		if T, _ = E.Refute(s.ctx); T == nil {
			return false
		}
	}
	return s.refute(S.N(), T, walls{})
}

// A wall is one side of a box: a variable, and the sign of the variable less its bound.
type wall struct {
	variable int
	inside   certificate.Signs
}

// walls has the end at each wall, and the polynomial that vanishes there.
type walls map[wall]struct {
	end boxes.End
	f   *flint.Poly
}

// with returns the box with one wall moved, and the signs that its polynomial has inside.
func (W walls) with(n int, side wall, end boxes.End) (_ walls, f *flint.Poly, inside certificate.Signs) {
	W, f, inside = maps.Clone(W), flint.Var(n, side.variable).Minus(new(big.Rat).SetFloat64(end.Value)), side.inside
	if !end.Open {
		inside |= zero
	}
	place := W[side]
	place.end, place.f = end, f
	W[side] = place
	return W, f, inside
}

// beyond is the box on the other side of a wall that is about to move to an end.
func (W walls) beyond(n int, side wall, end boxes.End) walls {
	if other := (wall{side.variable, nonzero &^ side.inside}); W.narrows(other, boxes.End{Value: end.Value, Open: !end.Open}) {
		W, _, _ = W.with(n, other, boxes.End{Value: end.Value, Open: !end.Open})
	}
	return W
}

func (W walls) narrows(side wall, end boxes.End) bool {
	old, present := W[side]
	if math.IsInf(end.Value, 0) || !present {
		return !math.IsInf(end.Value, 0)
	} else if end.Value == old.end.Value {
		return end.Open && !old.end.Open
	}
	return end.Value > old.end.Value == (side.inside == positive)
}

// fails adds the step that a condition fails on the box.
func (s *scope) fails(g *flint.Poly, W walls) bool {
	step := &certificate.Range{Polynomial: s.ref(g)}
	for _, i := range g.Support() {
		for _, inside := range []certificate.Signs{positive, negative} {
			if side, present := W[wall{i, inside}]; present {
				step.Bounds = append(step.Bounds, s.ref(side.f))
			}
		}
	}
	s.add(certificate.Step{Range: step})
	s.empty = true
	return true
}

// refute turns a tree of boxes into splits.
func (s *scope) refute(n int, T *boxes.Tree, W walls) bool {
	cut := func(side wall, end boxes.End, outside func(*scope, walls) bool) bool {
		if !W.narrows(side, end) {
			return true
		}
		beyond := W.beyond(n, side, end)
		moved, f, inside := W.with(n, side, end)
		W = moved
		return s.split(f, anySign&^inside, func(part *scope) bool { return outside(part, beyond) })
	}
	for _, c := range T.Cuts {
		reason := func(part *scope, W walls) bool { return part.fails(c.Reason.G, W) }
		cut(wall{c.Variable, positive}, c.To.Low, reason)
		if cut(wall{c.Variable, negative}, c.To.High, reason); c.To.Empty() {
			return s.empty || s.fails(c.Reason.G, W)
		}
	}
	switch {
	case s.empty:
		return true
	case T.Fails != nil:
		return s.fails(T.Fails.G, W)
	case T.Split == nil || s.late():
		return false
	}
	below := func(part *scope, W walls) bool { return part.refute(n, T.Split.Below, W) }
	return cut(wall{T.Split.Variable, positive}, boxes.End{Value: T.Split.At, Open: true}, below) && s.refute(n, T.Split.Above, W)
}
