package worker

import (
	"bytes"
	"os"
	"strconv"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

func socketPair() ([2]int, error) {
	return unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
}

// dieWithParent has a child killed when the thread that started it ends.
func dieWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }

// statm stays open, since it is read a hundred times a second.
var statm = sync.OnceValue(func() int {
	fd, _ := syscall.Open("/proc/self/statm", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	return fd
})

// resident returns the bytes of this process that are in memory.
func resident() int64 {
	var text [128]byte
	n, _ := syscall.Pread(statm(), text[:], 0)
	fields := bytes.Fields(text[:max(n, 0)])
	if len(fields) < 2 {
		return 0
	}
	pages, _ := strconv.ParseInt(string(fields[1]), 10, 64)
	return pages * int64(os.Getpagesize())
}

// oomKills counts the processes that the kernel has killed for want of memory.
func oomKills() int {
	vmstat, _ := os.ReadFile("/proc/vmstat")
	_, rest, _ := bytes.Cut(vmstat, []byte("\noom_kill "))
	count, _, _ := bytes.Cut(rest, []byte("\n"))
	n, _ := strconv.Atoi(string(count))
	return n
}
