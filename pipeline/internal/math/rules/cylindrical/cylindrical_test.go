package cylindrical_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/rules/cylindrical"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var trial = ruletest.T

func TestCells(t *testing.T) {
	ruletest.Alone(t, cylindrical.Cells,
		trial("a disc misses a hyperbola", 2, "x^2+y^2 < 1, x*y > 1", -1, -1),
		trial("they touch at irrational points", 2, "x^2+y^2 <= 4, x*y >= 2", 0, 0),
		trial("unless one is open", 2, "x^2+y^2 < 4, x*y >= 2", -1, -1),
		trial("they overlap", 2, "x^2+y^2 < 5, x*y > 2", 2, 2),
		trial("the handle of an umbrella", 3, "x^2 = y^2*z, z < 0", 1, 1),
	)
	ruletest.AtOrigin(t, cylindrical.Cells,
		trial("a horn that lacks its tip", 2, "y > 0, y < x^3", 2, 2),
		trial("an isolated point is taken away", 2, "y^2 = x^2*(x-1), x != 0", -1, -1),
		trial("it stays", 2, "y^2 = x^2*(x-1), x >= 0", 0, 0),
		trial("the handle is all that is near", 3, "x^2 = y^2*(z-1), z > 0", 1, 1),
	)
}

func TestCellsOfEquations(t *testing.T) {
	ruletest.Alone(t, cylindrical.Cells,
		trial("equations alone", 3, "x^2+y^2+z^2 = 2, x*y = 1", 0, 0),
	)
}
