package worker

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// An AnswerFunc is the recursion that a driver runs.
type AnswerFunc func(context.Context, task.Runner, job.Request, func(job.Progress)) (job.Answer, error)

// IsChild reports whether a host started this process.
func IsChild() bool {
	return len(os.Args) == 2 && (os.Args[1] == roleDriver || os.Args[1] == roleWorker)
}

// Serve is the life of a process for which IsChild holds. It does not return.
func Serve(answer AnswerFunc, engines Versions) {
	// The terminal sends SIGINT to the whole process group, but what follows is for the host to decide.
	signal.Ignore(os.Interrupt)
	driver := os.Args[1] == roleDriver
	h, err := connect(driver, engines)
	if err == nil && driver {
		err = drive(h, answer)
	} else if err == nil {
		err = work(h)
	}
	fmt.Fprintln(os.Stderr, err)
	os.Exit(1)
}

// A host is a child's end of its link.
type host struct {
	in *bufio.Reader

	mu  sync.Mutex
	out *bufio.Writer

	busy     atomic.Bool
	wake     chan struct{}
	reported int64 // the resident memory that the host knows of
}

// connect moves the link away from the standard streams, where the engines may print, and greets the host.
// A driver reads through Go's poller, since it has other goroutines to run.
func connect(poll bool, engines Versions) (*host, error) {
	closeInherited()
	var files [2]*os.File
	for std := range files {
		fd, err := unix.FcntlInt(uintptr(std), unix.F_DUPFD_CLOEXEC, 3)
		if err == nil {
			err = unix.SetNonblock(fd, poll)
		}
		if err == nil {
			err = unix.Dup2(2, std)
		}
		if err != nil {
			return nil, err
		}
		if std == 0 {
			go exitWithHost(fd)
		}
		files[std] = os.NewFile(uintptr(fd), "host")
	}
	h := &host{in: bufio.NewReaderSize(files[0], bufferSize), out: bufio.NewWriterSize(files[1], bufferSize), wake: make(chan struct{}, 1)}
	_, _ = h.out.WriteString(engines.greeting())
	h.reported = resident()
	h.send(frame{kind: frameResident, number: uint64(h.reported)})
	go h.watchMemory()
	return h, nil
}

// closeInherited closes what a careless host left open, which would stay open as long as this process is kept.
func closeInherited() {
	entries, _ := os.ReadDir("/dev/fd")
	for _, entry := range entries {
		fd, _ := strconv.Atoi(entry.Name())
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); fd > 2 && err == nil && flags&unix.FD_CLOEXEC == 0 {
			_ = unix.Close(fd)
		}
	}
}

// exitWithHost ends this process, even deep inside an engine, once the link is hung up or the parent is gone.
func exitWithHost(fd int) {
	for parent := os.Getppid(); os.Getppid() == parent; {
		if n, _ := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLHUP}}, 1000); n > 0 {
			break
		}
	}
	unix.Exit(0)
}

// receive returns the next frame. It ends the process if the host has hung up.
func (h *host) receive() (frame, error) {
	f, err := readFrame(h.in)
	if err != nil && err != errProtocol {
		unix.Exit(0)
	}
	return f, err
}

// send ignores errors: if the host is gone, exitWithHost is about to act.
func (h *host) send(f frame) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, b := range f.buffers() {
		_, _ = h.out.Write(b)
	}
	_ = h.out.Flush()
}

func (h *host) setBusy(busy bool) {
	h.busy.Store(busy)
	if busy {
		select {
		case h.wake <- struct{}{}:
		default:
		}
	}
}

// watchMemory reports often while there is work, and sleeps otherwise.
func (h *host) watchMemory() {
	const interval = 10 * time.Millisecond
	for range h.wake {
		for again := true; again; again = h.busy.Load() {
			time.Sleep(interval)
			h.reportMemory()
		}
	}
}

func (h *host) reportMemory() {
	const resolution = 256 << 10
	if now := resident(); max(now-h.reported, h.reported-now) >= resolution {
		h.reported = now
		h.send(frame{kind: frameResident, number: uint64(now)})
	}
}

// work performs tasks, on one thread, since the engines keep their caches by thread.
func work(h *host) error {
	runtime.LockOSThread()
	for {
		f, err := h.receive()
		if err != nil {
			return err
		}
		h.setBusy(true)
		start := time.Now()
		result, err := guard(func() ([]byte, error) { return task.Perform(f.body) })
		f = frame{frameResult, uint64(time.Since(start)), result}
		if err != nil {
			f.kind, f.body = frameError, []byte(err.Error())
		}
		h.setBusy(false)
		h.send(f)
	}
}

// guard turns a panic, and an outcome too large for a frame, into errors.
func guard(f func() ([]byte, error)) (data []byte, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = task.Bug(p)
		}
	}()
	if data, err = f(); err != nil {
		return nil, err
	}
	return data, checkSize(data)
}

func checkSize(body []byte) error {
	if len(body) > maxBody {
		return fmt.Errorf("%s is too much to send between processes", formatBytes(int64(len(body))))
	}
	return nil
}
