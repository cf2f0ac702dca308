package worker_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
)

func newCrew(tb testing.TB, jobs int) *worker.Crew {
	crew := worker.NewCrew(config(jobs))
	tb.Cleanup(crew.Close)
	return crew
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size)}).Read(data)
	return data
}

func TestTasksOfAnySizeComeBackWhole(t *testing.T) {
	crew := newCrew(t, 3)
	var group sync.WaitGroup
	for _, size := range []int{0, 1, 100, 65535, 65536, 300_000, 5 << 20} {
		for range 3 {
			group.Go(func() {
				data := noise(size)
				back, err := echo.Run(t.Context(), crew, data)
				assert.NoError(t, err)
				assert.True(t, slices.Equal(data, back), "%d bytes", size)
			})
		}
	}
	group.Wait()
}

func TestWhatTasksPrintIsHarmless(t *testing.T) {
	crew := newCrew(t, 1)
	for _, step := range []string{"print", "threads", "print"} {
		n, err := perform.Run(t.Context(), crew, step)
		require.NoError(t, err)
		assert.Equal(t, 1, n, step)
	}
}

func TestWorkersAreHiredOnDemand(t *testing.T) {
	crew := newCrew(t, 3)
	for range 20 {
		_, err := perform.Run(t.Context(), crew, "sleep 1")
		require.NoError(t, err)
	}
	assert.Len(t, workertest.Children(t), 1)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for range 10 {
		go func() { _, _ = perform.Run(ctx, crew, "sleep 60000") }()
	}
	eventually(t, func() bool { return len(workertest.Children(t)) == 3 })
	assert.Never(t, func() bool { return len(workertest.Children(t)) > 3 }, 100*time.Millisecond, 10*time.Millisecond)
}

func TestCancellation(t *testing.T) {
	crew := newCrew(t, 1)
	first, err := perform.Run(t.Context(), crew, "pid")
	require.NoError(t, err)

	mark := filepath.Join(t.TempDir(), "mark")
	ctx, cancel := context.WithCancel(t.Context())
	var group sync.WaitGroup
	for _, step := range []string{"once " + mark + " sleep 60000", "once " + mark + "-queued sleep 0"} {
		group.Go(func() {
			_, err := perform.Run(ctx, crew, step)
			assert.ErrorIs(t, err, context.Canceled)
		})
		eventually(t, func() bool { _, err := os.Stat(mark); return err == nil })
	}
	time.Sleep(10 * time.Millisecond)
	cancel()
	group.Wait()

	second, err := perform.Run(t.Context(), crew, "pid")
	require.NoError(t, err)
	assert.NotEqual(t, first, second, "the busy worker is replaced")
	assert.NoFileExists(t, mark+"-queued", "the queued task is dropped")
}

func TestFailingTasks(t *testing.T) {
	crew := newCrew(t, 1)
	for step, message := range map[string]string{
		"fly":              "cannot fly",
		"panic":            "a bug in realdim: broken invariant (in worker_test.act, line ",
		"stray-panic":      "a worker crashed 4 times on one task (exit status 2: panic: broken invariant)",
		"exit bad reducer": "a worker crashed 4 times on one task (exit status 7: bad reducer)",
		"signal 6":         "a worker crashed 4 times on one task (exit status 2: SIGABRT: abort)",
	} {
		_, err := perform.Run(t.Context(), crew, step)
		assert.ErrorContains(t, err, message)
	}
	for i, fault := range []string{"exit", "signal 9", "signal 11", "signal 15"} {
		n, err := perform.Run(t.Context(), crew, fmt.Sprint("once ", t.TempDir(), "/", i, " ", fault))
		require.NoError(t, err, "one %s is survived", fault)
		assert.Equal(t, 1, n)
	}
	_, err := crew.Run(t.Context(), []byte("newer\n"))
	assert.ErrorContains(t, err, "another release")
}

func eventually(t *testing.T, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(2 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "the condition never held")
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	crew := newCrew(b, 1)
	for _, size := range []int{100, 10_000, 1_000_000} {
		b.Run(fmt.Sprint(size, "B"), func(b *testing.B) {
			data := noise(size)
			for b.Loop() {
				_, err := echo.Run(b.Context(), crew, data)
				require.NoError(b, err)
			}
		})
	}
}
