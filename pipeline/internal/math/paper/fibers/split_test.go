package fibers

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/positivity/sign"
)

// split runs on V(F) whether or not an equation keeps its sign.
func TestSplit(t *testing.T) {
	for name, c := range map[string]struct {
		Problem
		covered   bool
		dimension int
		open      int
	}{
		"a twisted cubic":                    {problem("x,y,z", "y-x^2", "z-x*y", "x*z-y^2"), true, 1, 0},
		"an imaginary sphere and a line":     {problem("x,y,z", "(x^2+y^2+z^2+1)*(x-y)", "(x^2+y^2+z^2+1)*(z-1)"), true, 1, 0},
		"an imaginary conic and a point":     {problem("x,y", "(x^2+y^2+1)*(x-2)", "(x^2+y^2+1)*(y-3)"), true, 0, 0},
		"an imaginary conic alone":           {problem("x,y,z", "x^2+y^2+1", "x+y+z"), true, -1, 0},
		"conjugate planes":                   {problem("x,y,z", "(x+z)^2+(y-2*z)^2"), true, 1, 0},
		"a surface with one real point":      {problem("x,y,z", "x^2+y^2+(z-1)^2"), true, 0, 0},
		"conjugate skew lines":               {problem("x,y,z", "x^2+1", "y^2+z^2", "x*y+z", "x*z-y"), true, -1, 0},
		"conjugate planes through one point": {problem("x,y,z,w", "x^2+y^2", "z^2+w^2", "x*z+y*w", "x*w-y*z"), true, 0, 1},
		"the same times a line":              {problem("x,y,z,w,v", "x^2+y^2", "z^2+w^2", "x*z+y*w", "x*w-y*z"), false, -1, 0},
	} {
		u := union{recursion: newRecursion(solvetest.Solver(t), nil), floor: -1, ceiling: c.N, best: Result{Dimension: -1}}
		covered, err := u.split(t.Context(), newVariety(c.N, c.F))
		require.NoError(t, err, name)
		require.Equal(t, fmt.Sprint(c.covered, c.dimension, c.open), fmt.Sprint(covered, u.best.Dimension, len(u.open)), name)
	}
}

func TestSquaresStandForTheGradient(t *testing.T) {
	for f, want := range map[string]int{
		"x^2*y^2+y^2*z^2+z^2*x^2":           2, // the squares xy, yz, zx
		"x^4*y^2+x^2*y^4-3*x^2*y^2*z^2+z^6": 5, // no sum of squares
	} {
		V, _, err := newRecursion(solvetest.Solver(t), nil).prepare(t.Context(), problem("x,y,z", f), sign.Complete)
		require.NoError(t, err)
		require.Equal(t, want, degree(V.vanishing), f)
	}
}

func TestAPartDoesNotBoundTheWhole(t *testing.T) {
	// The singular locus has an imaginary surface and a real curve that is no complete intersection.
	p := problem("x,y,z", "(x^2+y^2+z^2+1)^2*((y-x^2)^2+(z-x*y)^2)+(x^2+y^2+z^2+1)^3*(x*z-y^2)^2")
	for _, p := range []Problem{p, problem("x,y,z,w", "(x^2+y^2)^2+(z^2+w^2)^2", "x*z+y*w"), problem("x,y,z", "x^4*y^2+x^2*y^4-3*x^2*y^2*z^2+z^6")} {
		lower, upper := -1, p.N
		p.Report = func(l, u int) { lower, upper = max(lower, l), min(upper, u) }
		result, err := Dimension(t.Context(), solvetest.Solver(t), p)
		require.NoError(t, err)
		require.Equal(t, 4-p.N, result.Dimension, "%v", p.F)
		require.True(t, lower <= result.Dimension && result.Dimension <= upper)
	}
}

func TestCutsOutRefusesAnotherComponent(t *testing.T) {
	r := newRecursion(solvetest.Solver(t), nil)
	for name, c := range map[string]struct {
		J    []string
		f    string
		want bool
	}{
		"a twisted cubic":           {[]string{"y^2-x*z", "x*y-z", "x^2-y"}, "x^3-z", true},
		"an equation that is not 0": {[]string{"y^2-x*z", "x*y-z", "x^2-y"}, "x^3-y", false},
		"a line and a point":        {[]string{"y^2-y", "y*z", "x*y", "z^2-z*x", "x*z"}, "x*y", false},
	} {
		got, err := r.cutsOut(t.Context(), flint.MustParse("x,y,z", c.J...), 2, flint.MustParse("x,y,z", c.f)[0])
		require.NoError(t, err)
		require.Equal(t, c.want, got, name)
	}
}

func TestMinorsGiveTheSameLimitsAsAPerturbation(t *testing.T) {
	// The curve (t² − 1, t³ − t, t⁴ − t²) has a node at the origin.
	r, p := newRecursion(solvetest.Solver(t), nil), problem("x,y,z", "x^2+x-z", "y^2-x*z")
	var Z []string
	for _, V := range []variety{{n: 3, F: p.F}, {n: 3, F: p.F, codimension: 2, normals: p.F}} {
		roots, err := r.limitCriticalValues(t.Context(), V, flint.SquaredDistance(integers(3, -1, 2)), integers(5, 7), r.SeparatingValues)
		require.NoError(t, err)
		Z = append(Z, fmt.Sprint(roots[0].W.Coefficients()))
	}
	require.Equal(t, Z[0], Z[1])
}
