package search

import (
	"math"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// These tell the sets on which a rule pays.

type set = semialgebraic.Set

func not(holds func(set) bool) func(set) bool { return func(S set) bool { return !holds(S) } }

func variables(fewest, most int) func(set) bool {
	return func(S set) bool { return fewest <= S.N() && S.N() <= most }
}

func hasSeveralEquations(S set) bool { return len(S.Equations) > 1 }

func hasInequalities(S set) bool { return len(S.Inequalities) > 0 }

// mayShowRank holds for a set that may lie in a box, and for a large system.
func mayShowRank(S set) bool {
	return len(S.Inequalities) >= 2*S.N() || hasSeveralEquations(S) && isLarge(S)
}

// mayBeInOrthant holds for many equations, not all linear, with about a sign condition for each variable.
func mayBeInOrthant(S set) bool {
	return variables(budget.ManyVariables, budget.DenseVariables)(S) && len(S.Choices) == 0 && S.Degree() > 1 &&
		2*len(S.Equations) > S.N() && 2*len(S.Inequalities) > S.N() && len(S.Inequalities) < 2*S.N()
}

// isLarge guesses that a Gröbner basis could take long.
func isLarge(S set) bool { return S.N() >= budget.SparseVariables || S.Degree() > budget.GraphDegree }

// isPolyhedron holds where no rule does better than linear programming.
func isPolyhedron(S set) bool { return len(S.Choices) == 0 && !S.Germ && S.Degree() <= 1 }

// isSparseQuartic holds for the zeros of a quartic with under a quarter of the n⁴/4! possible terms.
func isSparseQuartic(S set) bool {
	return rule.IsHypersurface(S) && S.Degree() == 4 && float64(S.Equations[0].Len()) < math.Pow(float64(S.N()), 4)/(4*24)
}

func mayHoldSquares(S set) bool {
	return !rule.IsHypersurface(S) || S.Degree() >= 4 && S.Degree()%2 == 0 && !isSparseQuartic(S)
}

// mayBeDisguised holds for a hypersurface whose equation is small enough in general coordinates, where it is dense.
func mayBeDisguised(S set) bool {
	return rule.IsHypersurface(S) && S.Degree() >= 4 && S.N() > 1 && S.N() <= budget.AxesVariables &&
		flint.Multinomial([]int32{int32(S.N()), int32(S.Degree())}) <= budget.AxesMonomials
}

func hasFewCells(S set) bool { return rule.HasConditions(S) && S.N() <= budget.CellsFew }

// mayHaveCells includes every germ with conditions, for which no other rule is complete.
func mayHaveCells(S set) bool {
	if S.IsAlgebraic() {
		return S.N() <= budget.CellsAlgebraic
	}
	return S.Germ || S.N() <= budget.CellsMost
}

// hasManyCases holds where learning is likely to beat splitting every choice.
func hasManyCases(S set) bool {
	return !S.Germ && S.N() > budget.FewVariables && cubes(S.Clause) > budget.FewCases
}

// cubes is the number of ways to take the alternatives.
func cubes(C semialgebraic.Clause) float64 {
	product := 1.0
	for _, choice := range C.Choices {
		sum := 0.0
		for _, alternative := range choice {
			sum += cubes(alternative)
		}
		product *= sum
	}
	return product
}
