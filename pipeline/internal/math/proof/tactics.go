package proof

import (
	"slices"

	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A tactic tries to prove that dim S ≤ d.
type tactic func(s *scope, S semialgebraic.Set, d int) bool

// direct proves that dim S ≤ d with no plan. The tactics take turns on a growing clock.
func (s *scope) direct(S semialgebraic.Set, d int) bool {
	if s.empty || d >= S.N() {
		return true
	}
	if S = S.Where(s.describe(plain(S.Clause).Polynomials())); s.byLeading(S, d) {
		return true
	}
	if s.late() {
		return false
	}
	if S = s.propagate(S); s.empty {
		return true
	}
	tactics := []tactic{
		(*scope).byBoxes, (*scope).byBasis, (*scope).byPeeling, (*scope).byCylinder, (*scope).bySearch,
		(*scope).byRank, (*scope).byFactors, (*scope).byKeptSign, (*scope).byFaces,
	}
	for limit := budget.CertifyFirstTry; len(tactics) > 0 && !s.late(); limit *= 4 {
		var unfinished []tactic
		for _, t := range tactics {
			if done, late := s.within(limit, func(s *scope) bool { return !s.late() && t(s, S, d) }); done {
				return true
			} else if late {
				unfinished = append(unfinished, t)
			}
		}
		tactics = unfinished
	}
	return false
}

// anew is direct for a set that no search has seen.
func (s *scope) anew(S semialgebraic.Set, d int) bool {
	return s.try(func(t *scope) bool { t.searched = false; return t.direct(S, d) })
}

// verifiable names the rules whose upper bounds can usually be turned into steps.
var verifiable = []string{
	"normalize", "signs_of_factors", "trivial", "free_variables", "linear_equations", "linear_variable", "blocks",
	"essential_variables", "sparse_coordinates", "polyhedron", "linear_conditions", "hidden_squares", "hypersurface",
	"kept_signs", "all_kept_signs", "leading_monomials", "complex_dimension", "intervals", "combination", "bisection",
	"dense_combination", "squares_in_ideal", "factors", "basis", "graph", "peel",
}

func rulesNamed(names []string) []*rule.Rule {
	return slices.DeleteFunc(slices.Clone(search.Rules), func(r *rule.Rule) bool { return !slices.Contains(names, r.Name) })
}

// bySearch looks for another plan, among the verifiable rules.
func (s *scope) bySearch(S semialgebraic.Set, d int) bool {
	if s.searched {
		return false
	}
	s.searched = true
	result, err := search.Between(s.ctx, s.Solver, S, rulesNamed(verifiable), d, S.N(), nil)
	return err == nil && result.Tree.Upper <= d && s.follow(result.Tree, d)
}

// byFaces: a weak inequality is an equation or is strict.
func (s *scope) byFaces(S semialgebraic.Set, d int) bool {
	i := slices.IndexFunc(S.Inequalities, func(c semialgebraic.Inequality) bool { return !c.Strict() })
	return i >= 0 && s.split(S.Inequalities[i].G, zero, func(face *scope) bool { return face.anew(S, d) }) && s.anew(S, d)
}

// orAssert is direct, or else an assertion if the scope allows one.
func (s *scope) orAssert(S semialgebraic.Set, d int, reason string) bool {
	if s.try(func(t *scope) bool { return t.direct(S, d) }) {
		return true
	}
	if s.lenient {
		// An equation gives the bound n − 1, which is better than none.
		s.byLeading(S.Where(s.describe(S.Equations[:min(len(S.Equations), 1)])), S.N()-1)
		s.add(certificate.Step{Assert: &certificate.Assertion{Dimension: d, Reason: reason}})
	}
	return s.lenient
}
