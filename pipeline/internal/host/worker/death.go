package worker

import (
	"bytes"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
)

// A death is why a child ended.
type death struct {
	cause  cause
	detail string
}

type cause int

const (
	crashed cause = iota // by its own doing, which it will probably repeat
	killed               // from outside
	starved              // for want of memory
)

// outOfMemory matches what FLINT, GMP, glibc, Go and Slurm say when memory runs out.
var outOfMemory = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(unable to|cannot|could not) (re)?allocate|failed to reserve|pthread_create failed|out of memory|oom[-_ ]kill`)
})

// diagnose finds the cause of death. The state is nil if something else reaped the child.
func diagnose(state *os.ProcessState, words string, oomKillSeen bool) death {
	var d death
	signal := syscall.Signal(0)
	switch {
	case state != nil:
		d.detail = state.String()
		if status := state.Sys().(syscall.WaitStatus); status.Signaled() {
			signal = status.Signal()
		} else if status.ExitStatus() > 128 { // how srun and shells report a signal
			signal = syscall.Signal(status.ExitStatus() - 128)
		}
		if words != "" {
			d.detail += ": " + words
		}
	case words != "":
		d.detail = words
	default:
		d.detail, signal = "it left no message", syscall.SIGKILL
	}
	switch {
	case outOfMemory().MatchString(words), signal == syscall.SIGKILL && oomKillSeen:
		d.cause = starved
	case signal == syscall.SIGKILL, signal == syscall.SIGTERM, signal == syscall.SIGINT, signal == syscall.SIGHUP:
		d.cause = killed
	}
	return d
}

// lastWords keeps the last few lines of a child's standard error, up to where Go starts a dump of its state.
type lastWords struct {
	mu     sync.Mutex
	lines  []string
	line   []byte // not yet ended
	sealed bool
}

var dumpHeadings = []string{"panic: ", "fatal error: ", "SIGSEGV: ", "SIGABRT: ", "SIGBUS: ", "SIGFPE: ", "SIGILL: ", "SIGQUIT: "}

const maxLine, longestHeading = 200, len("fatal error: ")

func (w *lastWords) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, b := range data {
		if b == '\n' {
			w.endLine()
			continue
		}
		if len(w.line) == maxLine+longestHeading { // keep the start, and enough of the end to see a heading
			w.line = slices.Delete(w.line, maxLine, maxLine+1)
		}
		w.line = append(w.line, max(b, ' '))
		if b == ' ' {
			w.splitAtDump()
		}
	}
	return len(data), nil
}

// splitAtDump ends a message that Go's report of a signal follows on the same line, as it does FLINT's.
func (w *lastWords) splitAtDump() {
	for _, heading := range dumpHeadings {
		if message, found := bytes.CutSuffix(w.line, []byte(heading)); found && strings.HasPrefix(heading, "SIG") {
			w.line = message
			w.endLine()
			w.line = append(w.line, heading...)
		}
	}
}

func (w *lastWords) endLine() {
	const maxLines = 3
	line := strings.TrimSpace(string(w.line[:min(len(w.line), maxLine)]))
	w.line = w.line[:0]
	if line == "" || w.sealed {
		return
	}
	w.lines = append(w.lines[max(0, len(w.lines)+1-maxLines):], line)
	w.sealed = slices.ContainsFunc(dumpHeadings, func(h string) bool { return strings.HasPrefix(line, h) })
}

// forget drops what was said during earlier tasks.
func (w *lastWords) forget() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.lines = nil
}

func (w *lastWords) String() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.endLine()
	return strings.Join(w.lines, "; ")
}

// patience bounds how often one thing is tried again. A crash tends to repeat, so few are allowed.
// A kill says nothing about the work, so many are, and they are forgiven whenever the run advances.
type patience struct {
	crashes, kills int
	advance        int
}

const (
	maxCrashes = 4
	maxKills   = 50
)

// endures counts a death, given how many tasks the run has finished, and reports whether to try again.
func (p *patience) endures(d death, advance int) bool {
	if advance != p.advance {
		p.advance, p.kills = advance, 0
	}
	if d.cause == killed {
		p.kills++
	} else {
		p.crashes++
	}
	return p.crashes < maxCrashes && p.kills < maxKills
}
