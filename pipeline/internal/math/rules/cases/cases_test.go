package cases_test

import (
	"fmt"
	"strings"
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/cases"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestCases(t *testing.T) {
	ruletest.Alone(t, cases.Cases,
		T("none is the least", 3, "x > y or x > z, y > x or y > z, z > x or z > y", -1, -1),
		T("a path of five", 5, "x = 0 or y = 0, y = 0 or z = 0, z = 0 or w = 0, w = 0 or u = 0", 3, 3),
		T("the leading monomials promise too much", 3, "x^2 + y^2 + z^2 = 0 or x = y and y = z", 1, 1),
		T("inequalities that are equations", 2, "x <= y or x <= y - 1, x >= y or x = y", 1, 1),
		T("equations that are one", 3, "x = y or x = y + 1, 2*x = 2*y or z = 0, y = z or y = 0, x = z or x = 1", 1, 1),
		T("a truth value adds nothing", 2, "x = 0 and y > 0 or x = 1 and y < 0", 1, 1),
		T("not a truth value if it may be free", 2, "x = 0 and y > 0 or x = 1 or y = 5", 1, 1),
		T("nor if it is left open", 2, "x = 0 or y > 0", 2, 2),
		T("nor if it occurs elsewhere", 2, "x = 0 or x = 1, x*y = 1 or y^2 < 0", 0, 0),
		T("values in order", 1, "x < 1 or x > 3, 2*x >= 2 or x = 7, -x >= -3 or x = 2", -1, -1),
		T("a value that is left out", 1, "x = 1 or x = 2 or x = 3, x != 1, x != 2 or x > 5", 0, 0),
		T("a product that vanishes with a factor", 3, "x = 0 or x = 1 and y = 0, z = x*y or z = 2*x*y, z != 0 or y^2 < 0", -1, -1),
		T("not without a choice", 2, "x > y", -1, 2))
}

func TestManyAlternativesAreNotListed(t *testing.T) {
	var steps []string
	for i := range 5 {
		x, y := "xyzwuv"[i:i+1], "xyzwuv"[i+1:i+2]
		var alternatives []string
		for c := range 40 {
			alternatives = append(alternatives, fmt.Sprintf("%s = %s + %d", y, x, c))
		}
		steps = append(steps, strings.Join(alternatives, " or "))
	}
	ruletest.Alone(t, cases.Cases, T("40^5 lines", 6, strings.Join(steps, "\n"), 1, 1))
}
