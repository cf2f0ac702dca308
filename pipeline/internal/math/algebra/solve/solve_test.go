package solve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/wire/task"
)

func TestMain(m *testing.M) { workertest.Main(m) }

func solver(t *testing.T) Solver {
	return Solver{Runner: workertest.Runner(t), Seed: 1, Meter: progress.NewMeter(0, nil)}
}

func ideal(variables string, texts ...string) Ideal {
	return Of(strings.Count(variables, ",")+1, flint.MustParse(variables, texts...)...)
}

func TestPoints(t *testing.T) {
	for name, c := range map[string]struct {
		equations     []string
		complex, real int
	}{
		"radical":                {[]string{"x^2+y^2+z^2-9", "x*y-z", "x^3-y-1"}, 8, 2},
		"no separating variable": {[]string{"x^2-1", "y^2-2", "z^2-3"}, 8, 8},
		"non-radical":            {[]string{"x^2", "y-x-2", "2*x*z-x+4*y*z-2*y+2*z^2-z"}, 2, 2},
		"not curvilinear":        {[]string{"(x^2-2)^2", "(x^2-2)*y", "y^2", "(z^2+x)^2"}, 4, 2},
		"a fat point hides one":  {[]string{"x^2*(x-1)", "y", "z^2", "z*(x-1)-x*(x-1)"}, 2, 2},
		"empty":                  {[]string{"x*y-1", "x", "z"}, 0, 0},
	} {
		s, I := solver(t), ideal("x,y,z", c.equations...)
		P, err := s.Points(t.Context(), I)
		require.NoError(t, err, name)
		require.Equal(t, c.complex, P.W.Degree(), name)
		points, err := s.RealPointsOf(t.Context(), P)
		require.NoError(t, err, name)
		require.Len(t, points, c.real, name)
		for _, x := range points {
			for _, f := range I.Steps[0].Generators {
				require.Zero(t, x.Sign(f), name)
			}
		}
	}
	_, err := solver(t).Points(t.Context(), ideal("x,y", "x*y-1"))
	require.ErrorIs(t, err, ErrInfinite)
}

func TestSignIsExact(t *testing.T) {
	points, err := solver(t).RealPoints(t.Context(), ideal("x,y", "x^2-2", "y^2-x"))
	require.NoError(t, err)
	for text, want := range map[string]int{"y^4-2": 0, "10^400*(y^4-2)+1": 1, "10^400*(y^4-2)-1": -1, "y": -1} {
		require.Equal(t, want, points[0].Sign(flint.MustParse("x,y", text)[0]), text)
	}
}

func TestValues(t *testing.T) {
	s, h := solver(t), flint.MustParse("x,y", "x^2+y^2")[0]
	for equation, want := range map[string]error{"y-1": ErrNotSeparated, "x^2+y^2-3": ErrNotSeparated, "0": ErrInfinite} {
		_, err := s.SeparatingValues(t.Context(), ideal("x,y", "x^2-2", equation), h)
		require.ErrorIs(t, err, want, equation)
	}
	w, err := s.Values(t.Context(), ideal("x,y", "(x^2+y^2-3)^2"), h)
	require.NoError(t, err)
	require.Equal(t, "[-3 1]", fmt.Sprint(w.Coefficients()))
}

func TestEliminationAndSaturation(t *testing.T) {
	s := solver(t)
	image, err := s.Image(t.Context(), ideal("t", "0"), flint.MustParse("t", "3*t^2", "5*t^3")...)
	require.NoError(t, err)
	require.Equal(t, "[25*x1^3 - 27*x2^2]", fmt.Sprint(image))

	basis, err := s.Basis(t.Context(), ideal("x,y", "x*y").Saturate(flint.Var(2, 0)), AnyDegree)
	require.NoError(t, err)
	require.Equal(t, "[x2]", fmt.Sprint(basis))
}

func TestDimensionByBasisAndBySlices(t *testing.T) {
	for want, I := range []Ideal{
		ideal("x,y,z", "x*y-1", "x"),
		ideal("x,y,z", "x^2", "y^3-x", "z*y-1+z"),
		ideal("x,y,z", "x^3*y^3", "y^3*z^3", "x^3*z^3", "x*y*z"),
		ideal("x,y,z", "x^3*y^3", "x^3*z^3", "x^4*y*z", "x^7"),
	} {
		d, err := solver(t).Dimension(t.Context(), I, -1, 3)
		require.NoError(t, err)
		require.Equal(t, want-1, d)
	}
}

func TestComponentsInSkewCoordinates(t *testing.T) {
	// A doubled conic and a line.
	I := ideal("x,y,z", "(x+y+z)^2*(x-2*y)", "(x+y+z)^2*(z-1)", "(x^2+y^2+1)*(x-2*y)", "(x^2+y^2+1)*(z-1)")
	s := solver(t)
	components, err := s.Components(t.Context(), I, 1, 4)
	require.NoError(t, err)
	require.Equal(t, "[{1 [x3 - 1 x1 - 2*x2]} {2 [x1 + x2 + x3 2*x2^2 + 2*x2*x3 + x3^2 + 1]}]", fmt.Sprint(components))
	d, _, err := s.Measure(t.Context(), s.Without(I, components))
	require.NoError(t, err)
	require.Equal(t, -1, d)
}

