package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// A usage is summed over a process and its living descendants. Their peaks need not coincide, and shared pages count
// in each, so the memory errs on the high side.
type usage struct {
	peakBytes int64
	cpu       time.Duration
}

// usageOf reads Linux's /proc. Elsewhere nothing is known.
func usageOf(pid int) (u usage, known bool) {
	stat := procFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(stat[strings.LastIndex(stat, ")")+1:])
	if len(fields) < 15 {
		return u, false
	}
	const tick = 10 * time.Millisecond
	for _, field := range fields[11:15] { // user and system time, its own and that of its ended children
		ticks, _ := strconv.Atoi(field)
		u.cpu += time.Duration(ticks) * tick
	}
	kib, _ := strconv.ParseInt(strings.TrimSuffix(procField(fmt.Sprintf("/proc/%d/status", pid), "VmHWM"), " kB"), 10, 64)
	u.peakBytes = kib << 10

	for _, child := range childrenOf(pid) {
		v, _ := usageOf(child)
		u.peakBytes, u.cpu = u.peakBytes+v.peakBytes, u.cpu+v.cpu
	}
	return u, true
}

func childrenOf(pid int) (children []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		for field := range strings.FieldsSeq(procFile(list)) {
			if child, err := strconv.Atoi(field); err == nil {
				children = append(children, child)
			}
		}
	}
	return children
}

// machine describes the hardware.
func machine() string {
	model := procField("/proc/cpuinfo", "model name")
	if model == "" {
		model = runtime.GOOS + "/" + runtime.GOARCH
	}
	return fmt.Sprintf("%s, %d cores", model, runtime.NumCPU())
}

// procFile is empty if the process is gone.
func procFile(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// procField returns the value on the first line of the form "key: value".
func procField(path, key string) string {
	for line := range strings.Lines(procFile(path)) {
		if k, value, _ := strings.Cut(line, ":"); strings.TrimSpace(k) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
