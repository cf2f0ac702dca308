package convex_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/bounds/rule/ruletest"
	"realdim/pipeline/internal/math/bounds/rules/convex"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestStress(t *testing.T) {
	ruletest.Alone(t, convex.Stress,
		T("a stretched linkage", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+(w-8)^2-9", 0, 0),
		T("long bars", 4, "x^2+y^2-237^2,(x-z)^2+(y-w)^2-511^2,(z-1001)^2+w^2-253^2", 0, 0),
		T("one that cannot be assembled", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-36,(z-14)^2+w^2-25", -1, -1),
		T("not for a folded one, which moves", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+w^2-9", -1, 4))
}
