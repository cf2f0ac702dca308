package witness

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func plane(texts ...string) []*flint.Poly { return flint.MustParse("x,y", texts...) }

// last returns the greatest real zero of some equations in x and y.
func last(t *testing.T, texts ...string) (greatest Point) {
	zeros, err := solvetest.Solver(t).RealPoints(t.Context(), solve.Of(2, plane(texts...)...))
	require.NoError(t, err)
	for _, x := range zeros {
		if greatest == nil || compare(t, Algebraic(x), greatest) > 0 {
			greatest = Algebraic(x)
		}
	}
	return greatest
}

func compare(t *testing.T, v, w Point) int {
	sign, err := Compare(t.Context(), v, w)
	require.NoError(t, err)
	return sign
}

func squareRoot(t *testing.T, text string) Point {
	roots, err := solvetest.Solver(t).RealRoots(t.Context(), flint.MustParse("x", "x^2-"+text)[0].Univariate())
	require.NoError(t, err)
	return Root(roots[1])
}

// ways returns (√2, √3), made in every way.
func ways(t *testing.T) map[string]Point {
	solved, root := last(t, "x^2-2", "y^2-3"), func(a int64) *flint.Algebraic { return flint.NewAlgebraic(big.NewRat(a, 1)).Root(2) }
	return map[string]Point{
		"solved":   solved,
		"numbers":  Numbers([]*flint.Algebraic{root(2), root(3)}),
		"product":  Product(2, []Point{squareRoot(t, "3"), squareRoot(t, "2")}, [][]int{{1}, {0}}),
		"mapped":   last(t, "x^2-8", "y^2-6").Mapped(flint.Map{M: 2, Images: plane("2*x", "x*y"), Denominator: big.NewInt(4)}),
		"quotient": last(t, "x^2-2", "y^2-6").WithQuotient(1, plane("y")[0], plane("x")[0]).First(2),
		"regular":  Regular(solvetest.Solver(t), plane("(x^2-2)*(x+y)", "(y^2-3)*(x+y)"), solved.Box),
		"later":    Later(func(context.Context) (Point, error) { return solved, nil }),
	}
}

func TestEqualPointsCompareEqualHoweverTheyAreMade(t *testing.T) {
	all := ways(t)
	for a, v := range all {
		for b, w := range all {
			require.Zero(t, compare(t, v, w), "%s and %s", a, b)
		}
	}
}

func TestPointsCloserThanTheirBoxesAreOrdered(t *testing.T) {
	above := last(t, "x^2-2", "10^200*(y^2-3)-1")
	for name, w := range ways(t) {
		require.Equal(t, -1, compare(t, w, above), name)
		require.Equal(t, 1, compare(t, above, w), name)
		require.Equal(t, 1, compare(t, w, Exactly([]*big.Rat{big.NewRat(1, 1), big.NewRat(9, 1)})), name)
	}
}

func TestSignsAreExact(t *testing.T) {
	for name, w := range ways(t) {
		for text, want := range map[string]int{"0": 0, "x-y": -1, "x^2*y^2-6": 0, "10^400*(x^2*y^2-6)+x": 1} {
			sign, err := w.Sign(t.Context(), plane(text)[0])
			require.NoError(t, err)
			require.Equal(t, want, sign, "%s at %s", text, name)
		}
	}
}

func TestBoxesAreNarrowAndHoldThePoint(t *testing.T) {
	for name, w := range ways(t) {
		box, err := w.Box(t.Context(), 300)
		require.NoError(t, err)
		require.True(t, IsNarrow(box, 300), name)
		for i, side := range box {
			square := big.NewRat(int64(2+i), 1)
			require.Negative(t, new(big.Rat).Mul(side.Low, side.Low).Cmp(square), name)
			require.Positive(t, new(big.Rat).Mul(side.High, side.High).Cmp(square), name)
		}
	}
}

func TestLaterLooksOnceButAgainAfterAnError(t *testing.T) {
	calls, failure := 0, errors.New("no worker")
	w := Later(func(context.Context) (Point, error) {
		if calls++; calls == 1 {
			return nil, failure
		}
		return Exactly(Origin(1)), nil
	})
	require.Zero(t, calls)
	for _, want := range []error{failure, nil, nil} {
		_, err := w.Box(t.Context(), 8)
		require.Equal(t, want, err)
	}
	require.Equal(t, 2, calls)
}
