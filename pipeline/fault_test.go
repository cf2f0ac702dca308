package pipeline_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/worker/workertest"
)

// faults is how many faults a test must cause: many under make test-faults, and otherwise few.
func faults(few, many int) int {
	if os.Getenv("REALDIM_TEST_FAULTS") != "" {
		return many
	}
	return few
}

// buildCommand returns the path of a new realdim, whose worker program is this test binary.
func buildCommand(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "realdim")
	workertest.Command(t, "go", "build", "-buildvcs=false", "-o", path, "realdim/cmd/realdim")
	return path
}

func TestFaultKilledChildrenNeverChangeTheAnswer(t *testing.T) {
	s, random := load(t, moderate), rand.New(rand.NewPCG(1, 2))
	var workers, drivers, streak atomic.Int64
	unfinished := func() bool { return workers.Load() < int64(faults(6, 200)) && !t.Failed() }
	var killer sync.WaitGroup
	killer.Go(func() {
		for unfinished() {
			// The kills slow down while the run stands still, so that its longest task gets through on any machine.
			time.Sleep(time.Duration(random.Int64N(50*streak.Add(1))) * time.Millisecond)
			role, count := "work", &workers
			if workers.Load() > 5*drivers.Load() {
				role, count = "drive", &drivers
			}
			if victims := workertest.Children(t, role); len(victims) > 0 && victims[random.IntN(len(victims))].Kill(os.Kill) {
				count.Add(1)
			}
		}
	})
	for seed := uint64(0); unfinished(); seed++ {
		primes := 0
		result, err := pipeline.Dimension(t.Context(), s, pipeline.Options{Method: pipeline.Fibers, Seed: &seed, Jobs: 2, Progress: func(p pipeline.Progress) {
			if p.Stats.Primes > primes {
				primes = p.Stats.Primes
				streak.Store(0)
			}
		}})
		assert.NoError(t, err, "seed %d", seed)
		assert.Equal(t, 2, result.Dimension, "seed %d", seed)
	}
	killer.Wait()
	t.Logf("killed %d workers and %d drivers", workers.Load(), drivers.Load())
	assertNoChildren(t)
}

// runUntil runs the command in a process group of its own, and kills the leader alone if it is still there after a time.
// It returns the output, or nil after a kill, once the whole group is gone.
func runUntil(t *testing.T, limit time.Duration, command string, args ...string) []byte {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(command, args...)
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = &stdout, &stderr, &syscall.SysProcAttr{Setpgid: true}
	require.NoError(t, cmd.Start())
	defer time.AfterFunc(limit, func() { _ = cmd.Process.Kill() }).Stop()
	err := cmd.Wait()
	require.Eventually(t, func() bool { return len(workertest.Group(t, cmd.Process.Pid)) == 0 }, 30*time.Second, 5*time.Millisecond)
	if cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL {
		return nil
	}
	require.NoError(t, err, "%s%s", &stdout, &stderr)
	return stdout.Bytes()
}

type answer struct {
	Dimension *int
	Seed      uint64
}

func readAnswer(t *testing.T, output []byte) (a answer) {
	require.NoError(t, json.Unmarshal(output, &a), "%s", output)
	require.NotNil(t, a.Dimension, "%s", output)
	return a
}

func TestFaultKilledRunsResume(t *testing.T) {
	command, random := buildCommand(t), rand.New(rand.NewPCG(3, 4))
	for kills := 0; kills < faults(3, 50); {
		args := []string{moderate, "--method=fibers", "--json", "--checkpoint", t.TempDir()}
		// The kills come at any moment from the start on, and ever later, so that a slow machine finishes too.
		var output []byte
		for window := 20 * time.Millisecond; output == nil; window += window / 2 {
			limit := window/2 + time.Duration(random.Int64N(int64(window)))
			if output = runUntil(t, limit, command, append(args, fmt.Sprint("--jobs=", 1+random.IntN(3)))...); output == nil {
				kills++
			}
		}
		first := readAnswer(t, output)
		assert.Equal(t, 2, *first.Dimension)
		assert.Equal(t, first, readAnswer(t, runUntil(t, time.Hour, command, args...)), "the seed is the saved one")
	}
}

func TestFaultNoChildOutlivesAKillInsideTheEngines(t *testing.T) {
	assert.Nil(t, runUntil(t, time.Second, buildCommand(t), endless, "--method=fibers"))
}
