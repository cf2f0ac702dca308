package coordinates_test

import (
	"strings"
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/coordinates"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

// moved hides the coordinates a, b and c.
var moved = strings.NewReplacer("a", "(2*x+y-z+1)", "b", "(x-3*y+2*z)", "c", "(5*x+2*y+3*z-2)").Replace

func TestHiddenAxes(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, coordinates.Change),
		T("a top form that splits", 3, moved("(a^2+2)*(b^2+2)*(c^2+2)-3*(a+b+c)^2"), 0, 0),
		T("one with no centre", 3, moved("(a*b*c-a*b)^2+(a*b-1)^2"), 1, 1),
		T("an even form", 3, moved("(a^2+b^2+c^2)^2-3*(a^2*b^2+b^2*c^2+a^2*c^2)"), 1, 1),
		T("an even sextic", 3, moved("a^6+2*b^6+3*c^6+a^2*b^2*c^2+a^2*c^2-b^2+1"), -1, -1),
		T("a centre but no mirror", 3, moved("a^4+b^4+c^4+a^3*b+2*a*b*c^2+b^3*c+a*c-1"), -1, 3),
		T("no centre", 3, moved("a^4+b^4+c^4+a*b*c-1"), -1, 3),
		T("no shortest form", 3, moved("(a^2+b^2)^2+a^2*c^2+a*b^3+b^2+1"), -1, 3),
		T("already sparse", 3, "x^4+y^4+z^4-x^2*y^2-1", -1, 3))
}

func TestEssentialVariables(t *testing.T) {
	ruletest.Alone(t, coordinates.Change,
		T("a hidden cylinder", 3, "(2*x+y)^2+(3*y-z)^2", 1, 1),
		T("a hidden product", 3, "(x+y+z)^2-2,(x-y)^2+(y+2*z)^2", 0, 0),
		T("not if the forms overlap", 3, "(x+y)^2+z^2-1,(x+y)^2+y^2-1", -1, 3),
		T("a slab", 3, "(x+y-z)^2<1", 3, 3))
}

func TestSparseCoordinates(t *testing.T) {
	ruletest.Alone(t, coordinates.Change,
		T("a skewed graph", 3, "((x+y+z)^2+(y-z)^2-1)^4+(x-(y-z)^2)^2", 1, 1),
		T("not if the leading form needs every direction", 2, "(x+y)^4+(x-2*y+1)^4", -1, 2))
}
