package approximate

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

func TestValueAndGradient(t *testing.T) {
	f, gradient := NewPoly(flint.MustParse("x,y,z,w", "y^3*w-y+1")[0]), []float64{9, 9, 9, 9}
	value, magnitude := f.Gradient([]float64{7, 2, 7, -1}, gradient)
	require.Equal(t, 1, f.Shift)
	require.Equal(t, []float64{-4.5, 5.5, 0, -6.5, 0, 4}, append([]float64{value, magnitude}, gradient...))
}

func TestSolveTellsFoundFromCloseAndLost(t *testing.T) {
	for inequality, want := range map[string]Outcome{"x": Found, "10^9*x-10^9+1": Found, "x-1": Close, "x-2": Lost} {
		fs := flint.MustParse("x,y", "x^2+y^2-1", inequality)
		outcome, err := NewProblem(2, fs[:1], fs[1:]).Solve(t.Context(), []float64{-0.3, 2})
		require.NoError(t, err)
		require.Equal(t, want, outcome, inequality)
	}
}

func TestStagesAreTriangular(t *testing.T) {
	// Joint {0, 1} hangs on joints {2, 3} and {4, 5}, and variable 6 is in two equations of its own.
	stages := Stages(7, [][]int{{0, 1, 2, 3}, {0, 1, 4, 5}, {2, 3, 4, 5}, {2, 3}, {4, 5, 6}, {6}, {6}})
	require.Equal(t, []Stage{{[]int{6}, []int{5, 6}}, {[]int{4, 5}, []int{4}}, {[]int{2, 3}, []int{2, 3}}, {[]int{0, 1}, []int{0, 1}}}, stages)
}

func TestEliminateFindsTheRank(t *testing.T) {
	S := NewSystem(flint.MustParse("x,y,z", "y-x^2", "z-x*y", "x*z-y^2"))
	require.Len(t, S.Eliminate([]float64{2, 4, 8}, nil, 0.5, 1e-10), 2)
	require.Len(t, S.Eliminate([]float64{2, 4, 9}, nil, 0.5, 1e-10), 3)
	require.Len(t, S.Eliminate([]float64{2, 4, 8}, []int{2}, 0.5, 1e-10), 1)
}

func TestAssembleALinkage(t *testing.T) {
	const joints = 20
	stream := random.For(1)
	names, drawn := [][2]string{{"0", "0"}, {"17", "0"}}, [][2]int{{0, 0}, {17, 0}}
	var variables, bars []string
	for i := 2; i < joints; i++ {
		name, at := [2]string{fmt.Sprint("x", i), fmt.Sprint("y", i)}, [2]int{stream.IntN(80) - 40, stream.IntN(80) - 40}
		for _, a := range stream.Perm(i)[:min(2, 1+i%6)] {
			dx, dy := at[0]-drawn[a][0], at[1]-drawn[a][1]
			bars = append(bars, fmt.Sprintf("(%s-%s)^2+(%s-%s)^2-%d", name[0], names[a][0], name[1], names[a][1], dx*dx+dy*dy))
		}
		names, drawn, variables = append(names, name), append(drawn, at), append(variables, name[:]...)
	}
	P := NewProblem(len(variables), flint.MustParse(strings.Join(variables, ","), bars...), nil)
	x := P.Start(stream, 0)
	require.NoError(t, P.Assemble(t.Context(), stream, x, 1000))
	for _, f := range P.Equations {
		require.InDelta(t, 0, f.Relative(x), 1e-10)
	}
}

func TestBothSigns(t *testing.T) {
	distance := flint.SquaredDistance(flint.Unit(50, 3))
	for constant, changes := range map[int64]bool{-1: true, 0: false, 1: false} {
		_, negative, err := BothSigns(t.Context(), distance.Scale(big.NewInt(1000)).Add(flint.Int(50, constant)), random.For(1))
		require.NoError(t, err)
		require.Equal(t, changes, negative != nil)
	}
}

func TestComplexValuesAgreeWithRealOnes(t *testing.T) {
	f, gradient := NewPoly(flint.MustParse("x,y", "x^2*y-y^3")[0]), []complex128{1, 0}
	require.Equal(t, -5+0i, f.ComplexAt([]complex128{1i, 2}, 2, gradient))
	require.Equal(t, []complex128{1 + 4i, -13}, gradient)
}

func TestBalanceSpansOrdersOfMagnitude(t *testing.T) {
	fs := flint.MustParse("x,y,z", "10^6*x*y-z", "y+x-10^4", "z+x-10^8*y^2", "x", "y", "z")
	P, x := NewProblem(3, fs[:3], fs[3:]), []float64{1, 1, 1}
	require.NoError(t, P.Balance(t.Context(), x))
	require.InEpsilon(t, 1e6*x[0]*x[1], x[2], 1e-9)
	require.InEpsilon(t, 1e4, x[1]+x[0], 1e-9)
	require.InEpsilon(t, 1e8*x[1]*x[1], x[2]+x[0], 1e-9)
}
