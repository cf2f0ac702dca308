package main

import (
	"bytes"
	"context"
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

// execute runs a program on an input. No descendant in its process group outlives the call.
func execute(ctx context.Context, l limit, input, program string, args ...string) execution {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	cmd.SysProcAttr, cmd.WaitDelay = &syscall.SysProcAttr{Setpgid: true}, 100*time.Millisecond
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return execution{err: err}
	}
	kill := func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }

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
			kill()
			if orphans := reap(cmd.Process.Pid); l.cpu {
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
			kill()
		}
	}
}

// reap waits for the adopted processes of a group, and returns their processor time.
func reap(group int) (cpu time.Duration) {
	for {
		var u syscall.Rusage
		if _, err := syscall.Wait4(-group, nil, 0, &u); err != nil && err != syscall.EINTR {
			return cpu
		}
		cpu += time.Duration(u.Utime.Nano() + u.Stime.Nano())
	}
}
