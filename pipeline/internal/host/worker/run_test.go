package worker_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
)

func run(t testing.TB, cfg worker.Config, script ...string) (worker.Outcome, error) {
	return worker.Run(t.Context(), cfg, request(script...), func(job.Progress) {})
}

func noChildren(t *testing.T) {
	t.Helper()
	eventually(t, func() bool { return len(workertest.Children(t)) == 0 })
}

func TestRunAnswersAndCleansUp(t *testing.T) {
	out, err := run(t, config(2), "300× sleep 0", "here print", "300× sleep 0")
	require.NoError(t, err)
	assert.Equal(t, 601, out.Answer.Dimension)
	assert.Equal(t, 300, out.Usage.Tasks)
	assert.Equal(t, 300, out.Usage.Replayed)
	noChildren(t)
}

func TestCancelledRunKeepsTheNewestBounds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	req := request("bounds -1 5", "bounds 0 5", "bounds 0 4", "bounds 1 3", "bounds 1 3 held back", "2× sleep 60000")
	out, err := worker.Run(ctx, config(2), req, func(p job.Progress) {
		if p.Phase == "bounds 1 3 held back" {
			cancel()
		}
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, [2]int{1, 3}, [2]int{out.Progress.Lower, out.Progress.Upper})
	noChildren(t)
}

func TestKilledDriverReplays(t *testing.T) {
	req := request("bounds 0 4", "50× sleep 0", "here sleep 20", "bounds 2 3", "here once "+t.TempDir()+"/mark signal 9")
	lower, upper := -1, 5
	out, err := worker.Run(t.Context(), config(2), req, func(p job.Progress) {
		assert.True(t, lower <= p.Lower && p.Upper <= upper, "[%d, %d] after [%d, %d]", p.Lower, p.Upper, lower, upper)
		lower, upper = p.Lower, p.Upper
	})
	require.NoError(t, err)
	assert.Equal(t, 52, out.Answer.Dimension)
	assert.Equal(t, 50, out.Usage.Tasks)
	assert.Equal(t, 50, out.Usage.Replayed)
}

func TestRunningTaskOutlivesItsDriver(t *testing.T) {
	mark := filepath.Join(t.TempDir(), "mark")
	var killer sync.WaitGroup
	defer killer.Wait()
	killer.Go(func() {
		assert.Eventually(t, func() bool { _, err := os.Stat(mark); return err == nil }, time.Minute, time.Millisecond)
		assert.True(t, workertest.Children(t, "drive")[0].Kill(os.Kill))
	})
	out, err := run(t, config(1), "once "+mark+" pid 500")
	require.NoError(t, err)
	assert.Greater(t, out.Answer.Dimension, 1, "a second attempt would give 1")
}

func TestFailingRuns(t *testing.T) {
	for line, message := range map[string]string{
		"fly":              "cannot fly",
		"here-panic":       "a bug in realdim: broken invariant (in worker_test.toyDriver, line ",
		"here stray-panic": "the driver process crashed 4 times (exit status 2: panic: broken invariant)",
		"here signal 9":    "the driver process was killed 50 times in a row (signal: killed)",
		"signal 9":         "workers were killed 50 times in a row on one task (signal: killed)",
	} {
		_, err := run(t, config(1), line)
		assert.ErrorContains(t, err, message)
	}
	noChildren(t)
}

func TestWrongWorkerProgram(t *testing.T) {
	for script, message := range map[string]string{
		"echo libflint.so is missing >&2; exit 127":     "libflint.so is missing",
		"printf 'realdim-worker\\t0\\n'; exec sleep 60": "another release",
		"exec yes": "does not speak",
	} {
		cfg := worker.Config{Program: filepath.Join(t.TempDir(), "impostor"), Jobs: 2}
		require.NoError(t, os.WriteFile(cfg.Program, []byte("#!/bin/sh\n"+script), 0o700))
		_, err := run(t, cfg, "sleep 0")
		assert.ErrorContains(t, err, "impostor cannot start")
		assert.ErrorContains(t, err, message)
	}
	_, err := worker.Engines(t.Context(), filepath.Join(t.TempDir(), "absent"))
	assert.ErrorContains(t, err, "no such file")
	noChildren(t)
}

func TestWrapperScriptMayPrint(t *testing.T) {
	wrapper := filepath.Join(t.TempDir(), "wrapper")
	require.NoError(t, os.WriteFile(wrapper, []byte("#!/bin/sh\necho Welcome\n\"$REALDIM_WORKER\" \"$@\"\n"), 0o700))
	versions, err := worker.Engines(t.Context(), wrapper)
	require.NoError(t, err)
	assert.Equal(t, worker.Versions{Msolve: "1.2", FLINT: "3.4"}, versions)
}

