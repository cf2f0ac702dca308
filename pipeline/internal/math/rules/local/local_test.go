package local_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/local"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestOrigin(t *testing.T) {
	ruletest.AtOrigin(t, local.Origin,
		T("it is on the set", 2, "x*y=0,x>=0", 0, 2),
		T("not if a strict inequality fails there", 2, "x*y=0,x>0", -1, 2))
}

func TestRank(t *testing.T) {
	ruletest.AtOrigin(t, local.Rank,
		T("a manifold", 3, "z-x^2,y-x^3", 1, 1),
		T("not a manifold", 3, "z-x^2-y^2,z", -1, 2),
		T("only a bound with an inequality", 2, "y=x^2,y<=0", -1, 1),
		T("a point that is left out", 2, "x,y,x+y>0", -1, -1))
}

func TestCone(t *testing.T) {
	ruletest.AtOrigin(t, local.Cone,
		T("a cone", 3, "x^2+y^2-z^2", 2, 2),
		T("not a curve with an isolated point", 2, "y^2+x^2-x^3", -1, 2),
		T("an open cone", 2, "x*y>0", 2, 2))
}

func TestTangentCone(t *testing.T) {
	ruletest.AtOrigin(t, local.TangentCone,
		T("a node", 2, "y^2-x^2-x^3", 1, 2),
		T("an isolated point", 2, "y^2+x^2-x^3", -1, 0),
		T("not for a horn, whose cone is a line", 3, "x^2+y^2-z^3", -1, 3),
		T("not for a double tangent", 2, "y^2+x^4", -1, 2),
		T("no lower bound with an inequality", 2, "y^2-x^2-x^3,x^2<=0", -1, 2))
}

func TestComplexGerm(t *testing.T) {
	ruletest.AtOrigin(t, local.ComplexGerm,
		T("a smooth overdetermined curve", 3, "y-x^2,z-x*y,x*z-y^2", 1, 1),
		T("a curve that is elsewhere", 2, "(x-1)*(y-x^2),(x-1)*(y+x^2)", -1, 0),
		T("not at a singular point", 2, "x^2+y^2", -1, 1))
}

func TestSmallSphere(t *testing.T) {
	ruletest.AtOrigin(t, local.SmallSphere,
		T("a horn", 3, "x^2+y^2-z^3", 2, 2),
		T("not a curve that passes very near", 2, "y^2+x^2-10^12*x^3", -1, 0))
}
