package pipeline_test

import (
	"cmp"
	"context"
	"crypto/sha256"
	"os"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/semaphore"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/checkpoint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/questions"
	"realdim/pipeline/internal/wire/job"
)

// Resuming works only if the same request leads to the same tasks, whatever the order in which they finish.
func TestResumedRunRepeatsNoWork(t *testing.T) {
	for _, method := range []string{job.Auto, job.Fibers} {
		req, dir := request(t, moderate, method), t.TempDir()
		first, _ := checkpointed(t, req, dir, 3)
		second, _ := checkpointed(t, req, dir, 1)
		assert.Equal(t, first.Answer.Explanation, second.Answer.Explanation)
		// A few tasks are begun on the chance that they will be needed, and those depend on timing.
		assert.Less(t, second.Usage.Tasks, second.Usage.Replayed/4+1, method)
	}
}

func request(tb testing.TB, path, method string) job.Request {
	text, err := os.ReadFile(path)
	require.NoError(tb, err)
	s, _, err := parse.Read([]parse.Source{{Data: text}}, nil)
	require.NoError(tb, err)
	return job.Request{System: s, Method: method, Seed: 1}
}

func checkpointed(tb testing.TB, req job.Request, dir string, jobs int) (out worker.Outcome, saving time.Duration) {
	store, err := checkpoint.Open(tb.Context(), dir, req, false, func(err error) { tb.Error(err) })
	require.NoError(tb, err)
	out, err = worker.Run(tb.Context(), worker.Config{Program: os.Getenv("REALDIM_WORKER"), Jobs: jobs, Store: store}, req, func(job.Progress) {})
	require.NoError(tb, cmp.Or(err, store.Close()))
	return out, store.TimeSaving()
}

// BenchmarkUsage measures the figures that docs/long-runs.md explains.
func BenchmarkUsage(b *testing.B) {
	req := request(b, cmp.Or(os.Getenv("REALDIM_BENCH_FILE"), moderate), cmp.Or(os.Getenv("REALDIM_BENCH_METHOD"), job.Fibers))
	for b.Loop() {
		start, cpu := time.Now(), cpuTime(b)
		out, saving := checkpointed(b, req, b.TempDir(), 0)
		elapsed, cpu := time.Since(start), cpuTime(b)-cpu

		u := out.Usage
		oneCore, tasks := float64(u.Idle+u.Work), float64(u.Tasks)
		b.ReportMetric(100*float64(u.Idle)/oneCore, "serial-%")
		b.ReportMetric(oneCore/float64(span(b, req)), "cores")
		b.ReportMetric(tasks, "tasks")
		b.ReportMetric(float64(u.TaskBytes)/tasks, "task-B")
		b.ReportMetric(float64(u.ResultBytes)/tasks, "result-B")
		b.ReportMetric(1000*u.Work.Seconds()/tasks, "task-ms")
		b.ReportMetric(100*float64(u.Transit)/float64(u.Work+u.Transit), "transit-%")
		b.ReportMetric(100*float64(cpu)/oneCore, "host-%")
		b.ReportMetric(100*float64(saving)/float64(elapsed), "checkpoint-%")
	}
}

type runnerFunc func(context.Context, []byte) ([]byte, error)

func (f runnerFunc) Run(ctx context.Context, task []byte) ([]byte, error) { return f(ctx, task) }

// span is the time that a request takes with a worker for every task at once.
// It times the tasks in a real run, and then runs the recursion again with each task replaced by a wait.
func span(b *testing.B, req job.Request) time.Duration {
	type record struct {
		result []byte
		took   time.Duration
	}
	var records sync.Map
	crew, cores := workertest.Runner(b), semaphore.NewWeighted(int64(runtime.GOMAXPROCS(0)))
	_, err := questions.Answer(b.Context(), runnerFunc(func(ctx context.Context, task []byte) ([]byte, error) {
		if err := cores.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		defer cores.Release(1)
		start := time.Now()
		result, err := crew.Run(ctx, task)
		if err == nil {
			records.Store(sha256.Sum256(task), record{result, time.Since(start)})
		}
		return result, err
	}), req, nil)
	require.NoError(b, err)

	start := time.Now()
	_, err = questions.Answer(b.Context(), runnerFunc(func(ctx context.Context, task []byte) ([]byte, error) {
		r, ok := records.Load(sha256.Sum256(task))
		if !ok { // it was cancelled in the real run
			return crew.Run(ctx, task)
		}
		select {
		case <-time.After(r.(record).took):
			return r.(record).result, nil
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}), req, nil)
	require.NoError(b, err)
	return time.Since(start)
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func BenchmarkSmallSystem(b *testing.B) {
	s := system(b, "x^2 + y^2 + z^2 - 1", "x*y - z")
	for name, pool := range map[string]*pipeline.Pool{"cold": nil, "pool": new(pipeline.Pool)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := pipeline.Dimension(b.Context(), s, pipeline.Options{Pool: pool})
				require.NoError(b, err)
			}
		})
	}
}
