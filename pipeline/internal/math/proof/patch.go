package proof

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// A patch is a guess: the zeros of some equations near a point, where they are regular, which φ takes into a set.
type patch struct {
	x         []*big.Rat
	equations []*flint.Poly
	// others seem to vanish on it too.
	others []*flint.Poly
	φ      flint.Map
}

// A survey looks for patches at the points that a search found.
type survey struct {
	*draft.Draft
	bits int
	// move says to leave those points, at which more may vanish than around them.
	move bool
	// used gets the names of the rules that gave them.
	used map[string]bool
}

func identity(n int) flint.Map {
	return flint.Map{M: n, Images: flint.Vars(n), Denominator: big.NewInt(1)}
}

// patchOf returns a patch of dimension T.Lower in the set of T, or nil.
func (v survey) patchOf(T *search.Tree) *patch {
	for _, b := range T.Branches {
		if b.Lower < T.Lower || v.Ctx.Err() != nil {
			continue
		}
		if P := v.along(T, b); P != nil {
			return P
		}
	}
	return nil
}

func (v survey) along(T *search.Tree, b search.Branch) *patch {
	S := T.Set
	if b.Step.Claim == rule.Product {
		var parts []*patch
		var blocks [][]int
		for k, piece := range b.Pieces {
			if parts, blocks = append(parts, v.patchOf(piece)), append(blocks, b.Step.Pieces[k].Variables); parts[k] == nil {
				return nil
			}
		}
		return joined(S.N(), parts, blocks)
	}
	for k, piece := range b.Pieces {
		φ, free := b.Step.Pieces[k].Chart, b.Step.Pieces[k].Free
		if piece.Lower < 0 || piece.Lower+free < T.Lower || φ == nil && b.Step.Pieces[k].Lift != nil {
			continue
		}
		switch P := v.patchOf(piece); {
		case P == nil:
		case free > 0:
			used := b.Step.Pieces[k].Variables
			unused := draft.Without(draft.UpTo(S.N()), used...)
			return joined(S.N(), []*patch{P, {x: witness.Origin(free), φ: identity(free)}}, [][]int{used, unused})
		case φ != nil:
			P.φ = draft.After(*φ, P.φ)
			return P
		default:
			return P
		}
	}
	if point := pointOf(T, b); point != nil {
		v.used[b.Rule.Name] = true
		return v.at(S, point, T.Lower)
	}
	return nil
}

// pointOf returns the point behind the lower bound of a branch, or nil.
func pointOf(T *search.Tree, b search.Branch) witness.Point {
	best := func(P *search.Tree) witness.Point {
		for _, c := range P.Branches {
			if c.Lower == P.Lower {
				return pointOf(P, c)
			}
		}
		return nil
	}
	var points []witness.Point
	var blocks [][]int
	for k, P := range b.Pieces {
		piece := b.Step.Pieces[k]
		if b.Step.Claim != rule.Product && (P.Lower < 0 || P.Lower+piece.Free < T.Lower) {
			continue
		}
		switch point := best(P); {
		case point == nil:
			return nil
		case b.Step.Claim == rule.Product:
			points, blocks = append(points, point), append(blocks, piece.Variables)
		case piece.Lift != nil:
			return piece.Lift(point)
		default:
			return point
		}
	}
	if points != nil {
		return witness.Product(T.Set.N(), points, blocks)
	}
	return b.Step.Point
}

// joined is the product of patches in blocks of n variables.
func joined(n int, parts []*patch, blocks [][]int) *patch {
	P := &patch{φ: flint.Map{Images: make([]*flint.Poly, n), Denominator: big.NewInt(1)}}
	for _, part := range parts {
		P.φ.M += part.φ.M
		P.φ.Denominator.Mul(P.φ.Denominator, part.φ.Denominator)
	}
	for k, part := range parts {
		before, behind := len(P.x), P.φ.M-len(P.x)-part.φ.M
		P.x = append(P.x, part.x...)
		P.equations = append(P.equations, flint.EmbedAll(part.equations, before, behind)...)
		P.others = append(P.others, flint.EmbedAll(part.others, before, behind)...)
		for j, i := range blocks[k] {
			P.φ.Images[i] = part.φ.Images[j].Embed(before, behind).Scale(new(big.Int).Quo(P.φ.Denominator, part.φ.Denominator))
		}
	}
	return P
}

