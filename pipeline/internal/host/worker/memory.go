package worker

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"syscall"
	"time"
)

// ErrMemory means that a run does not fit in its limit, or in the machine, even with one worker.
var ErrMemory = errors.New("out of memory")

// Each child reports its own resident memory, which works on other nodes too. The crew adds up the reports.
type memoryState struct {
	tasks    int64 // the bytes of unfinished tasks, which the host holds
	others   int64 // the driver, and the results that the host holds
	shortage time.Time
}

// recoveryTime is how long a smaller crew must do well before a larger one is tried again.
const recoveryTime = 30 * time.Second

// account tells the crew what the rest of the run uses.
func (c *Crew) account(others int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.memory.others = others
	c.checkMemory()
	c.dispatch()
}

// checkMemory kills workers until the run is within its limit. The oldest task goes last, so the run advances.
func (c *Crew) checkMemory() {
	for !c.closed && c.err == nil {
		total := c.memory.tasks + c.memory.others
		var victim *worker
		for _, w := range c.workers {
			total += w.resident.Load()
			if victim == nil || w.ticket == nil || victim.ticket != nil && w.since.After(victim.since) {
				victim = w
			}
		}
		c.meter.PeakMemory = max(c.meter.PeakMemory, total)
		switch {
		case c.limit == 0 || total <= c.limit:
			return
		case victim == nil || len(c.workers) == 1 && !victim.used && !victim.abandoned():
			c.fail(fmt.Errorf("%w: the run needs more than the limit of %s, even with one worker", ErrMemory, formatBytes(c.limit)))
		default:
			c.allow(len(c.workers) - 1)
			c.dismiss(victim)
		}
	}
}

// abandoned reports whether the worker is busy with a task that is no longer wanted.
func (w *worker) abandoned() bool { return w.ticket != nil && w.ticket.done == nil }

// starve deals with a worker to which the system refused memory. The last try is in a new worker, alone.
func (c *Crew) starve(w *worker, d death) {
	if c.allowed == 1 && len(c.workers) == 1 && !w.used && w.since.After(c.memory.shortage) {
		c.fail(fmt.Errorf("%w: the system has too little for even one worker (%s)", ErrMemory, d.detail))
	}
	c.allow(len(c.workers) - 1)
}

const ulimitHint = ", probably at the limit set by ulimit"

// crashError is the error of a task that keeps crashing. msolve does not check its allocations, so under ulimit a
// segmentation fault probably is a want of memory. That is only a guess, so the driver may still try another way.
func crashError(d death) error {
	err := fmt.Errorf("a worker crashed %d times on one task (%s)", maxCrashes, d.detail)
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 && strings.Contains(d.detail, "SIGSEGV") {
			return fmt.Errorf("%w%s", err, ulimitHint)
		}
	}
	return err
}

// abortError is the error of a driver that gave up.
func abortError(message string) error {
	if strings.Contains(message, ulimitHint) {
		return fmt.Errorf("%w: %s", ErrMemory, message)
	}
	return errors.New(message)
}

// makeRoom goes down to one worker, and reports whether more were allowed.
func (c *Crew) makeRoom() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.allowed
	c.allow(1)
	for _, w := range c.workers {
		c.dismiss(w)
	}
	c.dispatch()
	return before > 1
}

func (c *Crew) allow(workers int) {
	c.allowed, c.memory.shortage = max(1, workers), time.Now()
}

// relaxMemory allows more workers again, since a shortage may belong to one phase of a long run.
func (c *Crew) relaxMemory() {
	if c.allowed < len(c.seats) && time.Since(c.memory.shortage) > recoveryTime {
		c.allow(min(2*c.allowed, len(c.seats)))
	}
}

func formatBytes(n int64) string {
	size := float64(n)
	for _, unit := range []string{"B", "KiB", "MiB", "GiB"} {
		if size < 1024 {
			return fmt.Sprintf("%.4g %s", size, unit)
		}
		size /= 1024
	}
	return fmt.Sprintf("%.4g TiB", size)
}
