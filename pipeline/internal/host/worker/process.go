package worker

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A command says how to start a child.
type command struct {
	program, role string
	launcher      []string // what runs the program on another node, if anything
}

// An owner hears from its processes, on their goroutines. It may still hear from one that it has given up.
type owner interface {
	greeted(*process)
	received(*process, frame)
	died(*process, death)
}

// A process is the host's handle on one child.
type process struct {
	command
	link     *link
	words    lastWords
	resident atomic.Int64
	ready    atomic.Bool // it has greeted, and versions is set
	versions Versions

	stopping chan struct{} // closed by stop
	stopOnce sync.Once
	gone     chan struct{} // closed once it is reaped and its descriptors are closed

	mu    sync.Mutex
	owner owner
	dead  bool
}

const (
	greetingTimeout = time.Minute
	// launcherTimeout is how long srun may take to end its step in good order.
	launcherTimeout = 2 * time.Second
	// exitTimeout is how long a run waits for its killed children, which may have gigabytes to give back.
	exitTimeout = 300 * time.Millisecond
)

// start returns at once. Its owner hears of a failure to start as a death.
func (c command) start(o owner) *process {
	p := &process{command: c, owner: o, stopping: make(chan struct{}), gone: make(chan struct{})}
	go func() {
		d := p.live()
		p.mu.Lock()
		p.dead = true
		p.mu.Unlock()
		close(p.gone)
		if o := p.currentOwner(); o != nil {
			o.died(p, d)
		}
	}()
	return p
}

// live is the life of the child, from its start until it is reaped.
func (p *process) live() death {
	// The child dies with the thread that starts it, so that thread must not go to a goroutine that might end it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	link, theirs, err := newLink()
	if err != nil {
		return death{crashed, err.Error()}
	}
	defer func() { _ = link.file.Close() }()
	stderr, theirStderr, err := os.Pipe()
	if err != nil {
		_ = theirs.Close()
		return death{crashed, err.Error()}
	}
	defer func() { _ = stderr.Close() }()

	cmd := p.cmd()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = theirs, theirs, theirStderr
	err = cmd.Start()
	_, _ = theirs.Close(), theirStderr.Close()
	if err != nil {
		return death{crashed, err.Error()}
	}
	p.link = link
	oomKillsBefore := oomKills()

	var helpers sync.WaitGroup
	var readErr error
	exited := make(chan struct{})
	helpers.Go(func() { _, _ = io.Copy(&p.words, stderr) })
	helpers.Go(func() { readErr = p.read(); p.stop() })
	helpers.Go(func() { p.endOnStop(cmd.Process, exited) })

	// A host that ignores SIGCHLD, or reaps its children itself, leaves no state here.
	state, _ := cmd.Process.Wait()
	close(exited)
	link.hangUp()
	_ = stderr.SetReadDeadline(time.Now().Add(exitTimeout))
	helpers.Wait()
	_ = cmd.Process.Release()

	switch {
	case errors.Is(readErr, errProtocol):
		return death{crashed, readErr.Error()}
	case errors.Is(readErr, os.ErrDeadlineExceeded):
		return death{crashed, "it did not respond"}
	}
	return diagnose(state, p.words.String(), oomKills() > oomKillsBefore)
}

func (c command) cmd() *exec.Cmd {
	cmd := exec.Command(c.program, c.role)
	environment := os.Environ()
	if c.launcher != nil {
		environment = slices.DeleteFunc(environment, misleadsSrun)
		cmd = exec.Command(c.launcher[0], append(append([]string{}, c.launcher[1:]...), c.program, c.role)...)
	}
	cmd.Env = append(environment, "OMP_NUM_THREADS=1", "GOTRACEBACK=none")
	if c.role == roleWorker {
		cmd.Env = append(cmd.Env, "GOMAXPROCS=2")
	}
	cmd.SysProcAttr = dieWithParent()
	return cmd
}

// read passes on what the child sends, until it can read no more.
func (p *process) read() (err error) {
	r := bufio.NewReaderSize(p.link.file, bufferSize)
	if p.launcher == nil {
		_ = p.link.file.SetReadDeadline(time.Now().Add(greetingTimeout))
	}
	if p.versions, err = readGreeting(r); err != nil {
		return err
	}
	_ = p.link.file.SetReadDeadline(time.Time{})
	p.ready.Store(true)
	if o := p.currentOwner(); o != nil {
		o.greeted(p)
	}
	for {
		f, err := readFrame(r)
		if err != nil {
			return err
		}
		if f.kind == frameResident {
			p.resident.Store(int64(f.number))
		}
		if o := p.currentOwner(); o != nil {
			o.received(p, f)
		}
	}
}

// endOnStop kills through an os.Process, which holds a pidfd where there are such, and so never hits a reused pid.
func (p *process) endOnStop(child *os.Process, exited <-chan struct{}) {
	select {
	case <-exited:
		return
	case <-p.stopping:
	}
	if p.launcher != nil {
		p.link.hangUp()
		select {
		case <-exited:
			return
		case <-time.After(launcherTimeout):
		}
	}
	_ = child.Kill()
}

// send is for a process that is ready.
func (p *process) send(f frame) { p.link.send(f) }

// stop ends the child without waiting for it.
func (p *process) stop() { p.stopOnce.Do(func() { close(p.stopping) }) }

// handTo changes the owner, to none if o is nil, and reports whether the process is still alive.
func (p *process) handTo(o owner) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.dead {
		p.owner = o
	}
	return !p.dead
}

func (p *process) currentOwner() owner {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.owner
}

func (p *process) isGone() bool {
	select {
	case <-p.gone:
		return true
	default:
		return false
	}
}

// awaitExit waits a short time for stopped processes. Their own goroutines reap any that take longer.
func awaitExit(processes ...*process) {
	timeout := time.After(exitTimeout)
	for _, p := range processes {
		select {
		case <-p.gone:
		case <-timeout:
			return
		}
	}
}
