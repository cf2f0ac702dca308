package cylindrical

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// cylinder is the evidence of a covering. The checker knows no algebraic samples, so it takes only the open cells of a
// whole decomposition, for as few conditions as fail on them all. The walls between those are bounded apart.
type cylinder struct{}

func (cylinder) Write(D *draft.Draft, g rule.Goal) bool {
	const mostConditions = 8
	all := slices.DeleteFunc(draft.Plain(g.S.Clause).Conjuncts(), func(C semialgebraic.Clause) bool { return C.Degree() == 0 })
	slices.SortStableFunc(all, func(C, E semialgebraic.Clause) int {
		return cmp.Or(C.Degree()-E.Degree(), C.Polynomials()[0].Len()-E.Polynomials()[0].Len())
	})
	all = all[:min(len(all), mostConditions)]
	subsets := draft.UpTo(1 << len(all))[1:]
	slices.SortStableFunc(subsets, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	for _, subset := range subsets {
		var C semialgebraic.Clause
		for i, condition := range all {
			if subset>>i&1 == 1 {
				C = C.And(condition)
			}
		}
		K := cells.Refute(D.Ctx, D.Solver, D.N(), C)
		if K == nil {
			continue
		}
		// It is enough that the conditions fail when they are relaxed a little, and that set is open.
		for _, scale := range []uint{4, 10, 24} {
			if len(K.Walls) > 0 && D.Try(func(E *draft.Draft) bool { return RefuteOpen(E, relaxed(E, C, scale)) }) {
				return true
			}
		}
		if D.Try(func(E *draft.Draft) bool { return offWalls(E, g, C, K) }) {
			return true
		}
	}
	return false
}

// RefuteOpen shows that some strict inequalities, which the draft knows, have no solution.
func RefuteOpen(D *draft.Draft, C semialgebraic.Clause) bool {
	K := cells.Refute(D.Ctx, D.Solver, D.N(), C)
	if K != nil {
		D.Cylinder(C.Polynomials(), K.Variables, K.Levels, K.Samples)
	}
	return K != nil
}

// relaxed shows and returns a clause with g > −2^−scale in place of each g ≥ 0.
func relaxed(D *draft.Draft, C semialgebraic.Clause, scale uint) (open semialgebraic.Clause) {
	above := func(g *flint.Poly) {
		weight, one := flint.Constant(D.N(), new(big.Int).Lsh(big.NewInt(1), scale)), flint.Int(D.N(), 1)
		h := g.Mul(weight).Add(one)
		D.Identity(draft.Times(-1, h), draft.Times(1, weight, g), draft.Times(1))
		open = open.And(semialgebraic.Condition(h, system.Positive))
	}
	for g, relation := range C.Atoms() {
		switch relation {
		case system.Zero:
			above(g)
			above(g.Neg())
		case system.NonNegative:
			above(g)
		default:
			open = open.And(semialgebraic.Condition(g, relation))
		}
	}
	return open
}

// offWalls bounds the part in each wall of a decomposition, which then refutes the rest.
func offWalls(D *draft.Draft, g rule.Goal, C semialgebraic.Clause, K *cells.Cylinder) bool {
	if slices.ContainsFunc(K.Walls, func(w *flint.Poly) bool { return D.Knows(w, draft.Zero) }) {
		return false
	}
	for _, w := range K.Walls {
		if !D.Split(w, draft.Zero, func(part *draft.Draft) bool { return g.Search(part, g.S.Adjoin(w)) }) {
			return false
		}
	}
	D.Cylinder(C.Polynomials(), K.Variables, K.Levels, K.Samples)
	return true
}
