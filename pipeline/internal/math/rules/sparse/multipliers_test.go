package sparse_test

import (
	"testing"

	"realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMultipliers(t *testing.T) {
	const circles = "x^2+y^2 = 1, z^2+w^2 = 1, u^2+v^2 = 1, "
	ruletest.Alone(t, sparse.Multipliers,
		ruletest.T("a closed chain", 6, circles+"x+z+u = 1, y+w+v = 1/2", -1, 1),
		ruletest.T("two bars that fold onto each other turn together", 4, "x^2+y^2 = 1, z^2+w^2 = 1, x+z = 0, y+w = 0", -1, 1),
		ruletest.T("a combination is constant on two circles", 6, circles+"x+z+u = 1, x+z+2*u = 2", -1, 2),
		ruletest.T("a combination is constant modulo a circle", 6, circles+"x^4-y^4-2*x^2+z^2+w^2+u = 1", -1, 2),
		ruletest.T("a free variable keeps the multiplier 0", 5, "x^2+y^2 = 1, z^2+w^2 = 1, x+z^3 = u", -1, 2),
		ruletest.T("two spheres", 6, "x^2+y^2+z^2 = 1, w^2+u^2+v^2 = 4, x+w = 1", -1, 3),
		ruletest.T("a product of two circles' variables is not separate", 6, circles+"x*z+u = 1", -1, 6),
		ruletest.T("a quadric may have a curve of critical points on a sphere", 5, "x^2+y^2+z^2 = 1, w^2+u^2 = 1, z^2+w = -1", -1, 5),
	)
}

func TestLimbs(t *testing.T) {
	const circles = "x^2+y^2 = 1, z^2+w^2 = 1, "
	ruletest.Alone(t, sparse.Limbs,
		ruletest.T("two cranks hold a point on a line", 6, circles+"(u-x)^2+(v-y)^2 = 4, (u-3-z)^2+(v-w)^2 = 4, u = v^3", -1, 1),
		ruletest.T("both cranks turn freely at one point", 6, circles+"u*x+v*y = 0, u*z+2*v*w = 0, u = v^3", -1, 6),
		ruletest.T("the image is too large", 6, circles+"x = u, z = v, x^2+u*y^2 = u^2+u-u^3", -1, 6),
		ruletest.T("an equation joins the circles", 6, circles+"x+z = u, y+w = v, u = v^3", -1, 6),
	)
}
