package search

import (
	"math"

	"realdim/pipeline/internal/math/rules/algebraic"
	"realdim/pipeline/internal/math/rules/cases"
	"realdim/pipeline/internal/math/rules/conditions"
	"realdim/pipeline/internal/math/rules/convex"
	"realdim/pipeline/internal/math/rules/coordinates"
	"realdim/pipeline/internal/math/rules/cylindrical"
	"realdim/pipeline/internal/math/rules/local"
	"realdim/pipeline/internal/math/rules/piecewise"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/rules/rewrite"
	"realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// The costs. See budget.Cost.
const (
	rewriting, decisive, quick   = budget.Rewriting, budget.Decisive, budget.Quick
	moderate, costly, lastResort = budget.Moderate, budget.Costly, budget.LastResort
)

// Strategy lists the tactics in the order of their turns, which is by cost. A test compares docs/internals/rules.md with
// their rules.
var Strategy = []Tactic{
	try(rewrite.Normalize, rewriting).once(),
	try(conditions.SignsOfFactors, rewriting),
	try(rewrite.Trivial, rewriting),
	try(local.Origin, rewriting),
	try(local.Rank, rewriting),
	try(rewrite.FreeVariables, rewriting),
	// Solving the linear equations would hide the circles.
	try(sparse.Multipliers, rewriting, sparse.HasManySpheres),
	try(piecewise.Explicit, rewriting),
	// Substitutions turn positive variables into a thin region, where floats no longer find the point.
	try(points.RegularPoint, rewriting, mayBeInOrthant).with(rule.Light).notBelow(rewrite.Graph),
	try(rewrite.Graph, rewriting, not(hasManyCases)), // it would pass truth values on one at a time
	try(rewrite.Blocks, rewriting),
	try(coordinates.Change, rewriting, variables(2, budget.DenseVariables)),
	try(local.Cone, rewriting),
	try(convex.Polyhedron, rewriting, isPolyhedron),

	// The squares of a sparse quartic describe it better than its gradient does.
	try(convex.Combination, decisive-1, isSparseQuartic),
	try(piecewise.Definitions, decisive-1, piecewise.HasMany),
	try(sparse.Limbs, decisive-1, sparse.HasLimbs),
	try(conditions.NearConstant, decisive, conditions.HasLongCoefficients),
	try(algebraic.Hypersurface, decisive),
	try(convex.Polyhedron, decisive, not(isPolyhedron)),
	try(convex.Direction, decisive),
	try(cases.Cases, decisive, hasManyCases),
	// A hypersurface that its sign settles at once needs no better coordinates.
	try(coordinates.Change, decisive+1, mayBeDisguised).with(rule.Thorough),

	// Bounds that need no Gröbner basis of the whole system.
	try(algebraic.KeptSigns, quick, rule.IsSystem),
	try(points.RegularPoint, quick),
	try(sparse.LeadingMonomials, quick),
	try(sparse.Peel, quick, rule.IsSystem, isLarge),
	try(sparse.Rank, quick, mayShowRank),
	try(convex.Intervals, quick),
	try(convex.Means, quick),
	try(cylindrical.Cells, quick, hasFewCells),

	// The complex dimension, and what waits for it or costs as much.
	try(local.TangentCone, quick),
	try(algebraic.ComplexDimension, quick),
	try(local.ComplexGerm, quick),
	try(points.Finite, quick),
	try(points.Slice, quick),
	try(points.Slice, quick, hasSeveralEquations, variables(budget.FewVariables+1, math.MaxInt)).with(rule.Light),
	try(sparse.Infinity, quick, hasSeveralEquations, variables(budget.ManyVariables, budget.DenseVariables)),
	try(algebraic.Factors, quick),
	try(convex.Combination, quick, mayHoldSquares),
	try(conditions.Choices, quick, not(hasManyCases)),

	try(points.RationalPoint, moderate),
	try(points.Hull, moderate, hasSeveralEquations, variables(budget.FewVariables+1, budget.DenseVariables)).notAfter(points.Hull),
	try(points.Slice, moderate, hasSeveralEquations, variables(budget.FewVariables+1, budget.DenseVariables)).with(rule.Thorough),
	try(convex.Intervals, moderate, variables(0, budget.MostBisected)).with(rule.Thorough),
	try(convex.Combination, moderate, hasInequalities).with(rule.Thorough),
	try(conditions.Saturation, moderate),
	try(algebraic.KeptSigns, moderate, rule.IsSystem).with(rule.Thorough),
	try(algebraic.Factors, moderate).with(rule.Thorough).notAfter(algebraic.Components),
	try(rewrite.Graph, moderate, rule.IsSystem).with(rule.Thorough),
	try(algebraic.Components, moderate).notAfter(algebraic.Components),
	try(conditions.Faces, moderate),
	// The faces of a set take their turns beside its own slack form, which covers them.
	try(conditions.Slack, moderate).notBelow(conditions.Faces),

	try(points.RegularPoint, costly).with(rule.Thorough),
	try(cylindrical.Cells, costly, not(hasFewCells), mayHaveCells),
	try(local.SmallSphere, costly),
	try(algebraic.Fibers, lastResort),
}
