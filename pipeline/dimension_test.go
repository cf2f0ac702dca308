package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/worker/workertest"
)

// With Fibers, the first takes about a second, and the second hours. Both have dimension 2.
const (
	moderate = "testdata/p_5.ms"
	endless  = "testdata/p_8.ms"
)

func assertKind(t *testing.T, err, kind error) {
	t.Helper()
	for _, other := range []error{pipeline.ErrInput, pipeline.ErrTimeout, pipeline.ErrMemory, pipeline.ErrInterrupted, pipeline.ErrInternal} {
		assert.Equal(t, other == kind, errors.Is(err, other), "is %q %q?", err, other)
	}
}

func assertNoChildren(t *testing.T) {
	t.Helper()
	assert.Eventually(t, func() bool { return len(workertest.Children(t)) == 0 }, 30*time.Second, 5*time.Millisecond)
}

func TestBadOptions(t *testing.T) {
	t.Setenv("SLURM_JOB_ID", "")
	one := big.NewRat(1, 1)
	for message, opts := range map[string]pipeline.Options{
		`unknown method "cad"`:             {Method: "cad"},
		"below 2^53":                       {Seed: new(uint64(1 << 53))},
		"number of digits":                 {Digits: -1},
		"number of jobs":                   {Jobs: -1},
		"time limit":                       {Timeout: -1},
		"memory limit":                     {Memory: -1},
		`no value to the variable "x"`:     {At: map[string]*big.Rat{}},
		`no value to the variable "y"`:     {At: map[string]*big.Rat{"x": one, "y": nil}},
		`"z", which is not a variable`:     {At: map[string]*big.Rat{"x": one, "y": one, "z": one}},
		"not inside a Slurm allocation":    {Slurm: true},
		"the checkpoint " + moderate + " ": {Checkpoint: moderate},
	} {
		_, err := pipeline.Dimension(t.Context(), system(t, "x*y"), opts)
		assert.ErrorContains(t, err, message)
		assertKind(t, err, pipeline.ErrInput)
	}
	_, err := pipeline.Dimension(t.Context(), nil, pipeline.Options{})
	assertKind(t, err, pipeline.ErrInput)
}

func TestBadTerms(t *testing.T) {
	for _, c := range []pipeline.Constraint{
		{Relation: 17},
		{Terms: []pipeline.Term{{Exponents: []uint32{1}}}},
		{Terms: []pipeline.Term{{Coefficient: big.NewRat(1, 1), Exponents: []uint32{1, 1}}}},
	} {
		_, err := pipeline.NewSystem([]string{"x"}, c)
		assertKind(t, err, pipeline.ErrInput)
	}
}

// x² stands in each relation to zero on the whole line, at one point, or nowhere. So does −x², the other way round.
func TestRelations(t *testing.T) {
	for relation, dimensions := range map[pipeline.Relation][3]int{ // for x², −x² and 0
		pipeline.Equal: {0, 0, 1}, pipeline.NotEqual: {1, 1, -1},
		pipeline.GreaterEqual: {1, 0, 1}, pipeline.LessEqual: {0, 1, 1},
		pipeline.Greater: {1, -1, -1}, pipeline.Less: {-1, 1, -1},
	} {
		for i, c := range []int64{1, -1, 0} {
			terms := []pipeline.Term{{Coefficient: big.NewRat(c, 3), Exponents: []uint32{2}}}
			s, err := pipeline.NewSystem([]string{"x"}, pipeline.Constraint{Terms: terms, Relation: relation})
			require.NoError(t, err)
			result, err := pipeline.Dimension(t.Context(), s, pipeline.Options{})
			require.NoError(t, err)
			assert.Equal(t, dimensions[i], result.Dimension, "relation %d, coefficient %d/3", relation, c)
		}
	}
}

func TestNotes(t *testing.T) {
	notes := system(t, "xy + 0.5*x").Notes()
	require.Len(t, notes, 2)
	assert.Contains(t, notes[0], "xy")
	assert.Contains(t, notes[1], "decimals")
	assert.Empty(t, load(t, moderate).Notes())
	assert.Contains(t, system(t, "cos^-1(a) = 1").Notes(), "cos is read as a variable: for a power of the function, write cos(x)^2")
}

func TestMissingWorkerProgram(t *testing.T) {
	t.Setenv("REALDIM_WORKER", filepath.Join(t.TempDir(), "absent"))
	_, err := pipeline.Dimension(t.Context(), system(t, "x"), pipeline.Options{})
	assert.ErrorContains(t, err, "REALDIM_WORKER")
	assertKind(t, err, pipeline.ErrInternal)
}

