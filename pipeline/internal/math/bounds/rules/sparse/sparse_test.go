package sparse_test

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/bounds/rule/ruletest"
	"realdim/pipeline/internal/math/bounds/rules/sparse"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestLeadingMonomials(t *testing.T) {
	ruletest.Alone(t, sparse.LeadingMonomials,
		T("coprime ones", 3, "x^2+y*z,y^2+z", -1, 1),
		T("not sharp if they share a factor", 3, "x*y+x,x*z", -1, 2))
}
