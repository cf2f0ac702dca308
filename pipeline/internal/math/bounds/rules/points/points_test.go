package points_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/bounds/rule/ruletest"
	"realdim/pipeline/internal/math/bounds/rules/points"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestRegularPoint(t *testing.T) {
	ruletest.Alone(t, points.RegularPoint,
		T("two spheres cross", 3, "x^2+y^2+z^2-4,(x-1)^2+y^2+z^2-4", 1, 3),
		T("not where they touch", 3, "x^2+y^2+z^2-1,(x-2)^2+y^2+z^2-1", -1, 3),
		T("not for a near miss", 2, "10^30*(x^2+y^2)+1", -1, 2),
		T("not if overdetermined", 2, "x,y,10^30*(x+y)-1", -1, 2),
		T("an open set", 2, "x^2+y^2<1,x>y", 2, 2),
		T("not where an inequality fails", 2, "x^2+y^2=1,x>1", -1, 2))
}

func TestFinite(t *testing.T) {
	ruletest.Alone(t, points.Finite,
		T("a real point", 2, "x^2-2,y^2-x", 0, 0),
		T("a real value is no real point", 2, "x^2+1,y-1", -1, -1),
		T("a tight inequality", 2, "x^2-2,y^2-2,x*y>=2", 0, 0),
		T("a strict one", 2, "x^2-2,y^2-2,x*y>2", -1, -1),
		T("not on a curve", 3, "x^2+y^2+1,z", -1, 3))
}

func TestSlice(t *testing.T) {
	ruletest.Alone(t, points.Slice,
		T("an overdetermined curve", 3, "y-x^2,z-x*y,x*z-y^2", 1, 3),
		T("not at a point that a short value would hit", 3, "x^2+y^2,z", -1, 3),
		T("not on a line inside an imaginary surface", 4, "x^2+y^2*(z^2+1),w", -1, 4))
}
