package crosscheck

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// needPeer skips the test if a program is missing. In CI it fails instead.
func needPeer(t *testing.T, program string) {
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// askPeer feeds a script to a program and returns all that it prints.
func askPeer(limit time.Duration, script, program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin = strings.NewReader(script)
	cmd.Cancel = func() error {
		// QEPCAD starts a Singular in another process group, which would go on computing.
		children, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", cmd.Process.Pid))
		for child := range strings.FieldsSeq(string(children)) {
			if pid, err := strconv.Atoi(child); err == nil {
				_ = syscall.Kill(pid, syscall.SIGKILL)
			}
		}
		return cmd.Process.Kill()
	}
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func askSingular(limit time.Duration, script string) (string, error) {
	return askPeer(limit, script+"\nquit;\n", "Singular", "-q", "--no-rc", "--no-warn", "--no-tty", "--cpus=1")
}