func TestEngines(t *testing.T) {
	msolve, flint, err := pipeline.Engines(t.Context(), pipeline.Options{})
	require.NoError(t, err)
	assert.NotEmpty(t, msolve)
	assert.Regexp(t, `^3\.\d`, flint)
}

func TestSeedIsDrawnAndRepeatsTheRun(t *testing.T) {
	s := system(t, "x^2 + y^2 + z^2 - 1", "x*y - z")
	first, err := pipeline.Dimension(t.Context(), s, pipeline.Options{Method: pipeline.Fibers, Jobs: 1})
	require.NoError(t, err)
	again, err := pipeline.Dimension(t.Context(), s, pipeline.Options{Method: pipeline.Fibers, Jobs: 3, Seed: &first.Seed})
	require.NoError(t, err)
	other, err := pipeline.Dimension(t.Context(), s, pipeline.Options{})
	require.NoError(t, err)
	assert.Equal(t, first.Explanation, again.Explanation)
	assert.NotEqual(t, first.Seed, other.Seed)
	assert.Equal(t, pipeline.Auto, other.Method)
}

func TestStoppedCalls(t *testing.T) {
	s, reason := load(t, endless), errors.New("the user left")
	cancelled, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	expired, release := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer release()
	for _, c := range []struct {
		ctx        context.Context
		opts       pipeline.Options
		kind, also error
	}{
		{expired, pipeline.Options{}, pipeline.ErrTimeout, context.DeadlineExceeded},
		{t.Context(), pipeline.Options{Timeout: 500 * time.Millisecond}, pipeline.ErrTimeout, context.DeadlineExceeded},
		{cancelled, pipeline.Options{Progress: func(pipeline.Progress) { cancel(reason) }}, pipeline.ErrInterrupted, reason},
		{cancelled, pipeline.Options{}, pipeline.ErrInterrupted, context.Canceled},
		{t.Context(), pipeline.Options{Memory: 16 << 20}, pipeline.ErrMemory, pipeline.ErrMemory},
	} {
		c.opts.Method, c.opts.Seed = pipeline.Fibers, new(uint64(7))
		result, err := pipeline.Dimension(c.ctx, s, c.opts)
		assertKind(t, err, c.kind)
		assert.ErrorIs(t, err, c.also)
		assert.True(t, -1 <= result.Lower && result.Lower <= 2 && 2 <= result.Upper && result.Upper <= 8, "%+v", result)
		assert.Equal(t, uint64(7), result.Seed)
		assertNoChildren(t)
	}
}

func TestPoolServesManyGoroutines(t *testing.T) {
	var pool pipeline.Pool
	var group sync.WaitGroup
	for i := range 8 {
		want := i%3 - 1
		s := system(t, []string{"x^2 + y^2 + 1", "x^2 + y^2", "x^2 + y^2 - 1"}[want+1])
		group.Go(func() {
			for range 10 {
				result, err := pipeline.Dimension(t.Context(), s, pipeline.Options{Pool: &pool})
				assert.NoError(t, err)
				assert.Equal(t, want, result.Dimension)
			}
		})
	}
	group.Wait()
	assert.NotEmpty(t, workertest.Children(t))
	pool.Close()
	assertNoChildren(t)
}

// The fixture was left by a run that was killed. Never replace it: add another when the format changes.
func TestCheckpointOfFormat1Resumes(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/checkpoint-1")))
	opts := pipeline.Options{Method: pipeline.Fibers, Checkpoint: dir}

	_, err := pipeline.Dimension(t.Context(), load(t, endless), opts)
	assert.EqualError(t, err, "the checkpoint "+dir+" belongs to another system")
	assertKind(t, err, pipeline.ErrInput)

	result, err := pipeline.Dimension(t.Context(), load(t, moderate), opts)
	require.NoError(t, err)
	assert.Equal(t, 2, result.Dimension)
	assert.Equal(t, uint64(2021), result.Seed)
}

func TestReadingKeepsItsLimits(t *testing.T) {
	in := pipeline.Input{Memory: 1}
	for i := range 400_000 {
		in.Text = fmt.Appendf(in.Text, "%d*x*y + y^2 - 3*x >= 0\n", i)
	}
	_, err := pipeline.Parse(in)
	assert.ErrorIs(t, err, pipeline.ErrMemory)

	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(assert.AnError)
	_, err = pipeline.ParseContext(ctx, in)
	assert.ErrorIs(t, err, pipeline.ErrInterrupted)
	_, err = pipeline.Dimension(ctx, system(t, "x^2 + y^2 = 1"), pipeline.Options{AtText: "x=cos(pi/3599),y=sin(pi/3599)"})
	assert.ErrorIs(t, err, assert.AnError)
}
