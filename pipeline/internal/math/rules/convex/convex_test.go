package convex_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/convex"
	"realdim/pipeline/internal/math/search/rule"
	. "realdim/pipeline/internal/math/search/rule/ruletest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func TestPolyhedron(t *testing.T) {
	Alone(t, convex.Polyhedron,
		T("a triangle", 2, "x >= 0, y > 0, x + y <= 1", 2, 2),
		T("a flat one", 3, "x >= y, y >= z, z >= x, x >= 0", 1, 1),
		T("with a strict side", 3, "x >= y, y > z, z >= x", -1, -1),
		T("an empty one", 2, "x >= 1, y >= 1, x + y <= 1", -1, -1),
		T("with equations", 3, "x + y + z = 0, x >= 0, y >= 0, z >= 0", 0, 0),
		T("less some lines", 2, "x >= 0, x != y, x != 1, y != 0, y != 1", 2, 2),
		T("less its own hull", 3, "x >= y, y >= z, z >= x, x + y != 2*z", -1, -1),
		T("not with a curved condition", 2, "x >= 0, y >= x^2", -1, 2))
}

func TestLinearConditions(t *testing.T) {
	Alone(t, convex.Polyhedron,
		T("a point that suits the others", 2, "x >= 1, y >= 1, x*y > 0", 2, 2),
		T("beside a curved condition", 3, "x >= y, y >= z, z >= x, x*y = 2", 0, 0),
		T("not where a curved condition fails at the point", 2, "x >= 0, y >= 0, x*y < 0", -1, 2),
		T("not on a curved equation", 2, "x >= 0, y = x^2", -1, 2),
		T("not on the edge of a curved condition", 2, "x >= -1, x <= 1, y^2 <= 0", -1, 2))
	AtOrigin(t, convex.Polyhedron, T("not for a germ away from the polyhedron", 2, "x >= 1", -1, 2))
}

func TestDirection(t *testing.T) {
	AtOrigin(t, convex.Direction,
		T("a corner on a surface", 3, "z = x^2 + y^2, x + z^2 >= 0, y > x^2, x < 1", 2, 2),
		T("off a curve", 2, "y != x^2, x >= y^3", 2, 2),
		T("not between tangent curves", 2, "y >= x^2, y <= -x^2", -1, 2),
		T("not when the gradient is normal to the surface", 3, "z = x^2 + y^2, z <= 0", -1, 3),
		T("not when that of an inequation is", 2, "y = x^2, y != x^2", -1, 2),
		T("not at a singular point", 3, "x^2 + y^2 = 0, z >= 0", -1, 3),
		T("not where a condition fails", 2, "x >= 0, y >= 1", -1, 2),
		T("not off the equations", 2, "x >= 0, y = 1", -1, 2))
}

