package main

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

func mustGenerate(t *testing.T, name string, seed uint64) instance {
	in, err := generate(name, seed, false)
	require.NoError(t, err)
	return in
}

func polynomialOf(t *testing.T, name string) *flint.Poly {
	family, indices := splitName(name)
	h, ok := fromPaper(rand.New(rand.NewPCG(1, 1)), family, indices)
	require.True(t, ok)
	return h.f
}

func TestShufflingKeepsThePose(t *testing.T) {
	in, err := generate("posed_dyads_30", 1, true)
	require.NoError(t, err)
	require.NotContains(t, in.text, "x")
	var pose []*big.Rat
	for i, value := range strings.Split(in.args[1], ",") {
		x, err := strconv.ParseFloat(strings.TrimPrefix(value, fmt.Sprintf("v%d=", i+1)), 64)
		require.NoError(t, err)
		pose = append(pose, big.NewRat(int64(math.Round(x)), 1))
	}
	C, err := readConjunction(instance{text: in.text})
	require.NoError(t, err)
	require.Len(t, C.conditions, len(pose)-in.dimension)
	for _, c := range C.conditions {
		require.Zero(t, c.g.At(pose).Sign())
	}
}

func TestFixedFamiliesFollowThePaper(t *testing.T) {
	for name, text := range map[string]string{
		"p_3": "(x^2+y^2+z^2)^2-4*x^2*y^2-4*y^2*z^2-4*x^2*z^2",
		"b_3": "(x^2+2)*(y^2+2)*(z^2+2)-3*(x+y+z)^2",
	} {
		require.True(t, flint.MustParse("x,y,z", text)[0].Equal(polynomialOf(t, name)), name)
	}
}

func TestRowsHaveThePapersSizes(t *testing.T) {
	for name, want := range map[string][3]int{ // n, D, dimension
		"p_4": {4, 4, 3}, "p_8": {8, 4, 2}, "b_5": {5, 10, 0}, "d_3_7": {7, 6, 5}, "d_4_3": {3, 12, 1}, "s_5_6": {6, 4, 1}, "vor_1": {6, 8, 4},
	} {
		in := mustGenerate(t, name, 1)
		variables, degree := in.shape()
		require.Equal(t, want, [3]int{variables, degree, in.dimension}, name)
	}
	require.Len(t, expand("table1"), 20)
	require.Len(t, expand("short"), 12)
	require.Len(t, expand("long"), 8)
}

func TestTheSeedFixesARandomRow(t *testing.T) {
	for _, name := range []string{"s_3_5", "d_3_3"} {
		require.Equal(t, mustGenerate(t, name, 1).text, mustGenerate(t, name, 1).text)
		require.NotEqual(t, mustGenerate(t, name, 1).text, mustGenerate(t, name, 2).text)
	}
}

func TestBadRowsAreRefused(t *testing.T) {
	for _, name := range []string{"", "p", "p_2", "p_05", "p_-5", "p_5_5", "b_x", "s_4_3", "s_0_3", "d_1_3", "vor_2", "p_99999999999", "../p_4", "polygon_3", "polygon_5_5", "rank_two_99", "5", "_5"} {
		_, err := generate(name, 1, false)
		require.ErrorContains(t, err, "unknown row", name)
	}
}

func TestDiscriminant(t *testing.T) {
	p := func(texts ...string) []*flint.Poly { return flint.MustParse("a,b,c,d", texts...) }
	// Two blocks, with the eigenvalues a ± b and c ± d.
	A := matrix{p("a", "0", "b", "0"), p("0", "c", "0", "d"), p("b", "0", "a", "0"), p("0", "d", "0", "c")}
	want := p("(4*b*d*(a+b-c-d)*(a+b-c+d)*(a-b-c-d)*(a-b-c+d))^2")[0]
	require.True(t, want.Equal(A.discriminant()))
}

func TestADoubleEigenvalueIsPlantedWhereNoneIsSure(t *testing.T) {
	require.Zero(t, polynomialOf(t, "d_7_2").ConstantTerm().Cmp(big.NewInt(0)))
	require.Positive(t, polynomialOf(t, "d_6_2").ConstantTerm().Sign())
}

func TestRegularZeros(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	require.True(t, haveRegularZero(r, flint.MustParse("x,y,z", "x^2+y^2+z^2-3", "x*y-z")))
	require.False(t, haveRegularZero(r, flint.MustParse("x,y,z", "x^2+y^2+z^2-3", "x*y-2")))
	require.False(t, haveRegularZero(r, flint.MustParse("x,y", "x^2+y^2")))
}
