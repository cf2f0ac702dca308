package worker_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
)

// startHost runs a script in a host that leads a process group, and returns its pid and its output after the first report.
func startHost(t *testing.T, mode string, script ...string) (pid int, rest func() string) {
	cmd := exec.Command(os.Getenv("REALDIM_WORKER"), append([]string{"host", mode}, script...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	cmd.Stderr = cmd.Stdout
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	output := bufio.NewReader(stdout)
	_, err = output.ReadString('\n')
	require.NoError(t, err)
	return cmd.Process.Pid, func() string {
		text, err := io.ReadAll(output)
		require.NoError(t, err)
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		return lines[len(lines)-1]
	}
}

func TestNoChildOutlivesAKilledHost(t *testing.T) {
	pid, _ := startHost(t, "plain", "bounds 0 1", "2× sleep 60000")
	eventually(t, func() bool { return len(workertest.Group(t, pid)) == 4 })
	require.NoError(t, syscall.Kill(pid, syscall.SIGKILL))
	eventually(t, func() bool { return len(workertest.Group(t, pid)) == 0 })
}

func TestChildrenIgnoreTheTerminalsInterrupt(t *testing.T) {
	dir := t.TempDir()
	pid, rest := startHost(t, "plain", "sleep 0", "bounds 0 1", "once "+dir+"/mark pid 300")
	eventually(t, func() bool { _, err := os.Stat(dir + "/mark"); return err == nil })
	require.NoError(t, syscall.Kill(-pid, syscall.SIGINT))
	assert.Regexp(t, `^\d{2,} <nil> 0$`, rest(), "a second attempt would give 1, not a pid")
}

func TestHostThatIgnoresSIGCHLD(t *testing.T) {
	dir := t.TempDir()
	_, rest := startHost(t, "ignore-sigchld", "bounds 0 1", "once "+dir+"/1 signal 9", "here once "+dir+"/2 signal 9")
	assert.Equal(t, "2 <nil> 0", rest())
	_, rest = startHost(t, "ignore-sigchld", "bounds 0 1", "exit bad reducer")
	assert.Equal(t, "0 a worker crashed 4 times on one task (bad reducer) 0", rest())
}