// at returns a patch of dimension d through a point of S, or nil. Its equations are factors of the conditions that
// vanish there. If their rank is too low, it looks in the radical of their ideal.
func (v survey) at(S semialgebraic.Set, point witness.Point, d int) *patch {
	box, err := point.Box(v.Ctx, v.bits)
	if err != nil {
		return nil
	}
	n, p, simple := S.N(), place{bits: v.bits}, []*big.Rat{}
	for _, side := range box {
		simple = append(simple, flint.Simplest(side.Low, side.High))
		p.x = append(p.x, rounded(side.Low, v.bits))
	}
	if d == 0 && !slices.ContainsFunc(simple, func(x *big.Rat) bool { return x.Denom().BitLen() > v.bits/3 }) && S.Contains(simple) {
		return &patch{φ: flint.Fix(simple)}
	}

	J, sign := newJacobian(p), p.signs()
	var vanishing, others []*flint.Poly
	offer := func(F []*flint.Poly, _ error) {
		var found []*flint.Poly
		for _, f := range F {
			if f.Degree() > 0 && sign(f) == 0 && v.Ctx.Err() == nil {
				for _, g := range v.Factors(f) {
					if sign(g.Base) == 0 {
						found = append(found, g.Base)
					}
				}
			}
		}
		slices.SortStableFunc(found, func(f, g *flint.Poly) int { return f.Degree() - g.Degree() })
		for _, g := range found {
			if vanishing = append(vanishing, g); len(J.rows) < n-d && v.Ctx.Err() == nil {
				J.add(g)
			}
		}
	}
	offer(S.Equations, nil)
	others = vanishing
	ideal := func() solve.Ideal { return solve.Of(n, vanishing...) }
	for _, more := range []func(){
		func() { offer(S.WithEquations(nil).Polynomials(), nil) },
		func() { offer(flatGradients(vanishing, sign), nil) },
		func() { offer(v.Basis(v.Ctx, ideal(), S.Degree())) },
		func() { offer(v.radical(ideal(), d, S.Degree())) },
		func() { offer(borderedMinors(J, vanishing), nil) },
		func() { offer(borderedMinors(J, vanishing), nil) },
	} {
		if len(J.rows) < n-d && v.Ctx.Err() == nil {
			more()
		}
	}
	if len(J.rows) < n-d {
		return nil
	}
	return &patch{p.x, J.equations, others, identity(n)}
}

// flatGradients returns the derivatives of the polynomials whose gradients vanish.
func flatGradients(F []*flint.Poly, sign func(*flint.Poly) int) (G []*flint.Poly) {
	for _, f := range F {
		if gradient := f.Gradient(); !slices.ContainsFunc(gradient, func(g *flint.Poly) bool { return sign(g) != 0 }) {
			G = append(G, gradient...)
		}
	}
	return G
}

// radical returns equations of the reduced components of dimension d, if that is the dimension of I.
func (v survey) radical(I solve.Ideal, d, degree int) (F []*flint.Poly, err error) {
	if e, _, err := v.Measure(v.Ctx, I); err != nil || e != d {
		return nil, err
	}
	if d > 0 {
		return v.TopEquations(v.Ctx, I, d, max(degree, 4), 200)
	}
	for _, x := range flint.Vars(I.N) {
		image, err := v.Image(v.Ctx, I, x)
		if err != nil {
			return nil, err
		}
		F = append(F, image[0].Compose(I.N, []*flint.Poly{x}))
	}
	return F, nil
}

// borderedMinors vanish where the Jacobian of F has no more than the rank that it has at the place.
func borderedMinors(J *jacobian, F []*flint.Poly) (minors []*flint.Poly) {
	const mostRank, mostMinors = 5, 200
	if len(J.rows) > mostRank || len(F)*len(J.x) > mostMinors {
		return nil
	}
	unknowns, free := J.variables()
	for _, j := range free {
		var rows [][]*flint.Poly
		for _, f := range slices.Concat(J.equations, F) {
			var entries []*flint.Poly
			for _, i := range append(slices.Clip(unknowns), j) {
				entries = append(entries, f.Derivative(i))
			}
			rows = append(rows, entries)
		}
		if len(F) > 0 {
			minors = append(minors, flint.Minors(rows[:len(J.rows)], rows[len(J.rows):], 1)...)
		}
	}
	return minors
}
