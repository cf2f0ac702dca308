package sign

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

const (
	motzkin        = "x^4*y^2+x^2*y^4-3*x^2*y^2+1"
	horn           = "(x^2+y^2+z^2+u^2+1)^2-4*(x^2*y^2+y^2*z^2+z^2*u^2+u^2+x^2)"
	dense          = "(x+y+z+1)^6+(x-y+2*z)^6+(x+3*y-z)^6+(x-z-2)^6"
	multiquadratic = "(x^2+3)*(y^2+3)*(z^2+3)*(u^2+3)-16*(x+y+z+u)^2"
	squares        = "(x^2+3*y*z-u+1)^2+(x*y-z^2+2*u*x-5)^2+(x^2+3*y*z-u+1)*(x*y-z^2+2*u*x-5)"
)

func parse(text string) *flint.Poly { return flint.MustParse("x,y,z,u", text)[0] }

// barely is negative only very near the zeros of a non-negative polynomial.
func barely(text string) string { return "10^40*(" + text + ")-1" }

func TestEachTestDecidesOnlyWhatItMay(t *testing.T) {
	const keeps, changes, open = "keeps", "changes", "open"
	for i, c := range []struct {
		test       func(tester, context.Context, *flint.Poly) (Verdict, error)
		text, want string
	}{
		{tester.monomialSquares, "x^2*y^4+3*z^2", keeps},
		{tester.monomialSquares, "x^2*y^4-3*z^2", open},
		{tester.monomialSquares, "x^2*y^3+3*z^2", open},
		{tester.quadric, "(x-y+1)^2+(z-u)^2", keeps},
		{tester.quadric, barely("(x-y+1)^2+(z-u)^2"), open},
		{tester.oddDegree, "x^2*y+x^4+10^50", changes},
		{tester.oddDegree, "x^2*y^2*z^2+x^4*y^2*z+y^4+z^4+1", changes},
		{tester.oddDegree, "x^2+x", open},
		{tester.descent, "x^4+y^4-x*y", changes},
		{tester.descent, motzkin, open},
		{tester.univariate, "y^4-y+1", keeps},
		{tester.univariate, barely("(y^2-2)^2"), changes},
		{tester.univariate, "1-y^2", changes},
		{tester.cylindrical, motzkin, keeps},
		{tester.cylindrical, barely("(x*y-1)^2+x^2"), changes},
		{tester.cylindrical, multiquadratic, keeps},
		{tester.discriminant, barely(multiquadratic), changes},
		{tester.cylindrical, barely(motzkin), changes},
		{tester.cylindrical, dense, open},
		{tester.copositive, horn, keeps},
		{tester.copositive, barely(horn), changes},
		{tester.copositive, horn + "+x", open},
		{tester.discriminant, "(x*y-1)^2+x^2", keeps},
		{tester.discriminant, barely("(x-1000)^2+(y+x)^2"), changes},
		{tester.discriminant, "x^2*(y^2-1)+y^4+1", changes},
		{tester.discriminant, "x^4+y^4-x*y", open},
		{tester.recoverSquares, squares, keeps},
		{tester.recoverSquares, "(x^2+3*y*z-u+1)^2-2*(x*y-z^2+2*u*x-5)^2", open},
		{tester.definiteGram, multiquadratic, keeps},
		{tester.definiteGram, barely(multiquadratic), open},
		{tester.criticalPoints, motzkin, keeps},
		{tester.criticalPoints, barely(motzkin), changes},
		// The infimum is not attained, so there is no negative critical point in these coordinates.
		{tester.criticalPoints, barely("(x*y-1)^2+x^2"), changes},
		{tester.criticalPoints, "(x*y-1)^2+x^2", keeps},
	} {
		f := parse(c.text)
		v, err := c.test(tester{solvetest.Solver(t), Complete}, t.Context(), f)
		name := fmt.Sprint(i, ": ", c.text)
		require.NoError(t, err, name)
		require.Equal(t, c.want == keeps, v.Keeps != nil, name)
		require.Equal(t, c.want == changes, v.Changes(), name)
		if v.Changes() {
			require.Negative(t, f.At(v.Negative).Sign(), name)
		}
	}
}

func TestANegativePolynomialKeepsItsSignToo(t *testing.T) {
	v, err := Test(t.Context(), solvetest.Solver(t), parse(motzkin).Neg(), Complete)
	require.NoError(t, err)
	require.NotNil(t, v.Keeps)

	f := parse(barely(motzkin)).Neg()
	v, err = Test(t.Context(), solvetest.Solver(t), f, Complete)
	require.NoError(t, err)
	require.Positive(t, f.At(v.Positive).Sign())
	require.Negative(t, f.At(v.Negative).Sign())
}

func TestCertificatesRestOnNoChance(t *testing.T) {
	v, err := Test(t.Context(), solvetest.Solver(t), parse(horn), Certificates)
	require.NoError(t, err)
	require.NotNil(t, v.Keeps)
	require.Zero(t, v.Keeps.Chance())

	v, err = Test(t.Context(), solvetest.Solver(t), parse(dense), Certificates)
	require.NoError(t, err)
	require.False(t, v.decided())
}

func TestDiscriminantsLeadDownToTheZeros(t *testing.T) {
	v, err := Test(t.Context(), solvetest.Solver(t), parse(multiquadratic), Certificates)
	require.NoError(t, err)
	require.True(t, slices.ContainsFunc(v.Vanishing, func(g *flint.Poly) bool { return len(g.Support()) == 2 }))
	ones := slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, 4)
	for _, g := range v.Vanishing {
		require.Zero(t, g.At(ones).Sign(), g)
	}
}
