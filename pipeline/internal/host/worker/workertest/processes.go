package workertest

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A Process is a process that has not ended.
type Process struct {
	PID, Parent, Group int
	Role               string // its last argument: "drive" or "work" for a child of a host
}

// Kill sends a signal, if the process is still there.
func (p Process) Kill(signal os.Signal) bool {
	handle, err := os.FindProcess(p.PID)
	if err != nil {
		return false
	}
	defer func() { _ = handle.Release() }()
	now, ok := inspect(p.PID) // the handle now pins the process, so this rules out a reused pid
	return ok && now.Parent == p.Parent && handle.Signal(signal) == nil
}

// Children lists the children of this process that have one of the roles, or all of them if none is given.
func Children(tb testing.TB, roles ...string) []Process {
	return Processes(tb, func(p Process) bool {
		return p.Parent == os.Getpid() && (len(roles) == 0 || slices.Contains(roles, p.Role))
	})
}

// Group lists the members of a process group.
func Group(tb testing.TB, id int) []Process {
	return Processes(tb, func(p Process) bool { return p.Group == id })
}

// Processes lists the processes that match. It skips the test where there is no /proc.
func Processes(tb testing.TB, match func(Process) bool) []Process {
	if runtime.GOOS != "linux" {
		tb.Skip("needs /proc")
	}
	var found []Process
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if p, ok := inspect(pid); ok && match(p) {
				found = append(found, p)
			}
		}
	}
	return found
}

func inspect(pid int) (Process, bool) {
	p := Process{PID: pid}
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	var state string
	if _, err := fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &p.Parent, &p.Group); err != nil || state == "Z" {
		return p, false
	}
	cmdline, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid))
	args := strings.Split(strings.TrimSuffix(string(cmdline), "\x00"), "\x00")
	p.Role = args[len(args)-1]
	return p, true
}
