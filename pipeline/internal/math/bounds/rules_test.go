package bounds

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/solve/solvetest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// A trial gives the bounds that one rule leaves on a system, whose variables are among x, y, z, w in that order.
type trial struct {
	why          string
	n            int
	equations    string
	lower, upper int
}

func (c trial) node(t *testing.T) *node {
	names := []string{"x", "y", "z", "w"}[:c.n]
	return newNode(solvetest.Solver(t), names, flint.MustParse(strings.Join(names, ","), strings.Split(c.equations, ",")...), nil)
}

// try applies the rules in order, while the node is open.
func try(t *testing.T, local bool, rules []rule, trials ...trial) {
	t.Helper()
	for _, c := range trials {
		V := c.node(t)
		V.local = local
		for _, apply := range rules {
			if !V.settled() {
				require.NoError(t, apply(V, t.Context()), c.why)
			}
		}
		require.Equal(t, [2]int{c.lower, c.upper}, [2]int{V.best.Dimension, V.upper}, c.why)
		if !local && c.lower >= 0 {
			box, err := V.best.Point(t.Context(), 200)
			require.NoError(t, err, c.why)
			require.True(t, isNarrow(box, 200), c.why)
			for _, f := range c.node(t).F {
				require.Zero(t, f.Ball(Balls(box, 400), 400).Sign(), c.why)
			}
		}
	}
}

func alone(t *testing.T, r rule, trials ...trial) { t.Helper(); try(t, false, []rule{r}, trials...) }

func measured(t *testing.T, r rule, trials ...trial) {
	t.Helper()
	try(t, false, []rule{(*node).complexDimension, r}, trials...)
}

func atOrigin(t *testing.T, r rule, trials ...trial) {
	t.Helper()
	try(t, true, []rule{(*node).germ, r}, trials...)
}

func TestNormalize(t *testing.T) {
	alone(t, (*node).normalize,
		trial{"no equation", 2, "0,0", 2, 2},
		trial{"a combination is a constant", 2, "(x^2+y^2-1)^2,x^2+y^2-2", -1, -1},
		trial{"not if the leading forms are independent", 2, "x^2+y^2-1,x^2-y^2-2", -1, 1})
}

func TestFreeVariables(t *testing.T) {
	alone(t, (*node).freeVariables,
		trial{"each adds one", 4, "x^2+z^2", 2, 2},
		trial{"not to an empty set", 3, "x^2+1", -1, -1},
		trial{"not if all occur", 2, "x*y", -1, 2})
}

func TestLinearEquations(t *testing.T) {
	try(t, false, []rule{(*node).normalize, (*node).linearEquations},
		trial{"a circle in a plane", 4, "x^2+y^2+z^2+w^2-9,2*x+3*y-w-1,5*y-z+w", 1, 1},
		trial{"a point", 2, "2*x+3*y-1,5*y-x", 0, 0},
		trial{"not for one alone", 3, "x+y,x*z-1", -1, 2})
}

func TestLinearVariable(t *testing.T) {
	alone(t, (*node).linearVariable,
		trial{"a graph", 3, "z-x^2-y^2,z", 0, 0},
		trial{"an oblique graph", 2, "(x+y)^2-3*x+y", 1, 1},
		trial{"not if the coefficient can vanish", 2, "x*y", -1, 2},
		trial{"not if the degree would grow", 3, "z-x^2-y^2,z^2+x^2+y^2-1", -1, 3})
	alone(t, (*node).graph, trial{"later it may", 3, "z-x^2-y^2,z^2+x^2+y^2-1", 1, 1})
}

func TestBlocks(t *testing.T) {
	alone(t, (*node).blocks,
		trial{"a torus", 4, "x^2+z^2-1,y^2+w^2-2", 2, 2},
		trial{"one empty factor", 4, "x^2+z^2-1,y^2+w^2+1", -1, -1},
		trial{"not with a shared variable", 3, "x^2+z^2-1,y^2+z^2-1", -1, 3})
}

func TestEssentialVariables(t *testing.T) {
	alone(t, (*node).essentialVariables,
		trial{"a hidden cylinder", 3, "(2*x+y)^2+(3*y-z)^2", 1, 1},
		trial{"a hidden product", 3, "(x+y+z)^2-2,(x-y)^2+(y+2*z)^2", 0, 0},
		trial{"not if the forms overlap", 3, "(x+y)^2+z^2-1,(x+y)^2+y^2-1", -1, 3})
}

