package sweep

import (
	"context"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// read returns a set whose last variable is t.
func read(t testing.TB, variables, text string) semialgebraic.Set {
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, strings.Split(variables+",t", ","))
	require.NoError(t, err)
	return semialgebraic.Of(sys)
}

func question(t testing.TB, count bool) Question {
	s := solvetest.Solver(t)
	return Question{Solver: s, Count: count, Measure: func(ctx context.Context, S semialgebraic.Set) (search.Result, error) {
		return search.Dimension(ctx, s, S, nil)
	}}
}

// value writes a count, or a dimension, which beside counts follows a d.
func value(f cells.Fiber, count bool) string {
	if f.Count != nil {
		return f.Count.String()
	} else if count {
		return fmt.Sprintf("d%d", f.Dimension)
	}
	return strconv.Itoa(f.Dimension)
}

// table writes the fibers, with each cut in brackets before its own.
func table(P cells.Partition, count bool) string {
	parts := []string{value(P.Fibers[0], count)}
	for k, cut := range P.Cuts {
		at := cut.Low.RatString()
		if cut.Low.Cmp(cut.High) != 0 {
			at = cut.Refined(30).Low.FloatString(3)
		}
		parts = append(parts, fmt.Sprintf("[%s: %s] %s", at, value(P.Fibers[2*k+1], count), value(P.Fibers[2*k+2], count)))
	}
	return strings.Join(parts, " ")
}

const (
	fourBar = "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = t^2, (u-6)^2+v^2 = 4, t > 0"
	fiveBar = "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = 4, (u-p)^2+(v-q)^2 = t^2, (p-10)^2+q^2 = 9, t >= 0"
)

var sweeps = []struct{ why, variables, text, want string }{
	{"a circle that shrinks twice", "x,y", "x^2+y^2 = t*(t-1)^2", "-1 [0: 0] 1 [1: 0] 1"},
	{"a circle shrinks at irrational values, where no point survives", "x,y", "x^2+y^2 = (t^2-2)^2", "1 [-1.414: 0] 1 [1.414: 0] 1"},
	{"a fiber escapes", "x", "t*x = 1", "0 [0: -1] 0"},
	{"a fiber grows", "x,y", "t*x = 0", "1 [0: 2] 1"},
	{"irrational ends", "x,y", "x^2+y^2+t^2 <= 2", "-1 [-1.414: 0] 2 [1.414: 0] -1"},
	{"open ends", "x", "x^2+t^2 < 1", "-1 [-1: -1] 1 [1: -1] -1"},
	{"an inequality touches", "x,y", "x^2+y^2 = 1, x >= t", "1 [1: 0] -1"},
	{"a choice", "x,y", "x^2+y^2 = 1, (x > t or y = t/2)", "1 [1: 0] 0 [2: 0] -1"},
	{"t does not occur", "x,y", "x^2 = 2", "1"},
	{"only t occurs", "x", "t^2 = 4", "-1 [-2: 1] -1 [2: 1] -1"},
	{"every fiber is singular", "x,y", "(x^2+y^2)*(x^2+y^2-t) = 0", "0 [0: 0] 1"},
	{"a four-bar", "x,y,u,v", fourBar, "-1 [3: 0] 1 [9: 0] -1"},
	{"a five-bar", "x,y,u,v,p,q", fiveBar, "-1 [4: 0] 2 [16: 0] -1"},
	{"a four-bar with a joint limit", "x,y,u,v", "x^2+y^2 = 4, (x-t-u)^2+(y-v)^2 = 36, u^2+v^2 = 25, v >= 0, -5/2 <= u, u <= 0, t > 0", "-1 [0: -1] 1 [9.227: 0] -1"},
	{"a circle beside empty fibers", "x,y", "x^2+y^2 = 1, t*(x^2+2*y^2) >= 0", "-1 [0: 1] 1"},
	{"a joint that is free at one length", "x,y,u,v", "x = 1, y = 0, (u-x)^2+(v-y)^2 = 4, (u-t)^2+v^2 = 4", "-1 [-3: 0] 0 [1: 1] 0 [5: 0] -1"},
}

