package rewrite_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/rewrite"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestNormalize(t *testing.T) {
	ruletest.Alone(t, rewrite.Normalize,
		T("no equation", 2, "0, 0", 2, 2),
		T("a combination is a constant", 2, "(x^2+y^2-1)^2,x^2+y^2-2", -1, -1),
		T("not if the leading forms are independent", 2, "x^2+y^2-1,x^2-y^2-2", -1, 2),
		T("a relation among some forms", 3, "x*y-1,x*y+y*z-2,y*z-3,x^2-z", -1, -1))
}

func TestTrivial(t *testing.T) {
	ruletest.Alone(t, rewrite.Trivial,
		T("an equation", 2, "x*y-1", -1, 1),
		T("not for an equation that always holds", 2, "0*x", -1, 2),
		T("not for an inequality", 2, "x>0", -1, 2))
}

func TestFreeVariables(t *testing.T) {
	ruletest.Alone(t, rewrite.FreeVariables,
		T("each adds one", 4, "x^2+z^2", 2, 2),
		T("not to an empty set", 3, "x^2+1", -1, -1),
		T("not if all occur", 2, "x*y", -1, 2),
		T("not if one occurs in an inequality", 2, "x=0,y>x", -1, 2))
}

func TestLinearEquations(t *testing.T) {
	ruletest.Alone(t, rewrite.Graph,
		T("a circle in a plane", 4, "2*x+3*y-w-1, 5*y-z+w,x^2+y^2+z^2+w^2-9", 1, 1),
		T("a point", 2, "2*x+3*y-1, 5*y-x", 0, 0),
		T("inequalities keep their sense", 2, "-2*x=2,-3*y=1,x<y", 0, 0),
		T("one at a time, where all at once would swell a high power", 4, "x=z+w+1,y=z-w,x^900=y", 1, 1))
}

func TestLinearVariable(t *testing.T) {
	ruletest.Alone(t, rewrite.Graph,
		T("a graph", 3, "z-x^2-y^2,z", 0, 0),
		T("an oblique graph", 2, "(x+y)^2-3*x+y", 1, 1),
		T("not if the coefficient can vanish", 2, "x*y", -1, 2),
		T("not if the degree would grow", 3, "z-x^2-y^2,z^2+x^2+y^2-1", -1, 3),
		T("an inequality keeps its sense", 2, "-2*y=x^2,y>0", -1, -1),
		T("not into a high power", 3, "y=x^9000,z=y^9000,z*z=x*x", -1, 3))
}

func TestGraph(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, rewrite.Graph),
		T("the degree may grow", 3, "z-x^2-y^2,z^2+x^2+y^2-1", 1, 1),
		T("not without end", 3, "z-x^20-y^2,z^2+x^2+y^2-1", -1, 3))
}

func TestQuotient(t *testing.T) {
	ruletest.Alone(t, rewrite.Graph,
		T("a hyperbola", 2, "x*y=1,x>0", 1, 1),
		T("a negative coefficient turns the sign", 2, "x*y=1,x<0,y>0", -1, -1),
		T("a component is lost", 3, "x*y=0,x*z=0,x!=0", 1, 1),
		T("an irrational point", 2, "x*y=1,x>0,x^2=2", 0, 0),
		T("not if the coefficient may vanish", 2, "x*y=0,x>=0", -1, 2))
}

func TestBlocks(t *testing.T) {
	ruletest.Alone(t, rewrite.Blocks,
		T("a torus", 4, "x^2+z^2-1,y^2+w^2-2", 2, 2),
		T("one empty factor", 4, "x^2+z^2-1,y^2+w^2+1", -1, -1),
		T("not with a shared variable", 3, "x^2+z^2-1,y^2+z^2-1", -1, 3),
		T("a cylinder", 3, "x^2+y^2=1,z>=0", 2, 2),
		T("not if an inequality ties them", 2, "x^2=1,y^2=1,x<y", -1, 2))
}