func TestSparseCoordinates(t *testing.T) {
	alone(t, (*node).sparseCoordinates,
		trial{"a skewed graph", 3, "((x+y+z)^2+(y-z)^2-1)^4+(x-(y-z)^2)^2", 1, 1},
		trial{"not if the leading form needs every direction", 2, "(x+y)^4+(x-2*y+1)^4", -1, 2})
}

func TestFactors(t *testing.T) {
	alone(t, (*node).factors,
		trial{"the larger part counts", 3, "(x^2+y^2)*(z^2+1)", 1, 1},
		trial{"not for a factor over R only", 2, "x^2-2*y^2", -1, 2})
}

func TestHypersurface(t *testing.T) {
	alone(t, (*node).hypersurface,
		trial{"a change of sign", 2, "10^30*((x-1000)^2+y^2)-1", 1, 1},
		trial{"none", 2, "x^4*y^2+x^2*y^4-3*x^2*y^2+1", 0, 0},
		trial{"not for one equation of two", 2, "x,y", -1, 2})
}

func TestKeptSigns(t *testing.T) {
	alone(t, (*node).keptSigns,
		trial{"the gradient vanishes", 3, "(x-y)^2+(z-1)^2,x*y-2", 0, 0},
		trial{"not if the sign is kept on the other equation only", 2, "y-x^2,y", -1, 2})
}

func TestRegularPoint(t *testing.T) {
	alone(t, (*node).regularPoint,
		trial{"two spheres cross", 3, "x^2+y^2+z^2-4,(x-1)^2+y^2+z^2-4", 1, 3},
		trial{"not where they touch", 3, "x^2+y^2+z^2-1,(x-2)^2+y^2+z^2-1", -1, 3},
		trial{"not for a near miss", 2, "10^30*(x^2+y^2)+1", -1, 2},
		trial{"not if overdetermined", 2, "x,y,10^30*(x+y)-1", -1, 2})
}

func TestLeadingMonomials(t *testing.T) {
	try(t, false, []rule{(*node).regularPoint, (*node).leadingMonomials},
		trial{"coprime ones", 3, "x^2+y*z,y^2+z", 1, 1},
		trial{"not if they share a factor", 3, "x*y+x,x*z", 1, 3})
}

func TestComplexDimension(t *testing.T) {
	alone(t, (*node).complexDimension,
		trial{"no complex point", 2, "x*y-1,x^2", -1, -1},
		trial{"it is no lower bound", 3, "x^2+y^2+z^2+1", -1, 2})
}

func TestFinite(t *testing.T) {
	measured(t, (*node).finite,
		trial{"a real point", 2, "x^2-2,y^2-x", 0, 0},
		trial{"a real value is no real point", 2, "x^2+1,y-1", -1, -1},
		trial{"not on a curve", 2, "x^2+y^2+1", -1, 1})
}

func TestSlice(t *testing.T) {
	measured(t, (*node).slice,
		trial{"an overdetermined curve", 3, "y-x^2,z-x*y,x*z-y^2", 1, 1},
		trial{"not at a point that a short value would hit", 2, "x^2+y^2", -1, 1},
		trial{"not on a line inside an imaginary surface", 3, "x^2+y^2*(z^2+1)", -1, 2})
}

