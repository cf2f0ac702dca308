package crosscheck

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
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
	// Only where a peer may err can a certificate overrule the expected answer.
	peerMayErr bool
	overruled  int
}

func newTally(t *testing.T, mayGiveUp bool) *tally {
	c := &tally{limit: patience, right: map[pipeline.Method]int{}, undecided: map[pipeline.Method]int{}, spent: map[pipeline.Method]time.Duration{}}
	if mayGiveUp {
		c.limit = 20 * time.Second
	}
	t.Cleanup(func() {
		if 1000*c.overruled > c.right[pipeline.Auto] {
			t.Errorf("the peer was overruled %d times, which is too often to be its fault", c.overruled)
		}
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

// check compares one answer with the dimension of S.
func (c *tally) check(t *testing.T, S set, want int, method pipeline.Method, seed uint64) {
	t.Helper()
	c.compare(t, S.String(), solved{seed: seed, low: want, high: want}, pipeline.Options{Method: method})
}

// checkAll compares the answer of each method that can afford the set, at a point unless that is nil.
func (c *tally) checkAll(t *testing.T, p solved, at map[string]*big.Rat) {
	t.Helper()
	most := map[pipeline.Method]int{pipeline.Fibers: fibersWeight, pipeline.LasVegas: lasVegasWeight}
	for _, method := range methods {
		if method == pipeline.Auto || p.isConjunction() && p.weight() <= most[method] {
			c.compare(t, p.String(), p, pipeline.Options{Method: method, At: at})
		}
	}
}

// compare compares one answer, or the bounds of an unfinished run, with the truth.
func (c *tally) compare(t *testing.T, text string, p solved, opts pipeline.Options) {
	t.Helper()
	opts.Seed, opts.Timeout = &p.seed, c.limit
	result, err := run(t, text, opts)
	c.spent[opts.Method] += result.Elapsed
	about := fmt.Sprintf("method %s, seed %d, expected %s", opts.Method, p.seed, p.expected())
	switch {
	case c.peerMayErr && err == nil && refutes(t, result, p):
		c.overruled++
	case !p.admits(result.Lower, result.Upper):
		t.Errorf("wrong: %s, got %d to %d\n%s", about, result.Lower, result.Upper, text)
	case errors.Is(err, pipeline.ErrTimeout):
		c.undecided[opts.Method]++
		t.Logf("undecided: %s, after %v\n%s", about, c.limit, text)
	case err != nil:
		t.Errorf("failed: %s: %v\n%s", about, err, text)
	default:
		c.right[opts.Method]++
		if result.Elapsed > c.limit/4 {
			t.Logf("slow: %s, took %v\n%s", about, result.Elapsed, text)
		}
	}
}
