package bounds

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/bounds/rules/algebraic"
	"realdim/pipeline/internal/math/bounds/rules/conditions"
	"realdim/pipeline/internal/math/bounds/rules/convex"
	"realdim/pipeline/internal/math/bounds/rules/coordinates"
	"realdim/pipeline/internal/math/bounds/rules/cylindrical"
	"realdim/pipeline/internal/math/bounds/rules/local"
	"realdim/pipeline/internal/math/bounds/rules/points"
	"realdim/pipeline/internal/math/bounds/rules/rewrite"
	"realdim/pipeline/internal/math/bounds/rules/sparse"
)

// Rules lists the rules in the order of their turns, which is by cost. A test compares docs/internals/rules.md with it.
var Rules = byCost(slices.Concat(
	[]*rule.Rule{
		rewrite.Normalize, conditions.SignsOfFactors, rewrite.Trivial, local.Origin, local.Rank,
		rewrite.FreeVariables, rewrite.LinearEquations, rewrite.LinearVariable, rewrite.Blocks, rewrite.Quotient,
		rewrite.EssentialVariables, rewrite.SparseCoordinates, local.Cone,
		algebraic.Hypersurface, coordinates.HiddenAxes, algebraic.KeptSigns,
	},
	points.Before, sparse.Before, convex.Before, cylindrical.Before,
	[]*rule.Rule{local.TangentCone, algebraic.ComplexDimension, local.ComplexGerm},
	points.After, sparse.After, convex.After, cylindrical.After,
	[]*rule.Rule{
		algebraic.Factors, conditions.Choices,
		conditions.Saturation, algebraic.AllKeptSigns, algebraic.Basis, rewrite.Graph, algebraic.Components, conditions.Faces, conditions.Slack,
		algebraic.Projection, algebraic.NearestPoint, local.SmallSphere,
		algebraic.Fibers,
	},
))

func byCost(rules []*rule.Rule) []*rule.Rule {
	slices.SortStableFunc(rules, func(a, b *rule.Rule) int { return cmp.Compare(a.Cost, b.Cost) })
	return rules
}