func TestAPencilSurvivesAnUnluckyFirstSlice(t *testing.T) {
	// The form y has one value on each conic, and this slice meets the one at y = 1 in two rational points.
	I, s := ideal("x,y,z", "y*(y-1)", "x^2+z^2+y*z-3"), solver(t)
	p := &Pencil{solver: s, ideal: I, stream: s.Random(), graph: flint.MustParse("y,z", "2*y+3*z+1"), form: flint.Var(2, 0)}
	ok, err := p.start(t.Context(), true)
	require.NoError(t, err)
	require.True(t, ok)
	require.Equal(t, 2, p.Len())
	for j := range p.Len() {
		c, err := p.Component(t.Context(), j, 2, nil)
		require.NoError(t, err)
		require.Len(t, c.Equations, 2)
	}
}

// tampering alters the images of some tasks, as an unlucky prime would.
type tampering struct {
	task.Runner
	calls *atomic.Int64
	alter func(call int64, images []image)
}

func (r tampering) Run(ctx context.Context, data []byte) ([]byte, error) {
	result, err := r.Runner.Run(ctx, data)
	var images []image
	if bare, _ := task.Drain(data); err != nil || !bytes.HasPrefix(bare, []byte("images")) {
		return result, err
	}
	if _, err := cbor.UnmarshalFirst(result, &images); err != nil {
		return nil, err
	}
	r.alter(r.calls.Add(1), images)
	return task.Marshal(images)
}

func TestUnluckyPrimesAreOutvoted(t *testing.T) {
	I := ideal("x", "3^300*x-5^200")
	for name, alter := range map[string]func(int64, []image){
		"one of the first ballots": func(call int64, images []image) {
			if call == 1 {
				images[0] = image{Prime: images[0].Prime, Shape: 7, Dimension: -1}
			}
		},
		"a later prime": func(call int64, images []image) {
			if call == 2 {
				images[0].Shape, images[0].Rows[0][4] = 7, 0
			}
		},
		"both first ballots": func(call int64, images []image) {
			for i := 0; call == 1 && i < 2; i++ {
				images[i].Shape = 7
			}
		},
	} {
		s := solver(t)
		s.Runner = tampering{s.Runner, new(atomic.Int64), alter}
		basis, err := s.Basis(t.Context(), I, AnyDegree)
		require.NoError(t, err, name)
		require.True(t, basis[0].Equal(I.Steps[0].Generators[0]), name)
	}
}

func TestNothingIsReturnedThatTheFreshPrimeDenies(t *testing.T) {
	s := solver(t)
	s.Runner = tampering{s.Runner, new(atomic.Int64), func(call int64, images []image) {
		if call == 1 {
			images[0].Rows[0][4] ^= 1
		}
	}}
	basis, err := Try(t.Context(), budget.Limit{Primes: 50}, func(ctx context.Context) ([]*flint.Poly, error) {
		return s.Basis(ctx, ideal("x", "3*x-5"), AnyDegree)
	})
	require.NoError(t, err)
	require.Nil(t, basis)
}

func TestAPrimeThatDividesACoefficientHasNoVote(t *testing.T) {
	_, err := (&chain{ctx: t.Context(), prime: 1073741827}).basis(ideal("x", "1073741827*x-1"), everything)
	require.ErrorIs(t, err, errUnlucky)
}

// refusing fails one kind of task, as a worker that keeps crashing does.
type refusing struct {
	task.Runner
	kind string
}

func (r refusing) Run(ctx context.Context, data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte(r.kind+"\n")) {
		return nil, errors.New("crashed")
	}
	return r.Runner.Run(ctx, data)
}

func TestCloseRootsAreSeparatedByEitherIsolator(t *testing.T) {
	// Mignotte's polynomial has two roots within 2^−200 of 2^−40.
	w := flint.MustParse("x", "(x^12-2*(2^40*x-1)^2)*x*(x-1)")[0].Univariate()
	for _, refused := range []string{"real roots", "nothing"} {
		s := solver(t)
		s.Runner = refusing{s.Runner, refused}
		roots, err := s.RealRoots(t.Context(), w)
		require.NoError(t, err)
		require.Len(t, roots, 6)
		samples := slices.Concat([]*big.Rat{roots[0].Beyond(-1)}, Separators(roots), []*big.Rat{roots[5].Beyond(1)})
		require.True(t, slices.IsSortedFunc(samples, (*big.Rat).Cmp))
		for i, sample := range samples {
			require.Equal(t, 1-2*(i%2), w.SignAt(sample))
		}
	}
}

func TestWavesKeepTheOrderAndStop(t *testing.T) {
	var seen []int
	require.NoError(t, Waves(t.Context(), 100, func(_ context.Context, i int) (int, error) { return i * i, nil },
		func(_, square int) bool { seen = append(seen, square); return square == 49 }))
	require.Equal(t, []int{0, 1, 4, 9, 16, 25, 36, 49}, seen)

	_, err := budget.All(t.Context(), 3, func(context.Context, int) (int, error) { panic("broken invariant") })
	require.ErrorContains(t, err, "broken invariant")
}
