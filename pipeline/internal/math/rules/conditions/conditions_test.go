package conditions_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/conditions"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestSignsOfFactors(t *testing.T) {
	ruletest.Alone(t, conditions.SignsOfFactors,
		T("both signs make an equation", 2, "x^2+y^2>=1,x^2+y^2<=1", 1, 1),
		T("weak against strict", 2, "x*y>=1,x*y<1", -1, -1),
		T("a shared factor", 2, "x>0,x*(y-1)>0,y<=1", -1, -1),
		T("a square may vanish", 2, "x^2*(y^2+1)<=0", 1, 1),
		T("an even power is not dropped", 2, "x^2*y>=0,y<0", 1, 1),
		T("terms of one sign", 4, "x*y+z*w=0,x>=0,y>0,z>0,w>=0", 2, 2),
		T("not terms of both signs", 3, "x*y-z=0,x>=0,y>=0,z>=0", -1, 3),
		T("not a product of unknown signs", 2, "x*y>0", -1, 2))
}

func TestSignsOfFactorsOfAGerm(t *testing.T) {
	ruletest.AtOrigin(t, conditions.SignsOfFactors,
		T("a factor that is elsewhere", 2, "(x-1)*(x^2+y^2)", 0, 0),
		T("off the set", 2, "x-1", -1, -1),
		T("an inequality that holds near it", 2, "x<1", 2, 2),
		T("not at a zero", 2, "x^2-y^3", -1, 2))
}

func TestFaces(t *testing.T) {
	ruletest.Alone(t, conditions.Faces,
		T("a corner", 2, "x>=0,y>=0,x+y<=0", 0, 0),
		T("an edge", 2, "x>=y^2,x<=y^2,y>=0", 1, 1),
		T("not an open set", 2, "x>0,y>0", -1, 2))
}

func TestSaturation(t *testing.T) {
	ruletest.Alone(t, conditions.Saturation,
		T("a plane is ruled out", 3, "x*y=0,x*z=0,x>0", 1, 1),
		T("points are left", 2, "x*(x^2-2)=0,x*(y-x)=0,x!=0", 0, 0),
		T("not by a weak inequality", 3, "x*y=0,x*z=0,x>=0", -1, 3))
}

func TestSlack(t *testing.T) {
	ruletest.Alone(t, conditions.Slack,
		T("a tangency", 2, "x^2+y^2<=1,x>=1", 0, 0),
		T("a strict one", 2, "x^2+y^2<=1,x>1", -1, -1),
		T("not without an inequality", 2, "x*y", -1, 2))
}

func TestSlackOfAGerm(t *testing.T) {
	ruletest.AtOrigin(t, conditions.Slack,
		T("a cusp", 2, "y^2<=x^3", 2, 2),
		T("not for a strict inequality", 2, "y^2<x^3", -1, 2))
}

func TestSignsOfFactorsInChoices(t *testing.T) {
	ruletest.Alone(t, conditions.SignsOfFactors,
		T("each alternative is ruled out", 2, "(x = 0 or y = 0) and x != 0 and y > 0", -1, -1),
		T("the last alternative is forced", 2, "(x = 0 or y = 0) and x > 0", 1, 1),
		T("an alternative that always holds", 2, "x > 0 and (y = 1 or x+y^2 > 0)", 2, 2),
		T("not while two are possible", 2, "x = 0 or y = 0", -1, 2))
}

func TestChoices(t *testing.T) {
	ruletest.Alone(t, conditions.Choices,
		T("the larger alternative counts", 2, "x^2+y^2 = 0 or x = 1", 1, 1),
		T("two choices", 2, "(x = 0 or y = 0) and (x = 1 or y = 1)", 0, 0),
		T("not without a choice", 2, "x*y = 0", -1, 2))
	ruletest.AtOrigin(t, conditions.Choices, T("an open part that only reaches the point", 2, "x^2+y^2 = 0 or y > x^2", 2, 2))
}
