package algebraic_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/rules/algebraic"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestFactors(t *testing.T) {
	ruletest.Alone(t, algebraic.Factors,
		T("the larger part counts", 4, "(x^2+y^2)*(z^2+1),w", 1, 1),
		T("not for a factor over R only", 3, "x^2-2*y^2,z", -1, 3),
		T("an inequality leaves one part", 2, "x*(x^2+y^2-2*x+1),x>0", 0, 0))
}

func TestHypersurface(t *testing.T) {
	ruletest.Alone(t, algebraic.Hypersurface,
		T("a change of sign", 2, "10^30*((x-1000)^2+y^2)-1", 1, 1),
		T("none", 2, "x^4*y^2+x^2*y^4-3*x^2*y^2+1", 0, 0),
		T("not for one equation of two", 2, "x,y", -1, 2),
		T("not with an inequality", 2, "x^2+y^2=1,x>2", -1, 2))
}

func TestKeptSigns(t *testing.T) {
	ruletest.Alone(t, algebraic.KeptSigns,
		T("the gradient vanishes", 3, "(x-y)^2+(z-1)^2,x*y-2", 0, 0),
		T("not if the sign is kept on the other equation only", 2, "y-x^2,y", -1, 2))
}

func TestAllKeptSigns(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, algebraic.KeptSigns),
		T("a sum of squares in three variables", 4, "(x^3+y*z^2-1)^2+(x*y*z+y^3-z^3)^2,w", 1, 1),
		T("not if it changes sign", 2, "x^4+y^4-1,x-y^3", -1, 2))
}

func TestComplexDimension(t *testing.T) {
	ruletest.Alone(t, algebraic.ComplexDimension,
		T("no complex point", 2, "x*y-1,x^2", -1, -1),
		T("it is no lower bound", 3, "x^2+y^2+z^2+1,x*y-1", -1, 1))
}

func TestBasis(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, algebraic.Factors),
		T("an element factors", 3, "x^2+y^2+z^2-1,x^2+y^2-1", 1, 1),
		T("not for a prime ideal", 3, "y-x^2,z-x*y", -1, 3))
}

func TestComponents(t *testing.T) {
	ruletest.Alone(t, algebraic.Components,
		T("a curve beside an imaginary surface", 3, "(x^2+y^2+z^2+1)*(y-x^2),(x^2+y^2+z^2+1)*(z-x^3)", 1, 1),
		T("a point beside an imaginary curve", 2, "(x^2+y^2+1)*(x-1),(x^2+y^2+1)*y", 0, 0),
		T("a multiple curve", 3, "(x^2+y^2-1)^3+(z-x)^2,(z-x)^2", 1, 1),
		T("an inequality leaves the smaller one", 3, "z*x,z*y,z>0", 1, 1),
		T("not on finitely many points", 2, "x^2-2,y^2-3", -1, 2))
}

func TestFibers(t *testing.T) {
	ruletest.Alone(t, algebraic.Fibers,
		T("a line inside an imaginary surface", 3, "x^2+y^2*(z^2+1)", 1, 1),
		T("not with an inequality", 2, "x*y=1,x>0", -1, 2))
}

// After one projection, this surface leaves a double curve whose degree is too high for the next.
func TestProjectionLeavesNoDoubleCurve(t *testing.T) {
	S := ruletest.Set(t, 4, "x^2*y+3*y*z^2+y*z+x+2*y,2*x*y^2*z+3*y*z^2-x^2-y^2-z^2-w^2")
	result, err := search.Dimension(t.Context(), solvetest.Solver(t), S, nil)
	require.NoError(t, err)
	require.Zero(t, result.Dimension)
	require.NotContains(t, fmt.Sprint(result.Proof), "the recursion on fibers")
}
