package search

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/math/rules/algebraic"
	"realdim/pipeline/internal/math/rules/conditions"
	"realdim/pipeline/internal/math/rules/convex"
	"realdim/pipeline/internal/math/rules/coordinates"
	"realdim/pipeline/internal/math/rules/cylindrical"
	"realdim/pipeline/internal/math/rules/local"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/rules/rewrite"
	"realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/search/rule"
)

// Rules lists the rules in the order of their turns, which is by cost. A test compares docs/internals/rules.md with it.
var Rules = byCost([]*rule.Rule{
	// Simpler descriptions.
	rewrite.Normalize, conditions.SignsOfFactors, rewrite.Trivial, local.Origin, local.Rank,
	rewrite.FreeVariables, rewrite.LinearEquations, rewrite.LinearVariable, rewrite.Blocks, rewrite.Quotient,
	rewrite.EssentialVariables, rewrite.SparseCoordinates, local.Cone,
	algebraic.Hypersurface, coordinates.HiddenAxes, algebraic.KeptSigns,

	// Bounds that need no Gröbner basis of the whole system.
	points.RegularPoint, points.BoxRank,
	sparse.LeadingMonomials, sparse.Peel, sparse.Pivots, sparse.Independence,
	convex.Polyhedron, convex.HiddenSquares, convex.LinearConditions, convex.Direction, convex.Intervals, convex.Means,
	cylindrical.Cells,

	// The complex dimension, and what waits for it or costs more.
	local.TangentCone, algebraic.ComplexDimension, local.ComplexGerm,
	points.Finite, points.Slice, points.RationalPoint, points.LinearChain, points.Hull, points.EasySlice, points.LongSearch,
	sparse.Infinity, algebraic.Factors,
	convex.Combination, convex.Bisection, convex.DenseCombination, convex.SquaresInIdeal,
	cylindrical.LateCells,

	// Splittings, and the complete methods.
	conditions.Choices, conditions.Saturation, algebraic.AllKeptSigns, algebraic.Basis, rewrite.Graph,
	algebraic.Components, conditions.Faces, conditions.Slack,
	algebraic.Projection, algebraic.NearestPoint, local.SmallSphere, algebraic.Fibers,
})

func byCost(rules []*rule.Rule) []*rule.Rule {
	slices.SortStableFunc(rules, func(a, b *rule.Rule) int { return cmp.Compare(a.Cost, b.Cost) })
	return rules
}
