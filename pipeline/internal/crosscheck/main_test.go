package crosscheck

import (
	"context"
	"errors"
	"flag"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/serve"
)

var (
	long    = os.Getenv("REALDIM_TEST_LONG") != ""
	methods = []pipeline.Method{pipeline.Auto, pipeline.Fibers, pipeline.LasVegas}
	pool    pipeline.Pool
)

// The test binary is its own worker program.
func TestMain(m *testing.M) {
	if worker.IsChild() {
		serve.Main()
	}
	defaults := map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(size(15, 200)), "rapid.nofailfile": "true"}
	for name, value := range defaults {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	workertest.Main(m)
}

// size chooses between the quick run and the long one.
func size(quick, atLength int) int {
	if long {
		return atLength
	}
	return quick
}

// run answers the system that text holds.
func run(t rapid.TB, text string, opts pipeline.Options) (pipeline.Result, error) {
	t.Helper()
	s, err := pipeline.Parse(pipeline.Input{Text: []byte(text)})
	require.NoError(t, err, text)
	opts.Pool = &pool
	return pipeline.Dimension(context.Background(), s, opts)
}

// patience is a time limit that only a hang reaches.
const patience = 5 * time.Minute

// dimension returns the dimension of S, which is small enough for the method.
func dimension(t rapid.TB, S set, method pipeline.Method, seed uint64) int {
	t.Helper()
	result, err := run(t, S.String(), pipeline.Options{Method: method, Seed: &seed, Timeout: patience})
	require.NoError(t, err, "method %s, seed %d:\n%s", method, seed, S)
	return result.Dimension
}

// A tally compares many answers with the truth. A long run gives up on a slow system and counts it; a quick run may not.
type tally struct {
	limit     time.Duration
	right     map[pipeline.Method]int
	undecided map[pipeline.Method]int
	spent     map[pipeline.Method]time.Duration
}

func newTally(t *testing.T, mayGiveUp bool) *tally {
	c := &tally{patience, map[pipeline.Method]int{}, map[pipeline.Method]int{}, map[pipeline.Method]time.Duration{}}
	if mayGiveUp {
		c.limit = 20 * time.Second
	}
	t.Cleanup(func() {
		for _, method := range methods {
			right, undecided := c.right[method], c.undecided[method]
			if right+undecided > 0 {
				t.Logf("%s: %d right, %d undecided, in %v", method, right, undecided, c.spent[method].Round(time.Millisecond))
			}
			if undecided > 0 && (!mayGiveUp || 50*undecided > right) {
				t.Errorf("%s left too many systems undecided", method)
			}
		}
	})
	return c
}

// check compares one answer, or the bounds of an unfinished run, with the truth.
func (c *tally) check(t *testing.T, S set, want int, method pipeline.Method, seed uint64) {
	t.Helper()
	result, err := run(t, S.String(), pipeline.Options{Method: method, Seed: &seed, Timeout: c.limit})
	c.spent[method] += result.Elapsed
	switch {
	case want < result.Lower || result.Upper < want:
		t.Errorf("wrong: method %s, seed %d, expected %d, got %d to %d\n%s", method, seed, want, result.Lower, result.Upper, S)
	case errors.Is(err, pipeline.ErrTimeout):
		c.undecided[method]++
		t.Logf("undecided: method %s, seed %d, expected %d, after %v\n%s", method, seed, want, c.limit, S)
	case err != nil:
		t.Errorf("failed: method %s, seed %d, expected %d: %v\n%s", method, seed, want, err, S)
	default:
		c.right[method]++
		if result.Elapsed > c.limit/4 {
			t.Logf("slow: method %s, seed %d, expected %d, took %v\n%s", method, seed, want, result.Elapsed, S)
		}
	}
}