func TestMemoryLimit(t *testing.T) {
	base, err := run(t, config(1), "sleep 50")
	require.NoError(t, err)
	cfg := config(4)
	cfg.Memory = base.Usage.PeakMemory + 150<<20

	out, err := run(t, cfg, "8× hold 100")
	require.NoError(t, err, "one worker fits")
	assert.Equal(t, 8, out.Answer.Dimension)
	assert.Greater(t, out.Usage.PeakMemory, cfg.Memory, "more were tried")

	for _, script := range [][]string{{"2× hold 200"}, {"sleep 0", "hold 200"}, {"here hold 200"}} {
		_, err = run(t, cfg, script...)
		assert.ErrorIs(t, err, worker.ErrMemory, script)
	}
	cfg.Memory = 1 << 20
	_, err = run(t, cfg)
	assert.ErrorContains(t, err, "limit of 1 MiB")
	noChildren(t)
}

func TestExhaustedMemory(t *testing.T) {
	const flint, gmp = "exit Unable to allocate memory (8).", "exit GNU MP: Cannot allocate memory (size=8)"
	for _, line := range []string{"3× " + flint, "here " + gmp} {
		_, err := run(t, config(2), line)
		assert.ErrorIs(t, err, worker.ErrMemory)
	}
	_, err := run(t, config(2), "2× once "+t.TempDir()+"/mark "+flint)
	assert.NoError(t, err, "a second try, alone, succeeds")
}

func TestSegmentationFaultUnderUlimit(t *testing.T) {
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_DATA, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: min(limit.Cur, 1<<50), Max: limit.Max}))
	defer func() { require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_DATA, &limit)) }()
	_, err := run(t, config(1), "signal 11")
	assert.ErrorIs(t, err, worker.ErrMemory)
	_, err = run(t, config(1), "signal 6")
	assert.NotErrorIs(t, err, worker.ErrMemory)
}

// killAtRandom kills one child after another until the function that it returns is called, which says how many.
func killAtRandom(t *testing.T, roles ...string) (stop func() int) {
	done, count := make(chan struct{}), make(chan int)
	go func() {
		random, kills := rand.New(rand.NewPCG(1, 2)), 0
		for {
			select {
			case <-done:
				count <- kills
				return
			case <-time.After(time.Duration(random.IntN(80)) * time.Millisecond):
			}
			if children := workertest.Children(t, roles...); len(children) > 0 && children[random.IntN(len(children))].Kill(syscall.SIGKILL) {
				kills++
			}
		}
	}()
	return func() int { close(done); return <-count }
}

func TestRunSurvivesRandomKills(t *testing.T) {
	noChildren(t)
	stop := killAtRandom(t)
	out, err := run(t, config(2), "100× sleep 5", "100× sleep 6", "100× sleep 7")
	assert.Positive(t, stop())
	require.NoError(t, err)
	assert.Equal(t, 300, out.Answer.Dimension)
	noChildren(t)
}

func TestPoolKeepsProcesses(t *testing.T) {
	cfg := config(1)
	cfg.Pool = new(worker.Pool)
	first, err := run(t, cfg, "pid", "here pid")
	require.NoError(t, err)
	second, err := run(t, cfg, "pid", "here pid")
	require.NoError(t, err)
	assert.Equal(t, first.Answer.Dimension, second.Answer.Dimension)

	for _, p := range workertest.Children(t) {
		require.True(t, p.Kill(os.Kill))
	}
	_, err = run(t, cfg, "pid")
	require.NoError(t, err, "idle processes may die")

	cfg.Pool.Close()
	noChildren(t)
	_, err = run(t, cfg, "pid")
	require.NoError(t, err)
	noChildren(t)
}

func TestManyCallsLeaveNothing(t *testing.T) {
	const threads, calls, jobs = 8, 250, 2
	descriptors := func() int {
		entries, err := os.ReadDir("/dev/fd")
		require.NoError(t, err)
		return len(entries)
	}
	_, err := run(t, config(1)) // starts Go's poller
	require.NoError(t, err)
	noChildren(t)
	descriptorsBefore, goroutinesBefore := descriptors(), runtime.NumGoroutine()

	cfg := config(jobs)
	cfg.Pool = new(worker.Pool)
	var group sync.WaitGroup
	for range threads {
		group.Go(func() {
			for i := range calls {
				if i%50 == 0 {
					ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
					_, err := worker.Run(ctx, cfg, request("2× sleep 60000"), func(job.Progress) {})
					assert.ErrorIs(t, err, context.DeadlineExceeded)
					cancel()
				}
				out, err := run(t, cfg, fmt.Sprint(i%4, "× sleep 0"))
				assert.NoError(t, err)
				assert.Equal(t, i%4, out.Answer.Dimension)
			}
		})
	}
	group.Wait()
	eventually(t, func() bool { return len(workertest.Children(t)) <= threads*(jobs+1) })
	cfg.Pool.Close()
	noChildren(t)
	eventually(t, func() bool { return descriptors() <= descriptorsBefore && runtime.NumGoroutine() <= goroutinesBefore })
}

func BenchmarkSmallRun(b *testing.B) {
	for name, pool := range map[string]*worker.Pool{"cold": nil, "kept": new(worker.Pool)} {
		b.Run(name, func(b *testing.B) {
			cfg := config(2)
			cfg.Pool = pool
			for b.Loop() {
				_, err := run(b, cfg, "sleep 0", "2× sleep 0")
				require.NoError(b, err)
			}
		})
	}
}
