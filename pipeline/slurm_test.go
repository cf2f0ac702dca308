package pipeline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
)

// stalling is a worker program that, in a job's first attempt, hears only its first few tasks.
// So the job is under way but unfinished when it is requeued, however fast the machine.
const stalling = `#!/bin/sh
if [ "$1" = work ] && [ -z "$SLURM_RESTART_COUNT" ]; then
	{ dd bs=1 count=10000 status=none; cat >/dev/null; } | '%[1]s' work
else
	exec '%[1]s' "$1"
fi
`

func TestSlurmRequeuedJobResumes(t *testing.T) {
	workertest.StartSlurm(t)
	t.Setenv("PATH", filepath.Dir(buildCommand(t))+string(filepath.ListSeparator)+os.Getenv("PATH"))
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata")))
	require.NoError(t, os.WriteFile(dir+"/worker", fmt.Appendf(nil, stalling, os.Getenv("REALDIM_WORKER")), 0o700))
	t.Setenv("REALDIM_WORKER", dir+"/worker")
	input, output := filepath.Join(dir, filepath.Base(moderate)), filepath.Join(dir, "output")
	await := func(what string, condition func() bool) {
		for deadline := time.Now().Add(3 * time.Minute); !condition(); time.Sleep(50 * time.Millisecond) {
			text, _ := os.ReadFile(output)
			require.True(t, time.Now().Before(deadline), "waiting for %s; the job said: %s", what, text)
		}
	}
	job := workertest.Command(t, "sbatch", "--parsable", "--ntasks=2", "--output="+output, "--error="+output+".errors",
		"../docs/realdim.sbatch", input, "--method=fibers")
	state := func() string { return workertest.Command(t, "squeue", "-h", "--states=all", "-j", job, "-o", "%T") }

	await("workers on both nodes", func() bool {
		steps := workertest.Command(t, "squeue", "--steps", "-h", "-o", "%j@%N")
		return strings.Contains(steps, "worker@n1") && strings.Contains(steps, "worker@n2")
	})
	await("saved work", func() bool {
		data, _ := os.ReadFile(filepath.Join(input+".checkpoint", "checkpoint.db"))
		return regexp.MustCompile(`"results":[1-9]`).Match(data)
	})
	workertest.Command(t, "scontrol", "requeue", job)
	// Slurm waits for the first attempt's credential to expire. A job that is made to start sooner may be refused.
	await("the job to end", func() bool { return state() == "COMPLETED" || state() == "FAILED" })

	text, err := os.ReadFile(output)
	require.NoError(t, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	require.Len(t, lines, 2)
	assert.Contains(t, lines[0], `"interrupted"`)
	last := readAnswer(t, []byte(lines[1]))
	assert.Equal(t, 2, *last.Dimension)
	assert.Contains(t, lines[0], fmt.Sprint(last.Seed), "the seed is the saved one")
}