func TestCombination(t *testing.T) {
	Alone(t, convex.Combination,
		T("a stretched linkage", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+(w-8)^2-9", 0, 0),
		T("long bars", 4, "x^2+y^2-237^2,(x-z)^2+(y-w)^2-511^2,(z-1001)^2+w^2-253^2", 0, 0),
		T("one that cannot be assembled", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-36,(z-14)^2+w^2-25", -1, -1),
		T("not for a folded one, which moves", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+w^2-9", -1, 4),
		T("tangent discs", 2, "x^2 + y^2 <= 4, (x-3)^2 + (y-4)^2 <= 9", 0, 0),
		T("one of them open", 2, "x^2 + y^2 < 4, (x-3)^2 + (y-4)^2 <= 9", -1, -1),
		T("not for discs that barely meet", 2, "x^2 + y^2 <= 4 + 1/10^30, (x-3)^2 + (y-4)^2 <= 9", -1, 2),
		T("monomials as unknowns", 2, "x^5*y >= 1 + y^4, x^5*y + x^2 <= 1", -1, -1),
		T("products of inequalities", 4, "x >= 0, y >= 0, z >= 0, w >= 0, x*y + z*w = 0", 2, 2),
		T("Cauchy and Schwarz", 6, "(x*w + y*u + z*v)^2 >= (x^2 + y^2 + z^2)*(w^2 + u^2 + v^2)", 4, 4),
		T("a hidden sum of squares", 4, "(x*y + z*w - 3)^2 + 2*(x*z - 1)^2", 2, 2),
		T("a symmetric matrix with cube 0", 3, "x^3 + 2*x*y^2 + y^2*z, x^2*y + x*y*z + y^3 + y*z^2, x*y^2 + 2*y^2*z + z^3", 0, 0),
		T("not from an inequation", 2, "x^2 + y^2 <= 1, x^2 + y^2 != 2", -1, 2))
}

func TestHiddenSquares(t *testing.T) {
	Alone(t, convex.Combination,
		T("two squares", 6, "(x*y + z*w - 3)^2 + (u*v - 1)^2", 4, 4),
		T("not for a difference", 6, "(x*y + z*w - 3)^2 - (u*v - 1)^2", -1, 6),
		T("not just below 0", 6, "(x*y + z*w - 3)^2 + (u*v - 1)^2 - 1/10^30", -1, 6))
}

func TestDenseCombination(t *testing.T) {
	const correlations = "x^2 <= 1, y^2 <= 1, z^2 <= 1, 1 + 2*x*y*z - x^2 - y^2 - z^2 >= 0, "
	Alone(t, At(rule.Thorough, convex.Combination),
		T("three unit vectors with sum 0", 3, correlations+"x + y + z <= -3/2", 0, 0),
		T("in some of the variables", 5, correlations+"x + y + z <= -3/2, w^2 + u^2 + x*y*z <= 1", 2, 2),
		T("not for a solid", 3, correlations+"x + y + z <= -1", -1, 3))
}

func TestIntervals(t *testing.T) {
	Alone(t, convex.Intervals,
		T("a large product in a ball", 4, "x^2 + y^2 + z^2 + w^2 < 1, x*y*z*w > 1", -1, -1),
		T("a corner", 2, "x^2 <= 1, y^2 <= 1, x + y >= 2", 0, 0),
		T("the sign of a factor", 2, "x^3 >= 1 + y^2, x*y >= 0", 2, 2),
		T("not for a disc", 2, "x^2 + y^2 <= 1", -1, 2))
	choice := semialgebraic.Choice{Set(t, 2, "x + y > 2").Clause, Set(t, 2, "x = y").Clause}
	Check(t, T("an alternative goes", 2, "", 1, 1), Set(t, 2, "x^2 + y^2 <= 1").And(semialgebraic.Clause{Choices: []semialgebraic.Choice{choice}}), convex.Intervals)
}

func TestBisection(t *testing.T) {
	Alone(t, At(rule.Thorough, convex.Intervals),
		T("a hyperbola misses a disc", 2, "x^2 + y^2 <= 1, x*y >= 0.51", -1, -1),
		T("not when they touch", 2, "x^2 + y^2 <= 1, x*y >= 0.5", -1, 2))
}

func TestMeans(t *testing.T) {
	const signs = "x >= 0, y >= 0, z >= 0, "
	Alone(t, convex.Means,
		T("equal means", 3, signs+"x + y + z <= 3, x*y*z >= 1", 0, 0),
		T("a strict inequality", 3, signs+"x + y + z < 3, x*y*z >= 1", -1, -1),
		T("weights", 3, signs+"x + 2*y + 3*z <= 12, x^2*y*z^3 >= 128", 0, 0),
		T("just too much", 3, signs+"x + 2*y + 3*z <= 12, x^2*y*z^3 >= 128 + 1/10^30", -1, -1),
		T("not for just enough", 3, signs+"x + 2*y + 3*z <= 12, x^2*y*z^3 >= 128 - 1/10^30", -1, 3),
		T("squares need no signs", 3, "x^2 + y^2 + z^2 <= 3, x*y*z >= 1", 0, 0),
		T("among other conditions", 3, signs+"x + y + z <= 3, x*y*z >= 1, x + 2*y*z <= 7, x*y <= 5", 0, 0),
		T("the box of least surface", 3, signs+"x*y + y*z + x*z + x + y + z <= 18, x*y*z >= 8", 0, 0),
		T("not without the signs", 3, "x + y + z <= 3, x*y*z >= 1", -1, 3),
		T("not where the large terms may vanish", 2, "x >= 0, y >= 0, x >= 2*y, y >= 2*x^2, x*y >= x^2", -1, 2),
		T("not for an equation that is there", 2, "x > 0, y > 0, x*y = 1", -1, 2))
}
