package proof

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/rules/algebraic"
	"realdim/pipeline/internal/math/rules/convex"
	"realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// alternatives proves that dim T ≤ d by cases. The checker has these choices, and those before next are done.
// A part needs no more cases if it is small enough without its choices.
func (s *scope) alternatives(T *search.Tree, choices []semialgebraic.Choice, next, d int) {
	S := T.Set.Where(plain(T.Set.Clause))
	if next == len(choices) {
		s.follow(T, d)
		return
	}
	if done, _ := s.within(budget.CertifyFirstTry/4, func(t *scope) bool { return t.direct(S, d) }); done {
		return
	}
	if s.late() {
		s.orAssert(S, d, "choices")
		return
	}
	step := &certificate.Cases{Choice: next}
	for _, alternative := range choices[next] {
		part, P := s.inner(), &search.Tree{Set: S.And(plain(alternative)), Upper: S.N()}
		part.assume(alternative)
		part.alternatives(P, slices.Concat(choices, alternative.Choices), next+1, d)
		step.Each = append(step.Each, certificate.Case{Proof: part.steps})
	}
	s.add(certificate.Step{Cases: step})
}

// follow proves that dim T ≤ d along the tree.
func (s *scope) follow(T *search.Tree, d int) bool {
	S := T.Set
	if s.empty || d >= S.N() || s.byLeading(S.Where(s.describe(S.Equations)), d) {
		return true
	}
	i := slices.IndexFunc(T.Branches, func(b search.Branch) bool { return b.Upper <= d })
	if i < 0 {
		return s.orAssert(S, d, "the search")
	}
	b := T.Branches[i]
	richer := s.evidence(S, b.Step)
	if _, kept := b.Step.Evidence.(algebraic.KeptSign); kept && len(richer.Equations) > len(S.Equations) {
		// The squares may be fewer and simpler than the gradient that the tree goes on with.
		squares := without(richer.Equations, S.Equations...)
		if done, _ := s.within(budget.CertifyFirstTry, func(t *scope) bool { return t.basisOf(S.N(), squares).bounds(d) }); done {
			return true
		}
	}
	φ, isMap := b.Step.Evidence.(flint.Map)
	switch {
	case s.empty:
		return true
	case b.Rule == sparse.Peel && s.try(func(t *scope) bool { return t.byPeeling(S, d) }):
		return true
	case b.Rule == sparse.Independence && s.try(func(t *scope) bool { return t.byRank(S, d) }):
		return true
	case b.Step.Claim == rule.Product:
		return s.product(S, b, d)
	case b.Step.Claim != rule.Union || b.Earlier != nil || b.Step.Dimension >= 0:
	case isMap && b.Step.Pieces[0].Free > 0:
		return s.tower(S, [][]int{S.Support()}, b.Pieces, []int{max(d-b.Step.Pieces[0].Free, -1)})
	case isMap:
		if cover := s.coverBy(S, φ); cover != nil {
			return s.through(cover, S, φ, b.Pieces[0], d)
		}
	case !slices.ContainsFunc(b.Step.Pieces, func(p rule.Piece) bool { return p.Lift != nil }) && b.Rule != algebraic.Components:
		return s.union(richer, b.Pieces, d, b.Rule.Name)
	}
	if len(richer.Equations) > len(S.Equations) {
		defer func(before bool) { s.searched = before }(s.searched)
		s.searched = false
	}
	return s.orAssert(richer, d, b.Rule.Name)
}

// evidence returns S with the equations that the evidence of a step gives, first.
func (s *scope) evidence(S semialgebraic.Set, step *rule.Step) semialgebraic.Set {
	var F []*flint.Poly
	switch e := step.Evidence.(type) {
	case *combination.Consequence:
		F = s.combination(S.Clause, e.Identity)
	case convex.Hull:
		F = s.combination(S.Clause, e.Identity)
	case algebraic.KeptSign:
		F = s.keptSign(S, e.F, e.Squares)
	case algebraic.Factored:
		if s.knows(e.F, zero) || s.basisOf(S.N(), S.Equations).show([]*flint.Poly{e.F}) == nil || s.knows(e.F, zero) {
			F = []*flint.Poly{e.F}
		}
	}
	return S.WithEquations(slices.Concat(F, S.Equations))
}

// An atom is a condition of a piece.
type atom struct {
	g     *flint.Poly
	signs certificate.Signs
}

// missing returns the conditions of a set that are not known, and whether none is known to fail.
func (s *scope) missing(T semialgebraic.Set) (atoms []atom, possible bool) {
	for g, relation := range plain(T.Clause).Atoms() {
		known, allowed := s.signs(g), certificate.Allowed(relation)
		if known&allowed == 0 {
			return nil, false
		} else if !known.Within(allowed) {
			atoms = append(atoms, atom{g, allowed})
		}
	}
	return atoms, true
}

// union proves that dim S ≤ d, when the pieces are said to cover S. It splits on their conditions until one piece
// holds, or none can.
func (s *scope) union(S semialgebraic.Set, pieces []*search.Tree, d int, reason string) bool {
	for propagated := false; !s.empty; {
		var best *search.Tree
		var atoms []atom
		left := 0
		for _, P := range pieces {
			if missing, possible := s.missing(P.Set); possible {
				if left++; best == nil || len(missing) < len(atoms) {
					best, atoms = P, missing
				}
			}
		}
		switch {
		case best == nil:
			return s.orAssert(S, d, reason)
		case len(atoms) == 0:
			return s.follow(best, d)
		case left == 1 && !propagated:
			S, propagated = s.derive(S, atoms), true
		case left == 1:
			a := atoms[0]
			failing := S.And(having(a.g, anySign&^a.signs))
			if !s.split(a.g, anySign&^a.signs, func(part *scope) bool { part.searched = false; return part.orAssert(failing, d, reason) }) {
				return false
			}
			S, propagated = S.And(having(a.g, a.signs)), s.late()
		default:
			a := atoms[0]
			if !s.split(a.g, a.signs, func(part *scope) bool {
				if len(atoms) == 1 {
					return part.follow(best, d)
				}
				return part.union(S.And(having(a.g, a.signs)), pieces, d, reason)
			}) {
				return false
			}
			S = S.And(having(a.g, anySign&^a.signs))
		}
	}
	return true
}

// derive shows those conditions that follow from S by the signs of factors, or lie in the ideal.
func (s *scope) derive(S semialgebraic.Set, atoms []atom) semialgebraic.Set {
	var all, equations []*flint.Poly
	for _, a := range atoms {
		if all = append(all, a.g); a.signs == zero {
			equations = append(equations, a.g)
		}
	}
	S = s.propagate(S, all...)
	if equations = slices.DeleteFunc(equations, func(f *flint.Poly) bool { return s.knows(f, zero) }); len(equations) == 0 {
		return S
	}
	s.within(16*budget.CertifyFirstTry, func(t *scope) bool {
		// Equations of a higher degree are seldom needed, and may be long.
		degree := S.Zeros(equations...).Degree()
		B := t.basisOf(S.N(), slices.DeleteFunc(slices.Clone(S.Equations), func(f *flint.Poly) bool { return f.Degree() > degree }))
		if equations = B.unreduced(equations); len(equations) > 0 {
			B.absorb(S.Equations)
			B.show(equations)
		}
		return true
	})
	return S
}
