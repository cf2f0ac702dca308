package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// A limit bounds the time of a process with all its descendants.
type limit struct {
	time time.Duration
	// cpu counts processor time, which other load on the machine does not inflate, in place of elapsed time.
	cpu bool
}

// An execution is what a finished process did.
type execution struct {
	stdout, stderr string
	time           time.Duration
	peakBytes      int64
	late           bool
	err            error
}

// idleFactor times a limit on processor time ends a process that only waits.
const idleFactor = 20

// execute runs a program on an input. No descendant outlives the call. Calls must not overlap.
func execute(ctx context.Context, l limit, input, program string, args ...string) execution {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	// In a group of its own, it does not take a Ctrl-C for a failure.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.WaitDelay = 100 * time.Millisecond
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return execution{err: err}
	}

	var e execution
	var elapsed time.Duration
	done := make(chan error, 1)
	go func() {
		err := cmd.Wait()
		elapsed = time.Since(start)
		done <- err
	}()
	for {
		select {
		case e.err = <-done:
			e.stdout, e.stderr, e.time = stdout.String(), stderr.String(), elapsed
			if orphans := reap(); l.cpu {
				e.time = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime() + orphans
			}
			return e
		// Samples thin out, so that they cost a long run nothing.
		case <-time.After(min(2*time.Millisecond+time.Since(start)/20, 100*time.Millisecond)):
		}
		u, known := usageOf(cmd.Process.Pid)
		e.peakBytes = max(e.peakBytes, u.peakBytes)
		used := time.Since(start)
		if l.cpu && known {
			used = max(u.cpu, used/idleFactor)
		}
		if e.late = e.late || used > l.time; e.late || ctx.Err() != nil {
			_ = cmd.Process.Kill()
		}
	}
}

// reap ends the orphans that this process has adopted, and returns their processor time.
func reap() (cpu time.Duration) {
	for orphans := childrenOf(os.Getpid()); len(orphans) > 0; orphans = childrenOf(os.Getpid()) {
		for _, pid := range orphans {
			var u syscall.Rusage
			_ = syscall.Kill(pid, syscall.SIGKILL)
			_, _ = syscall.Wait4(pid, nil, 0, &u)
			cpu += time.Duration(u.Utime.Nano() + u.Stime.Nano())
		}
	}
	return cpu
}
