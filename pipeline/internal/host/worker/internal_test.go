package worker

import (
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/wire/task"
)

func TestWritingToADeadChildRaisesNoSIGPIPE(t *testing.T) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGPIPE)
	defer signal.Stop(signals)
	l, theirs, err := newLink()
	require.NoError(t, err)
	require.NoError(t, theirs.Close())
	l.send(frame{kind: frameTask, body: make([]byte, 1<<20)})
	assert.Never(t, func() bool { return len(signals) > 0 }, 50*time.Millisecond, 5*time.Millisecond)
	require.NoError(t, l.file.Close())
}

// This is all that ends a worker on another node, or under a wrapper script.
func TestBusyWorkerEndsWhenTheLinkCloses(t *testing.T) {
	l, theirs, err := newLink()
	require.NoError(t, err)
	cmd := command{program: os.Getenv("REALDIM_WORKER"), role: roleWorker}.cmd()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = theirs, theirs, io.Discard
	require.NoError(t, cmd.Start())
	defer time.AfterFunc(30*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
	require.NoError(t, theirs.Close())
	mark := filepath.Join(t.TempDir(), "mark")
	l.send(frame{kind: frameTask, body: step(t, "once "+mark+" sleep 60000")})
	require.Eventually(t, func() bool { _, err := os.Stat(mark); return err == nil }, 30*time.Second, time.Millisecond)
	require.NoError(t, l.file.Close())
	assert.NoError(t, cmd.Wait())
}

func step(t *testing.T, words string) []byte {
	data, err := task.Marshal(words)
	require.NoError(t, err)
	return append([]byte("step\n"), data...)
}

func TestTasksRunInOrderOfArrival(t *testing.T) {
	crew := NewCrew(Config{Program: os.Getenv("REALDIM_WORKER"), Jobs: 1})
	defer crew.Close()
	var group sync.WaitGroup
	clocks := make([]int, 50)
	for i := range clocks {
		group.Add(1)
		crew.submit(step(t, "clock"), func(result []byte, err error) {
			defer group.Done()
			assert.NoError(t, err)
			assert.NoError(t, task.Unmarshal(result, &clocks[i]))
		})
	}
	group.Wait()
	assert.IsIncreasing(t, clocks)
}

func TestCancelledTaskThatEndsInTimeSparesItsWorker(t *testing.T) {
	crew := NewCrew(Config{Program: os.Getenv("REALDIM_WORKER"), Jobs: 1})
	defer crew.Close()
	crew.grace = time.Minute
	before, err := crew.Run(t.Context(), step(t, "pid"))
	require.NoError(t, err)
	crew.cancel(crew.submit(step(t, "sleep 50"), func([]byte, error) { t.Error("a cancelled task was delivered") }))
	after, err := crew.Run(t.Context(), step(t, "pid"))
	require.NoError(t, err)
	assert.Equal(t, before, after)
}

func TestKillDuringAnOOMKillIsStarvation(t *testing.T) {
	assert.Equal(t, starved, diagnose(nil, "", true).cause)
	assert.Equal(t, killed, diagnose(nil, "", false).cause)
	assert.Equal(t, crashed, diagnose(nil, "SIGSEGV: segmentation violation", true).cause)
	assert.Equal(t, starved, diagnose(nil, "srun: error: n1: task 0: Out Of Memory", false).cause)
}

func TestAMessageThatDoesNotEndItsLineSurvivesTheDump(t *testing.T) {
	const dump = "SIGABRT: abort\nPC=0x7f m=3 sigcode=18446744073709551610\n\nrax 0x0\nrbx 0x1\nrcx 0x2\nrdx 0x3\n"
	long := strings.Repeat("x", 3*maxLine)
	for said, want := range map[string]string{
		"FLINT exception (General error):\n    Unreachable":   "FLINT exception (General error):; Unreachable; SIGABRT: abort",
		"FLINT exception (General error):\n    Unreachable\n": "FLINT exception (General error):; Unreachable; SIGABRT: abort",
		long: long[:maxLine] + "; SIGABRT: abort",
		"":   "SIGABRT: abort",
	} {
		var words lastWords
		_, err := words.Write([]byte(said + dump))
		require.NoError(t, err)
		assert.Equal(t, want, words.String())
	}
}

func TestSrunInheritsNoOptionsAgainstOurs(t *testing.T) {
	harmful := []string{"SLURM_EXACT", "SLURM_LABELIO", "SLURM_STDOUTMODE", "SLURM_STDINMODE", "SRUN_OUTPUT", "SRUN_CPUS_PER_TASK"}
	for _, name := range append(harmful, "SLURM_JOB_ID", "SLURM_CONF") {
		t.Setenv(name, "1")
	}
	environment := command{"program", roleWorker, srun(0)}.cmd().Env
	assert.Subset(t, environment, []string{"SLURM_JOB_ID=1", "SLURM_CONF=1"})
	for _, name := range harmful {
		assert.NotContains(t, environment, name+"=1")
	}
}

func TestMemoIsBounded(t *testing.T) {
	m := newMemo(32 << 10)
	for i := range 100 {
		m.Put(Key{byte(i)}, make([]byte, 100))
	}
	_, first := m.Get(Key{0})
	_, last := m.Get(Key{99})
	assert.True(t, first)
	assert.False(t, last)
	assert.LessOrEqual(t, m.Resident(), int64(1<<10))
}

func TestCPUQuota(t *testing.T) {
	for want, files := range map[int]map[string]string{
		8: {"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/cpu.max": "max 100000\n"},
		3: {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/cpu.max": "600000 100000\n", "sys/fs/cgroup/a/cpu.max": "250000 100000\n"},
		1: {
			"proc/self/cgroup":                    "4:memory:/x\n2:cpu,cpuacct:/docker/x\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us":  "50000\n",
			"sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, want, withinQuota(root, 8))
	}
}

func TestAllocation(t *testing.T) {
	a, err := parseAllocation("2(x2),1")
	require.NoError(t, err)
	assert.Equal(t, Allocation{2, 2, 1}, a)
	assert.Equal(t, [][]string{srun(0), srun(1), srun(2), srun(0), srun(1)}, Config{Allocation: a}.launchers())
	assert.Equal(t, [][]string{srun(0), srun(1)}, Config{Allocation: a, Jobs: 2}.launchers())
	for _, text := range []string{"", "0", "2(x)x", "4,,4", "1(x999999999)"} {
		_, err := parseAllocation(text)
		assert.Error(t, err, text)
	}
}

func TestLocate(t *testing.T) {
	prefix, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	for _, name := range []string{"bin/realdim", "libexec/realdim/realdim-worker", "other"} {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(prefix, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(prefix, name), nil, 0o700))
	}
	installed := filepath.Join(prefix, "libexec/realdim/realdim-worker")
	links := t.TempDir()
	require.NoError(t, os.Symlink(filepath.Join(prefix, "bin/realdim"), filepath.Join(links, "realdim")))

	for _, c := range []struct{ variable, dir, path, want string }{
		{"", prefix + "/lib", "", installed},
		{"", "", links, installed},
		{prefix + "/other", prefix + "/lib", links, prefix + "/other"},
		{prefix + "/absent", prefix + "/lib", links, ""},
		{"", links, "", ""},
	} {
		t.Setenv("REALDIM_WORKER", c.variable)
		t.Setenv("PATH", c.path)
		path, err := Locate(c.dir)
		assert.Equal(t, c.want, path, c)
		if c.want == "" {
			assert.ErrorContains(t, err, "REALDIM_WORKER")
		}
	}
}
