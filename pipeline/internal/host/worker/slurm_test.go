package worker_test

import (
	"os"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
)

func TestSlurmCrew(t *testing.T) {
	workertest.StartSlurm(t)
	workertest.Allocate(t)
	cfg := config(0)
	var err error
	cfg.Allocation, err = worker.CurrentAllocation()
	require.NoError(t, err)
	noSteps := func(t *testing.T) {
		eventually(t, func() bool { return workertest.Command(t, "squeue", "--steps", "-h") == "" })
		eventually(t, func() bool { return len(workertest.Children(t, "work")) == 0 })
	}

	t.Run("both nodes work, and any bytes pass", func(t *testing.T) {
		defer noSteps(t)
		crew := worker.NewCrew(cfg)
		defer crew.Close()
		nodes := map[int]bool{}
		eventually(t, func() bool {
			results := make(chan int)
			for range 2 {
				go func() {
					node, err := perform.Run(t.Context(), crew, "node 50")
					assert.NoError(t, err)
					results <- node
				}()
			}
			nodes[<-results], nodes[<-results] = true, true
			return nodes[1] && nodes[2]
		})
		for _, size := range []int{0, 1, 1000, 1024, 5000, 3 << 20} {
			for _, data := range [][]byte{noise(size), make([]byte, size)} {
				back, err := echo.Run(t.Context(), crew, data)
				require.NoError(t, err)
				assert.True(t, slices.Equal(data, back), "%d bytes", size)
			}
		}
	})

	t.Run("a lost task is run again", func(t *testing.T) {
		defer noSteps(t)
		dir := t.TempDir()
		out, err := run(t, cfg, "print", "once "+dir+"/1 signal 9", "once "+dir+"/2 exit", "once "+dir+"/3 signal 9", "20× sleep 1")
		require.NoError(t, err)
		assert.Equal(t, 24, out.Answer.Dimension)
		_, err = run(t, cfg, "exit bad reducer")
		assert.ErrorContains(t, err, "bad reducer")
	})

	t.Run("memory counts on every node", func(t *testing.T) {
		defer noSteps(t)
		limited := cfg
		limited.Memory = 200 << 20
		_, err := run(t, limited, "hold 250")
		assert.ErrorIs(t, err, worker.ErrMemory)
	})

	t.Run("no step outlives a killed host", func(t *testing.T) {
		defer noSteps(t)
		mark := t.TempDir() + "/mark"
		pid, _ := startHost(t, "slurm", "bounds 0 1", "once "+mark+" sleep 600000")
		eventually(t, func() bool { _, err := os.Stat(mark); return err == nil })
		require.NoError(t, syscall.Kill(pid, syscall.SIGKILL))
	})

	t.Run("an allocation that has ended is an error", func(t *testing.T) {
		workertest.Command(t, "scancel", os.Getenv("SLURM_JOB_ID"))
		_, err := run(t, cfg, "sleep 0")
		assert.ErrorContains(t, err, "srun: error")
	})
}
