package sweep

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// read returns a set whose first variable is t.
func read(t *testing.T, variables, text string) semialgebraic.Set {
	sys, _, err := parse.Read([]parse.Source{{Name: "test", Data: []byte(text)}}, strings.Split("t,"+variables, ","))
	require.NoError(t, err)
	return semialgebraic.Of(sys)
}

func auto(t *testing.T) Method {
	return func(ctx context.Context, S semialgebraic.Set) (search.Result, error) {
		return search.Dimension(ctx, solvetest.Solver(t), S, nil)
	}
}

// table writes the dimensions, with each cut in brackets before its own.
func table(r Result) string {
	parts := []string{strconv.Itoa(r.Dimensions[0])}
	for k, cut := range r.Cuts {
		value := cut.Low.RatString()
		if cut.Low.Cmp(cut.High) != 0 {
			value = cut.Refined(30).Low.FloatString(3)
		}
		parts = append(parts, fmt.Sprintf("[%s: %d] %d", value, r.Dimensions[2*k+1], r.Dimensions[2*k+2]))
	}
	return strings.Join(parts, " ")
}

const (
	fourBar = "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = t^2, (u-6)^2+v^2 = 4, t > 0"
	fiveBar = "x^2+y^2 = 1, (x-u)^2+(y-v)^2 = 4, (u-p)^2+(v-q)^2 = t^2, (p-10)^2+q^2 = 9, t >= 0"
)

var sweeps = []struct{ why, variables, text, want string }{
	{"a circle that shrinks twice", "x,y", "x^2+y^2 = t*(t-1)^2", "-1 [0: 0] 1 [1: 0] 1"},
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

func TestAlong(t *testing.T) {
	for _, c := range sweeps {
		S := read(t, c.variables, c.text)
		r, err := Along(t.Context(), solvetest.Solver(t), S, 0, auto(t))
		require.NoError(t, err, c.why)
		assert.Equal(t, c.want, table(r), c.why)
		whole, err := auto(t)(t.Context(), S)
		require.NoError(t, err, c.why)
		assert.Equal(t, whole.Dimension, r.Dimension(), c.why)
	}
}

// at returns the dimension that a partition gives to a value.
func at(r Result, value *big.Rat) int {
	for k, cut := range r.Cuts {
		for cut.Low.Cmp(value) <= 0 && value.Cmp(cut.High) <= 0 && cut.Low.Cmp(cut.High) != 0 {
			cut = cut.Refined(2 - solve.Log2(new(big.Rat).Sub(cut.High, cut.Low)))
		}
		if side := value.Cmp(cut.Low); side <= 0 {
			return r.Dimensions[2*k+1+side]
		}
	}
	return r.Dimensions[2*len(r.Cuts)]
}

// Each way to the cuts is checked alone, by substituting values and the rational cuts.
func TestEachWayAgreesWithSubstitution(t *testing.T) {
	stream, answered := random.For(1, "sweeps"), map[string]int{}
	for range 25 {
		conic := func() string {
			return fmt.Sprintf("(x-(%d)*t)^2+%d*(y-(%d))^2-(%d)*t-%d", stream.IntN(3)-1, 1+stream.IntN(2), stream.IntN(3)-1, stream.IntN(3)-1, stream.IntN(3))
		}
		second := []string{conic(), "x-y-t", "x*y", "t*x-1"}[stream.IntN(4)]
		text := conic() + []string{" = 0", " <= 0", " < 0"}[stream.IntN(3)] + ", " + second + []string{" = 0", " <= 0", " > 0", " != 0"}[stream.IntN(4)]
		w := sweeper{solvetest.Solver(t), read(t, "x,y", text), 0}
		proper, err := w.properness(t.Context())
		require.NoError(t, err, text)
		require.NotNil(t, proper, text)
		for name, way := range map[string]func(context.Context) (*Result, error){"cells": w.byCells, "critical values": w.byCriticalValues, "limits": w.byLimits} {
			r, err := way(t.Context())
			require.NoError(t, err, text)
			if r == nil {
				continue
			}
			if answered[name]++; r.Dimensions == nil {
				require.NoError(t, w.measure(t.Context(), r, auto(t)), text)
			}
			var values []*big.Rat
			for k := range 9 {
				values = append(values, big.NewRat(int64(k-4), 2))
			}
			for _, cut := range r.Cuts {
				values = append(values, cut.Low)
			}
			for _, value := range values {
				fiber, err := auto(t)(t.Context(), w.fiber(solve.Root{Low: value, High: value}))
				require.NoError(t, err, text)
				require.Equal(t, fiber.Dimension, at(*r, value), "%s, by %s, at %s", text, name, value)
			}
		}
	}
	assert.Len(t, answered, 3)
}

func TestAFiberThatEscapesIsNotProper(t *testing.T) {
	for _, text := range []string{"t*x = 1, y = 0", "x^2 = y^2+t", "x^2+y^2 >= t", "(t-1)^2*x^2+y^2 = 1"} {
		proper, err := sweeper{solvetest.Solver(t), read(t, "x,y", text), 0}.properness(t.Context())
		require.NoError(t, err)
		assert.Nil(t, proper, text)
	}
}
