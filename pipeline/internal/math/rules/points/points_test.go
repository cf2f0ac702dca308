package points_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

var T = ruletest.T

func TestRegularPoint(t *testing.T) {
	ruletest.Alone(t, points.RegularPoint,
		T("two spheres cross", 3, "x^2+y^2+z^2-4,(x-1)^2+y^2+z^2-4", 1, 3),
		T("not where they touch", 3, "x^2+y^2+z^2-1,(x-2)^2+y^2+z^2-1", -1, 3),
		T("not for a near miss", 2, "10^30*(x^2+y^2)+1", -1, 2),
		T("not if overdetermined", 2, "x,y,10^30*(x+y)-1", -1, 2),
		T("an open set", 2, "x^2+y^2<1,x>y", 2, 2),
		T("not where an inequality fails", 2, "x^2+y^2=1,x>1", -1, 2))
}

// Floats are a poor start on a tiny circle far away, and its point must still be refined to any width.
func TestRegularPointsAreRefined(t *testing.T) {
	for scale := 1; scale <= 40; scale++ {
		ruletest.Alone(t, ruletest.At(rule.Thorough, points.RegularPoint), T(fmt.Sprint("scale ", scale), 2, fmt.Sprintf("%d*10^9*((x-2000)^2+y^2)=1", scale), 1, 2))
	}
}

func TestFinite(t *testing.T) {
	ruletest.Alone(t, points.Finite,
		T("a real point", 2, "x^2-2,y^2-x", 0, 0),
		T("a real value is no real point", 2, "x^2+1,y-1", -1, -1),
		T("a tight inequality", 2, "x^2-2,y^2-2,x*y>=2", 0, 0),
		T("a strict one", 2, "x^2-2,y^2-2,x*y>2", -1, -1),
		T("not on a curve", 3, "x^2+y^2+1,z", -1, 3))
}

func TestSlice(t *testing.T) {
	ruletest.Alone(t, points.Slice,
		T("an overdetermined curve", 3, "y-x^2,z-x*y,x*z-y^2", 1, 3),
		T("not at a point that a short value would hit", 3, "x^2+y^2,z", -1, 3),
		T("not on a line inside an imaginary surface", 4, "x^2+y^2*(z^2+1),w", -1, 4))
}

func TestRegularPointWithConditions(t *testing.T) {
	ruletest.Alone(t, points.RegularPoint,
		T("a thin shell", 2, "x^2+y^2>1,10^8*(x^2+y^2)<10^8+1", 2, 2),
		T("a short arc far away", 2, "x^2+y^2=10^6,x>600,1000*x<600001", 1, 2),
		T("the larger alternative", 2, "x^2+y^2=1 or (x=3 and y=4)", 1, 2),
		T("off a component", 2, "x*(y-x^2)=0,x!=0", 1, 2),
		T("high powers", 4, "y=x^9000,z=y^9000,z*w=1,w^2+x^2=3", 0, 4),
		T("not if no alternative holds", 2, "x^2+y^2=1,x>2 or y>2", -1, 2),
		T("not where an inequality is tight", 2, "x^2+y^2=1,x>=1", -1, 2))
}

func TestLongSearch(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, points.RegularPoint),
		T("a circle", 2, "x^2+y^2-4", 1, 2),
		T("not at a double zero", 1, "x^2", -1, 1))
}

func TestRationalPoint(t *testing.T) {
	ruletest.Alone(t, points.RationalPoint,
		T("the origin", 2, "x^2+y^2", 0, 2),
		T("spheres that touch", 3, "x^2+y^2+z^2-1,(x-2)^2+y^2+z^2-1", 0, 3),
		T("a tight inequality", 2, "x^2+y^2=1,x>=1", 0, 2),
		T("not for a near miss", 2, "10^30*((x-1)^2+y^2)+1", -1, 2))
}

func TestLinearChain(t *testing.T) {
	const rankOne = "x*u-y*w,x*v-z*w,y*v-z*u"
	ruletest.Alone(t, ruletest.At(rule.Light, points.Slice),
		T("matrices of rank one", 6, rankOne, 4, 6),
		T("the positive ones", 6, rankOne+",x>0,y>0,z>0,w>0", 4, 6),
		T("not if a later equation fails", 6, rankOne+",x^2+v^2+1", -1, 6),
		T("not if an inequality does", 6, rankOne+",x*u>0,y*w<0", -1, 6))
}

func TestHull(t *testing.T) {
	ruletest.Alone(t, points.Hull,
		T("a sphere in a hyperplane", 5, "(x+2*y-1)*(z^2+1),(x+2*y-1)*(w^2+1),x^2+y^2+z^2+w^2+u^2-4", 3, 5),
		T("not for a curve that spans the space", 5, "y-x^2,z-x*y,w-x*z,u-x*w,y^2-w", -1, 5))
}

func TestEasySlice(t *testing.T) {
	ruletest.Alone(t, ruletest.At(rule.Thorough, points.Slice),
		T("a curve", 5, "y-x^2,z-x*y,w-x*z,u-x*w,y^2-w", 1, 5),
		T("not if the rank misleads", 5, "x^2+y^2,z,w,u,z*w", -1, 5))
}

func TestBoxRank(t *testing.T) {
	const square = ",-1<10*y,10*y<1,9<10*x,10*x<11"
	ruletest.Alone(t, &rule.Rule{Scope: rule.Whole, Apply: points.BoxRank},
		T("an arc", 2, "x^2+y^2=1"+square, -1, 1),
		T("a miss", 2, "x^2+y^2=2"+square, -1, -1),
		T("circles that touch", 2, "x^2+y^2=1,(x-2)^2+y^2=1"+square, -1, 0),
		T("not for circles that coincide", 2, "x^2+y^2=1,(x^2+y^2-1)*(x+2)=0"+square, -1, 1),
		T("not if a fiber jumps off the centre", 2, "(20*x-21)*y=0,(20*x-21)*(y+1)=0"+square, -1, 1),
		T("not without a box", 2, "x^2+y^2=1,x>0,x>y,y>0,x<2", -1, 2))
}

func TestNearKeepsToItsPlace(t *testing.T) {
	S := semialgebraic.Set{Names: []string{"x", "y"}}.Zeros(flint.MustParse("x,y", "x^2-2", "y^2-3", "0")...)
	w, err := points.Near(t.Context(), solvetest.Solver(t), S, []float64{-1.4, 1.7})
	require.NoError(t, err)
	box, err := w.Box(t.Context(), 10)
	require.NoError(t, err)
	require.Equal(t, "-1.414 1.732", box[0].Low.FloatString(3)+" "+box[1].Low.FloatString(3))

	w, err = points.Near(t.Context(), solvetest.Solver(t), S.Adjoin(flint.MustParse("x,y", "10^30*(x^2*y^2-6)-1")...), []float64{-1.4, 1.7})
	require.NoError(t, err)
	require.Nil(t, w)
}