var counts = []struct{ why, variables, text, want string }{
	{"two folds", "x", "x^3-3*x = t", "1 [-2: 2] 3 [2: 2] 1"},
	{"a cusp is no fold", "x", "x^3 = t", "1"},
	{"a pitchfork is no fold", "x", "x^3 = t*x", "1 [0: 1] 3"},
	{"a node is no fold", "x", "x^2 = (t^2-2)^2", "2 [-1.414: 1] 2 [1.414: 1] 2"},
	{"an isolated point is no fold", "x", "x^2 + (t^2-2)^2 = 0", "0 [-1.414: 1] 0 [1.414: 1] 0"},
	{"folds open to both sides", "x,y", "y^2 = 1, x^2 = y*t", "2"},
	{"a branch escapes", "x", "(t^2-2)*x^2 + x = 1", "2 [-1.414: 1] 2 [-1.323: 1] 0 [1.323: 1] 2 [1.414: 1] 2"},
	{"a branch crosses a weak boundary", "x", "x^3+x = t^2-2, x >= 0", "1 [-1.414: 1] 0 [1.414: 1] 1"},
	{"a branch crosses a hole", "x", "x = t, x^2 != 2", "1 [-1.414: 0] 1 [1.414: 0] 1"},
	{"a branch touches a boundary", "x", "x = (t^2-2)^2, x <= 0", "0 [-1.414: 1] 0 [1.414: 1] 0"},
	{"a branch lies in a boundary", "x,y", "x*(x-t) = 0, y = x+1, x >= 0", "1 [0: 1] 2"},
	{"a strict inequality excludes a surface", "x,y", "x*(x^2-t) = 0, x*(y-1) = 0, x != 0", "0 [0: 0] 2"},
	{"more equations than unknowns", "x,y", "x^2 = t, y^2 = t, x*y = t", "0 [0: 1] 2"},
	{"alternatives cross", "x", "x = t or x = -t", "2 [0: 1] 2"},
	{"a vertical line", "x", "(t-1)*(x^2-t) = 0", "0 [0: 1] 2 [1: d1] 2"},
	{"a finite set", "x,y", "x^2 = 2, y^2 = t^2, x = t", "0 [-1.414: 2] 0 [1.414: 2] 0"},
	{"a circle shrinks", "x,y", "x^2+y^2 = t", "0 [0: 1] d1"},
	{"a free variable", "x,y", "x^2 = t", "0 [0: d1] d1"},
	{"the complex fibers are curves", "x,y", "(x^2-t)^2 + y^2 = 0", "0 [0: 1] 2"},
}

func TestAlong(t *testing.T) {
	for count, cases := range map[bool][]struct{ why, variables, text, want string }{false: sweeps, true: counts} {
		for _, c := range cases {
			S := read(t, c.variables, c.text)
			r, err := question(t, count).Along(t.Context(), S, S.N()-1)
			require.NoError(t, err, c.why)
			assert.Equal(t, c.want, table(r.Partition, count), c.why)
		}
	}
}

// ways returns the partition by each way to the cuts that has one. It lets every variable occur.
func ways(t *testing.T, S semialgebraic.Set, count bool) map[string]cells.Partition {
	w, found := sweeper{Question: question(t, count), S: S, t: S.N() - 1}, map[string]cells.Partition{}
	w.Settled = func(context.Context, cells.Partition) {}
	var err error
	w.proper, err = w.properness(t.Context())
	require.NoError(t, err)
	for name, way := range map[string]func(context.Context) (*Result, error){"cells": w.byCells, "events": w.byEvents, "limits": w.byLimits} {
		if name == "limits" && (count || w.proper == nil) {
			continue
		}
		r, err := way(t.Context())
		require.NoError(t, err, "%v by %s", S, name)
		if r == nil {
			continue
		} else if r.Fibers == nil {
			require.NoError(t, w.measure(t.Context(), r), "%v by %s", S, name)
		}
		found[name] = minimal(r.Merged())
	}
	return found
}

// The race hides a way that is wrong and slow, so the events are also tried alone.
func TestEventsAlone(t *testing.T) {
	for _, c := range counts[:len(counts)-2] {
		P, answered := ways(t, read(t, c.variables, c.text), true)["events"]
		require.True(t, answered, c.why)
		assert.Equal(t, c.want, table(P, true), c.why)
	}
	for _, c := range sweeps[:2] {
		assert.Equal(t, c.want, table(ways(t, read(t, c.variables, c.text), false)["events"], false), c.why)
	}
}

func TestEventsOfStages(t *testing.T) {
	for _, c := range []struct{ why, text, want string }{
		{"two stages degenerate at once", "u^2 = 5-(x-3)^2-y^2, v^2 = 5-x^2-(y-3)^2", "-1 [1.414: 0] 1 [2.828: 0] -1"},
		{"a regular point survives a cut", "u^2 = 9-(x-1)^2-y^2, v^2 = 1", "-1 [0: -1] 1 [4: 0] -1"},
	} {
		w := sweeper{Question: question(t, false), S: read(t, "x,y,u,v", "x^2+y^2 = t^2, t > 0, "+c.text), t: 4}
		w.Settled = func(context.Context, cells.Partition) {}
		r, err := w.byEvents(t.Context())
		require.NoError(t, err, c.why)
		require.NotNil(t, r, c.why)
		require.NoError(t, w.measure(t.Context(), r), c.why)
		assert.Equal(t, c.want, table(r.Merged(), false), c.why)
	}
}

// rounds scales the random tests. REALDIM_SWEEP_ROUNDS makes them so many times as long.
func rounds(usual int) int {
	factor, _ := strconv.Atoi(os.Getenv("REALDIM_SWEEP_ROUNDS"))
	return usual * max(factor, 1)
}

