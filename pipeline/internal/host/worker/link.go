package worker

import (
	"os"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// A link is the host's end of a child's standard input and output.
// It is a socket, because unlike a pipe that can be written with no risk of SIGPIPE.
type link struct {
	file *os.File
	raw  syscall.RawConn

	mu       sync.Mutex
	backlog  [][]byte
	draining bool // a goroutine waits to write the backlog
}

// newLink returns a link and the child's end of it.
func newLink() (*link, *os.File, error) {
	fds, err := socketPair()
	if err != nil {
		return nil, nil, os.NewSyscallError("socketpair", err)
	}
	err = unix.SetNonblock(fds[0], true)
	l := &link{file: os.NewFile(uintptr(fds[0]), "link")}
	theirs := os.NewFile(uintptr(fds[1]), "link")
	if err == nil {
		l.raw, err = l.file.SyscallConn()
	}
	if err != nil {
		_, _ = l.file.Close(), theirs.Close()
		return nil, nil, err
	}
	return l, theirs, nil
}

// send never blocks, so it may be called under a lock. If the child is gone, the reader of the link finds out.
func (l *link) send(f frame) {
	buffers := f.buffers()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.backlog = append(l.backlog, buffers[:]...)
	if l.draining {
		return
	}
	_ = l.raw.Control(func(fd uintptr) { l.draining = !l.flush(fd) })
	if l.draining {
		go l.drain()
	}
}

func (l *link) drain() {
	_ = l.raw.Write(func(fd uintptr) bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.draining = !l.flush(fd)
		return !l.draining
	})
}

// flush writes as much of the backlog as the socket takes, and reports whether none is left.
func (l *link) flush(fd uintptr) bool {
	const maxBuffers = 96
	for len(l.backlog) > 0 {
		n, err := unix.SendmsgBuffers(int(fd), l.backlog[:min(len(l.backlog), maxBuffers)], nil, nil, unix.MSG_NOSIGNAL)
		switch err {
		case nil:
			l.discard(n)
		case unix.EINTR:
		case unix.EAGAIN:
			return false
		default:
			l.backlog = nil
			_ = unix.Shutdown(int(fd), unix.SHUT_WR)
		}
	}
	return true
}

func (l *link) discard(n int) {
	for len(l.backlog) > 0 && n >= len(l.backlog[0]) {
		n -= len(l.backlog[0])
		l.backlog[0], l.backlog = nil, l.backlog[1:]
	}
	if n > 0 {
		l.backlog[0] = l.backlog[0][n:]
	}
}

// hangUp gives both ends an end of file, even if a fork of the host holds a copy of either.
func (l *link) hangUp() {
	_ = l.raw.Control(func(fd uintptr) { _ = unix.Shutdown(int(fd), unix.SHUT_RDWR) })
}
