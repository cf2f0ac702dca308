package critical

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/task"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// The counts of the non-negative forms in testdata, as Gröbner bases modulo a prime give them.
var counts = map[string][]int{
	"b_4_moved": {1, 7, 45, 117, 119},
	"b_5_moved": {1, 9, 76, 274, 476, 397},
	"d_4_3":     {1, 11, 51, 131},
	"d_4_4":     {1, 11, 51, 131, 205},
	"p_6_moved": {1, 3, 9, 27, 65, 101, 0},
	"p_8_moved": {1, 3, 9, 27, 81, 239, 489, 407, 0},
	"vor_1":     {1, 7, 35, 75, 62, 16, 0},
}

func load(tb testing.TB, name string) *flint.Poly {
	text, err := os.ReadFile("testdata/" + name + ".ms")
	require.NoError(tb, err)
	lines := strings.SplitN(strings.TrimSpace(string(text)), "\n", 3)
	return flint.MustParse(lines[0], lines[2])[0].Homogenize()
}

func form(variables, text string) *flint.Poly { return flint.MustParse(variables, text)[0] }

// local performs tasks in this process, in whatever order they come, and keeps their hashes.
type local struct {
	sync.Mutex
	tasks [][sha256.Size]byte
}

func (l *local) Run(_ context.Context, data []byte) ([]byte, error) {
	l.Lock()
	defer l.Unlock()
	l.tasks = append(l.tasks, sha256.Sum256(data))
	return task.Perform(data)
}

const motzkin = "x^4*y^2+x^2*y^4-3*x^2*y^2*z^2+z^6"

func TestNonNegativeForms(t *testing.T) {
	for _, c := range []struct {
		F      *flint.Poly
		counts []int
	}{
		{form("x", "3"), []int{1}},
		{form("x,y,z", "x^2+y^2"), []int{1, 1, 0}},
		{form("x,y,z", "x^2+x*y+y^2+z^2"), []int{1, 1, 1}},
		{form("x,y,z", "x^4+y^4+z^4"), []int{1, 3, 9}},
		{form("x,y,z", "x^4+10^100*y^4+10^200*z^4"), []int{1, 3, 9}},
		{form("x,y,z", "(1000*x+999*y)^4+(1001*x+1000*y+z)^4+z^4"), []int{1, 3, 9}},
		{form("x,y,z", motzkin), []int{1, 5, 11}},
		{form("x,y,z", "10^40*((x^2-2*z^2)^2+(y^2-3*z^2)^2)+z^4"), []int{1, 3, 9}},
	} {
		for seed := range uint64(5) {
			point, err := Negative(t.Context(), new(local), seed, c.F, c.counts)
			require.NoError(t, err, "%v, seed %d", c.F, seed)
			require.Nil(t, point, "%v, seed %d", c.F, seed)
		}
	}
}

func TestNegativeOnATinyRegion(t *testing.T) {
	for _, digits := range []int{0, 3, 9, 15, 40} {
		for _, c := range []struct {
			F      *flint.Poly
			counts []int
		}{
			{form("x,y,z", fmt.Sprintf("10^%d*((3*x-z)^2+(7*y-x)^2)-z^2", digits)), []int{1, 1, 1}},
			{form("x,y,z", fmt.Sprintf("10^%d*((x^2-2*z^2)^2+(y^2-3*z^2)^2)-z^4", digits)), []int{1, 3, 9}},
			{form("x,y,z", fmt.Sprintf("10^%d*(%s)-x^2*y^2*z^2", digits, motzkin)), []int{1, 5, 15}},
		} {
			for seed := range uint64(5) {
				point, err := Negative(t.Context(), new(local), seed, c.F, c.counts)
				require.NoError(t, err, "%v, seed %d", c.F, seed)
				require.NotNil(t, point, "%v, seed %d", c.F, seed)
				require.Negative(t, c.F.At(point).Sign())
				for _, a := range point {
					require.NotZero(t, a.Sign())
				}
			}
		}
	}
}

func TestNegativeEverywhere(t *testing.T) {
	for _, F := range flint.MustParse("x,y", "-1", "-x^2-y^2") {
		point, err := Negative(t.Context(), new(local), 1, F, []int{1, F.Degree() / 2})
		require.NoError(t, err)
		require.Negative(t, F.At(point).Sign())
	}
}

func TestAWrongCountStalls(t *testing.T) {
	for _, wrong := range [][]int{{1, 5, 12}, {1, 5, 13}, {1, 6, 11}, {1, 5, 10}, {1, 3, 11}, {1, 0, 11}} {
		_, err := Negative(t.Context(), new(local), 1, form("x,y,z", motzkin), wrong)
		require.ErrorIs(t, err, ErrStalled, wrong)
	}
}

func TestSingularFormsOnWorkers(t *testing.T) {
	for _, name := range []string{"b_4_moved", "d_4_3", "p_6_moved"} {
		point, err := Negative(t.Context(), workertest.Runner(t), 1, load(t, name), counts[name])
		require.NoError(t, err, name)
		require.Nil(t, point, name)
	}
}

func TestTasksDoNotDependOnTheirOrder(t *testing.T) {
	var a, b local
	for _, r := range []*local{&a, &b} {
		_, err := Negative(t.Context(), r, 7, load(t, "p_6_moved"), counts["p_6_moved"])
		require.NoError(t, err)
	}
	require.ElementsMatch(t, a.tasks, b.tasks)
}

type broken struct{ error }

func (b broken) Run(context.Context, []byte) ([]byte, error) { return nil, b.error }

func TestARunnersErrorComesBack(t *testing.T) {
	failure := errors.New("no worker")
	_, err := Negative(t.Context(), broken{failure}, 1, form("x,y,z", motzkin), []int{1, 5, 11})
	require.ErrorIs(t, err, failure)
}

func TestAChartCountsEachPointOnce(t *testing.T) {
	ball := func(low, high int64) *flint.Ball { return flint.NewBall(big.NewRat(low, 3), big.NewRat(high, 3), 200) }
	point := func(re, im *flint.Ball) certificate { return certificate{Box: enclose([]*flint.Ball{re, im})} }
	var c chart
	c.add([]certificate{point(ball(1, 2), ball(0, 0)), point(ball(2, 3), ball(0, 0))})
	require.Len(t, c.boxes, 1, "boxes that touch may hold the same point")
	c.add([]certificate{point(ball(1, 2), ball(1, 2)), point(ball(1, 1), ball(-1, -1))})
	require.Len(t, c.boxes, 3, "a pair of conjugates")
}

// Each iteration takes a new seed, so a long run also shows that none stalls.
func BenchmarkNegative(b *testing.B) {
	for _, name := range []string{"d_4_3", "d_4_4", "vor_1", "b_4_moved", "b_5_moved", "p_6_moved", "p_8_moved"} {
		b.Run(name, func(b *testing.B) {
			F := load(b, name)
			for seed := uint64(0); b.Loop(); seed++ {
				point, err := Negative(b.Context(), new(local), seed, F, counts[name])
				require.NoError(b, err)
				require.Nil(b, point)
			}
		})
	}
}
