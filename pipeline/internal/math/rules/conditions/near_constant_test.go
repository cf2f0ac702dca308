package conditions_test

import (
	"testing"

	"realdim/pipeline/internal/math/rules/conditions"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestNearConstant(t *testing.T) {
	ruletest.Alone(t, conditions.NearConstant,
		ruletest.T("squares are not negative", 2, "(x*y - 1)^2 + y^2 = -1e-330", -1, -1),
		ruletest.T("nor at most that", 2, "-(x - 1/3)^2 - y^2 >= 1e-100", -1, -1),
		ruletest.T("a tiny circle is not lost", 2, "(x - 1)^2 + y^2 = 1e-330", -1, 2),
		ruletest.T("nor a tiny disc", 2, "(x - 1)^2 + y^2 <= 1e-330", -1, 2),
	)
}