// randomFamily returns two conditions on x, y and t, which often touch, escape or share a component.
func randomFamily(stream random.Stream) string {
	small := func() int { return stream.IntN(3) - 1 }
	conic := func() string {
		return fmt.Sprintf("(x-(%d)*t)^2+%d*(y-(%d))^2-(%d)*t-%d", small(), 1+stream.IntN(2), small(), small(), stream.IntN(3))
	}
	curve := func() string {
		return []string{conic(), conic(), "x-y-t", "x*y", "t*x-1", "y-x^3+t*x", "(t^2-2)*y-x", "x*(y-t)", "y^2-t*x^2", "x+t^2-2"}[stream.IntN(10)]
	}
	relation := func() string { return []string{" = 0", " <= 0", " > 0", " != 0"}[stream.IntN(4)] }
	switch stream.IntN(5) {
	case 0:
		return conic() + relation() + ", " + curve() + relation()
	case 1:
		return conic() + " = 0, (" + curve() + " = 0 or " + curve() + " = 0)"
	}
	return curve() + " = 0, " + curve() + " = 0, " + curve() + relation()
}

// Each way to the cuts gives the same table, and that agrees with the fibers at fixed values and at the cuts.
func TestEachWayAgreesWithTheOthersAndWithSubstitution(t *testing.T) {
	stream, answered := random.For(1, "sweeps"), map[string]int{}
	for round := range rounds(24) {
		text, count := randomFamily(stream), round%3 > 0
		S := read(t, "x,y", text)
		if len(slices.DeleteFunc(S.Support(), func(i int) bool { return i == 2 })) < 2 {
			continue
		}
		found := ways(t, S, count)
		P := found["cells"]
		for name, other := range found {
			answered[name]++
			require.Equal(t, table(P, count), table(other, count), "%s, by %s", text, name)
		}
		w := sweeper{Question: question(t, count), S: S, t: 2}
		for k, sample := range Samples(P.Cuts) {
			places := map[int]solve.Root{2 * k: {Low: sample, High: sample}}
			if k < len(P.Cuts) && P.Cuts[k].W.Degree() <= 4 {
				places[2*k+1] = P.Cuts[k]
			}
			for place, at := range places {
				fiber, _, err := w.Fiber(t.Context(), w.fiber(at))
				require.NoError(t, err, text)
				require.Equal(t, value(fiber, count), value(P.Fibers[place], count), "%s, at %s", text, at.Low)
			}
		}
	}
	assert.Len(t, answered, 3)
}

func TestAFiberThatEscapesIsNotProper(t *testing.T) {
	for _, text := range []string{"t*x = 1, y = 0", "x^2 = y^2+t", "x^2+y^2 >= t", "(t-1)^2*x^2+y^2 = 1", "x^2 = 1, (x-t)*y^2 = 1", "x^2 = t, y^3 <= x"} {
		proper, err := sweeper{Question: question(t, false), S: read(t, "x,y", text), t: 2}.properness(t.Context())
		require.NoError(t, err)
		assert.Nil(t, proper, text)
	}
}

// A stopped run may show only what the finished one does.
func TestSettledPartsAreFinal(t *testing.T) {
	for _, text := range []string{"x^3-3*x = t, y = u, u = v, v = p, p = x", "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = t^2, (u-6)^2+v^2 = 4, x = p, p^2 = q"} {
		S, q := read(t, "x,y,u,v,p,q", text+", 3*q = 1"), question(t, true)
		var partial []cells.Partition
		q.Settled = func(_ context.Context, P cells.Partition) { partial = append(partial, P) }
		r, err := q.Along(t.Context(), S, 6)
		require.NoError(t, err)
		require.Contains(t, partial[0].Fibers, cells.Unsettled, text)
		for _, P := range partial {
			for k, sample := range Samples(P.Cuts) {
				if fiber := P.Fibers[2*k]; fiber != cells.Unsettled {
					assert.Equal(t, value(at(r.Partition, sample), true), value(fiber, true), "%s, at %s", text, sample)
				}
			}
		}
	}
}

// at returns the fiber that a partition gives to a value.
func at(P cells.Partition, value *big.Rat) cells.Fiber {
	place := 0
	for _, cut := range P.Cuts {
		place += 1 + value.Cmp(cut.Refined(200).Low)
	}
	return P.Fibers[place]
}

// A crank of length t drives two dyads, and those a third.
func BenchmarkATriangularLinkage(b *testing.B) {
	S := read(b, "x,y,a,b,c,d,e,f", `x^2+y^2 = t^2, t > 0, (a-x)^2+(b-y)^2 = 25, (a+4)^2+(b+1)^2 = 17,
		(c-x)^2+(d-y)^2 = 38, (c+4)^2+(d+1)^2 = 15, (e-a)^2+(f-b)^2 = 16, (e-c)^2+(f-d)^2 = 13`)
	for b.Loop() {
		_, err := question(b, false).Along(b.Context(), S, S.N()-1)
		require.NoError(b, err)
	}
}