func TestStress(t *testing.T) {
	alone(t, (*node).stress,
		trial{"a stretched linkage", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+(w-8)^2-9", 0, 0},
		trial{"long bars", 4, "x^2+y^2-237^2,(x-z)^2+(y-w)^2-511^2,(z-1001)^2+w^2-253^2", 0, 0},
		trial{"one that cannot be assembled", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-36,(z-14)^2+w^2-25", -1, -1},
		trial{"not for a folded one, which moves", 4, "x^2+y^2-4,(x-z)^2+(y-w)^2-25,(z-6)^2+w^2-9", -1, 4})
}

func TestBasis(t *testing.T) {
	alone(t, (*node).basis,
		trial{"an element factors", 3, "x^2+y^2+z^2-1,x^2+y^2-1", 1, 1},
		trial{"not for a prime ideal", 3, "y-x^2,z-x*y", -1, 3})
}

func TestComponents(t *testing.T) {
	measured(t, (*node).components,
		trial{"a curve beside an imaginary surface", 3, "(x^2+y^2+z^2+1)*(y-x^2),(x^2+y^2+z^2+1)*(z-x^3)", 1, 1},
		trial{"a point beside an imaginary curve", 2, "(x^2+y^2+1)*(x-1),(x^2+y^2+1)*y", 0, 0},
		trial{"a multiple curve", 3, "(x^2+y^2-1)^3+(z-x)^2,(z-x)^2", 1, 1})

	V := trial{n: 2, equations: "x^2+y^2-1"}.node(t)
	V.irreducible = true
	require.NoError(t, V.complexDimension(t.Context()))
	require.NoError(t, V.components(t.Context()))
	require.False(t, V.settled(), "not on a component")
}

func TestProjection(t *testing.T) {
	measured(t, (*node).projection,
		trial{"only a singular point is real", 3, "x^2+y^2+z^2-1,x^2+2*y^2+(z-2)^2-1", 0, 0},
		trial{"a tiny curve", 3, "10^20*((x-50)^2+y^2)-1,z^3+z-x", 1, 1},
		trial{"not in high degree", 3, "x^7+y^7+z^7-1,x^6-y^6+z-1", -1, 1})
}

// After one projection, this surface leaves a double curve whose degree is too high for the next.
func TestProjectionLeavesNoDoubleCurve(t *testing.T) {
	V := trial{n: 4, equations: "x^2*y+3*y*z^2+y*z+x+2*y,2*x*y^2*z+3*y*z^2-x^2-y^2-z^2-w^2"}.node(t)
	result, err := V.dimension(t.Context())
	require.NoError(t, err)
	require.Zero(t, result.Dimension)
	require.NotContains(t, fmt.Sprint(result.Proof), "the recursion on fibers")
}

func TestNearestPoint(t *testing.T) {
	measured(t, (*node).nearestPoint,
		trial{"a tiny circle", 3, "10^40*((x-50)^2+y^2+z^2)-1,x+y+z-50", 1, 1},
		trial{"disjoint spheres", 3, "x^2+y^2+z^2-1,(x-5)^2+y^2+2*z^2-1", -1, -1},
		trial{"not with a singular point", 2, "x^2+y^2", -1, 1})
}

func TestFibersFinish(t *testing.T) {
	alone(t, (*node).fibers, trial{"a line inside an imaginary surface", 3, "x^2+y^2*(z^2+1)", 1, 1})
}

func TestRank(t *testing.T) {
	atOrigin(t, (*node).rank,
		trial{"a manifold", 3, "z-x^2,(y-x^3)*(x-1)", 1, 1},
		trial{"not a manifold", 3, "z-x^2-y^2,z", 0, 2},
		trial{"off the set", 2, "x-1", -1, -1})
}

func TestCone(t *testing.T) {
	atOrigin(t, (*node).cone,
		trial{"a cone", 3, "x^2+y^2-z^2", 2, 2},
		trial{"not a curve with an isolated point", 2, "y^2+x^2-x^3", 0, 2})
}

func TestTangentCone(t *testing.T) {
	atOrigin(t, (*node).tangentCone,
		trial{"a node", 2, "y^2-x^2-x^3", 1, 2},
		trial{"an isolated point", 2, "y^2+x^2-x^3", 0, 0},
		trial{"not for a horn, whose cone is a line", 3, "x^2+y^2-z^3", 0, 3},
		trial{"not for a double tangent", 2, "y^2+x^4", 0, 2})
}

func TestLocalComplexDimension(t *testing.T) {
	try(t, true, []rule{(*node).germ, (*node).rank, (*node).localComplexDimension},
		trial{"a smooth overdetermined curve", 3, "y-x^2,z-x*y,x*z-y^2", 1, 1},
		trial{"a curve that is elsewhere", 2, "y-x^2+x^2*y,y-y^2+x^2*(1-y)", 0, 0},
		trial{"not at a singular point", 2, "x^2+y^2", 0, 1})
}

func TestSmallSphere(t *testing.T) {
	atOrigin(t, (*node).smallSphere,
		trial{"a horn", 3, "x^2+y^2-z^3", 2, 2},
		trial{"not a curve that passes very near", 2, "y^2+x^2-10^12*x^3", 0, 0})
}
