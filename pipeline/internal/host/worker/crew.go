package worker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

// A Crew is the workers of one run. It gives them tasks in the order of arrival, and replaces those that die.
type Crew struct {
	pool   *Pool
	grace  time.Duration
	limit  int64         // on memory
	failed chan struct{} // closed once err is set

	mu       sync.Mutex
	err      error
	closed   bool
	seats    []*seat
	workers  map[*process]*worker
	idle     []*worker
	allowed  int // the most workers at once, which is fewer than the seats while memory is short
	queue    []*ticket
	queued   int // the tickets in the queue that are still wanted
	hiring   *time.Timer
	stopped  []*process
	finished int
	memory   memoryState
	meter    meter
}

// A seat is a place for one worker.
type seat struct {
	command command
	taken   bool
	starts  patience
}

type worker struct {
	*process
	seat    *seat
	started bool    // it has greeted
	used    bool    // it has finished a task, of which something may remain in memory
	ticket  *ticket // what it is doing
	since   time.Time
}

// A ticket follows one task from its arrival to its outcome.
type ticket struct {
	task     []byte
	done     func([]byte, error) // nil once the task is cancelled or finished
	worker   *worker
	attempts patience
}

const (
	// A cancelled task may run this much longer before its worker is killed, since a new worker costs more.
	localGrace = 30 * time.Millisecond
	slurmGrace = time.Second
	// hiringDelay is how long tasks must queue before another worker is started. Short runs need only one.
	hiringDelay = 3 * time.Millisecond
)

// NewCrew starts the first worker, or with Slurm all of them. The caller must call Close.
func NewCrew(cfg Config) *Crew {
	c := &Crew{pool: cfg.Pool, grace: localGrace, limit: cfg.Memory, failed: make(chan struct{}), workers: map[*process]*worker{}}
	for _, launcher := range cfg.launchers() {
		c.seats = append(c.seats, &seat{command: command{cfg.Program, roleWorker, launcher}})
	}
	c.allowed = len(c.seats)
	first := 1
	if cfg.Allocation != nil {
		c.pool, c.grace, first = nil, slurmGrace, len(c.seats)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.meter.begin()
	c.hire(first, true)
	return c
}

// Run makes a Crew a task.Runner.
func (c *Crew) Run(ctx context.Context, task []byte) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	outcomes := make(chan outcome, 1)
	t := c.submit(task, func(result []byte, err error) { outcomes <- outcome{result, err} })
	select {
	case o := <-outcomes:
		return o.result, o.err
	case <-c.failed:
		return nil, c.err
	case <-ctx.Done():
		c.cancel(t)
		return nil, ctx.Err()
	}
}

type outcome struct {
	result []byte
	err    error
}

// submit queues a task. Unless the crew fails or the task is cancelled, done is called later, with no lock held.
func (c *Crew) submit(task []byte, done func([]byte, error)) *ticket {
	c.mu.Lock()
	defer c.mu.Unlock()
	t := &ticket{task: task, done: done}
	c.meter.arrive()
	c.memory.tasks += int64(len(task))
	c.queue = append(c.queue, t)
	c.queued++
	c.dispatch()
	return t
}

func (c *Crew) cancel(t *ticket) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.abandon(t)
}

func (c *Crew) abandon(t *ticket) {
	if t.done == nil {
		return
	}
	c.settle(t)
	w := t.worker
	if w == nil {
		c.queued--
		return
	}
	time.AfterFunc(c.grace, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if w.ticket == t {
			c.dismiss(w)
			c.dispatch()
		}
	})
}

// settle ends the wait for a ticket, and returns whom to tell, if anyone.
func (c *Crew) settle(t *ticket) func([]byte, error) {
	done := t.done
	if done != nil {
		c.memory.tasks -= int64(len(t.task))
		c.meter.leave()
		t.task, t.done = nil, nil
	}
	return done
}

// dispatch gives queued tasks to idle workers, and finds more workers if tasks remain.
func (c *Crew) dispatch() {
	if c.closed || c.err != nil {
		return
	}
	c.hire(c.shortfall(), len(c.workers) == 0)
	for c.queued > 0 && len(c.idle) > 0 {
		t := c.queue[0]
		c.queue[0], c.queue = nil, c.queue[1:]
		if t.done == nil {
			continue
		}
		c.queued--
		w := c.idle[len(c.idle)-1]
		c.idle = c.idle[:len(c.idle)-1]
		t.worker, w.ticket, w.since = w, t, time.Now()
		w.words.forget()
		w.send(frame{kind: frameTask, body: t.task})
	}
	if c.hiring == nil && c.shortfall() > 0 {
		c.hiring = time.AfterFunc(hiringDelay, func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.hiring = nil
			c.hire(c.shortfall(), true)
			c.dispatch()
		})
	}
}

// shortfall is how many more workers the queue could use.
func (c *Crew) shortfall() int {
	n := min(c.allowed, len(c.seats)) - len(c.workers)
	if n <= 0 || c.closed || c.err != nil {
		return 0
	}
	unserved := c.queued
	for _, w := range c.workers {
		if w.ticket == nil {
			unserved--
		}
	}
	return min(n, unserved)
}

// hire fills up to n seats, from the pool and then, if it may, with new processes.
func (c *Crew) hire(n int, mayStart bool) {
	for _, s := range c.seats {
		if n <= 0 {
			return
		}
		if s.taken {
			continue
		}
		w := &worker{process: c.pool.take(s.command, c), seat: s, used: true}
		if w.process == nil && !mayStart {
			return
		}
		if w.process == nil {
			w.process, w.used = s.command.start(c), false
		}
		s.taken, c.workers[w.process] = true, w
		if w.ready.Load() {
			c.welcome(w)
		}
		n--
	}
}

func (c *Crew) welcome(w *worker) {
	w.started, w.seat.starts = true, patience{}
	c.idle = append(c.idle, w)
}

// remove forgets a worker. Its task, if still wanted, goes back to the head of the queue.
func (c *Crew) remove(w *worker) {
	delete(c.workers, w.process)
	c.idle = slices.DeleteFunc(c.idle, func(v *worker) bool { return v == w })
	w.seat.taken = false
	if t := w.ticket; t != nil && t.done != nil {
		t.worker = nil
		c.queue = slices.Insert(c.queue, 0, t)
		c.queued++
	}
	w.ticket = nil
}

// dismiss kills a worker.
func (c *Crew) dismiss(w *worker) {
	c.remove(w)
	w.stop()
	c.stopped = append(slices.DeleteFunc(c.stopped, (*process).isGone), w.process)
}

// release gives an idle worker to the pool, or else kills it.
func (c *Crew) release(w *worker) {
	if c.pool.keep(w.process) {
		c.remove(w)
	} else {
		c.dismiss(w)
	}
}

func (c *Crew) greeted(p *process) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if w := c.workers[p]; w != nil && !w.started {
		c.welcome(w)
		c.dispatch()
	}
}

func (c *Crew) received(p *process, f frame) {
	var done func([]byte, error)
	c.mu.Lock()
	switch w := c.workers[p]; {
	case w == nil:
	case f.kind == frameResident:
		c.checkMemory()
	case w.ticket != nil:
		done = c.finish(w, f)
	}
	c.dispatch()
	c.mu.Unlock()
	switch {
	case done == nil:
	case f.kind == frameResult:
		done(f.body, nil)
	default:
		done(nil, errors.New(string(f.body)))
	}
}

func (c *Crew) finish(w *worker, f frame) func([]byte, error) {
	t := w.ticket
	if t.done != nil {
		c.finished++
		c.meter.record(t, len(f.body), time.Duration(f.number), time.Since(w.since))
	}
	w.ticket, w.used = nil, true
	c.idle = append(c.idle, w)
	c.relaxMemory()
	if c.closed {
		c.release(w)
	}
	return c.settle(t)
}

func (c *Crew) died(p *process, d death) {
	var done func([]byte, error)
	c.mu.Lock()
	if w := c.workers[p]; w != nil {
		done = c.bury(w, d)
		c.dispatch()
	}
	c.mu.Unlock()
	if done != nil {
		done(nil, crashError(d))
	}
}

// bury deals with a worker's death. A task that keeps crashing is settled, since the driver may know another way.
func (c *Crew) bury(w *worker, d death) func([]byte, error) {
	var done func([]byte, error)
	switch t := w.ticket; {
	case !w.started:
		if !w.seat.starts.endures(d, c.finished) {
			c.seats = slices.DeleteFunc(c.seats, func(s *seat) bool { return s == w.seat })
		}
		if len(c.seats) == 0 {
			c.fail(startError(w.program, d))
		}
	case t == nil || t.done == nil:
	case d.cause == starved:
		c.starve(w, d)
	case t.attempts.endures(d, c.finished):
	case d.cause == killed:
		c.fail(fmt.Errorf("workers were killed %d times in a row on one task (%s)", maxKills, d.detail))
	default:
		done = c.settle(t)
	}
	c.remove(w)
	return done
}

func startError(program string, d death) error {
	if d.cause == starved {
		return fmt.Errorf("%w: the worker program cannot start (%s)", ErrMemory, d.detail)
	}
	return fmt.Errorf("the worker program %s cannot start (%s)", program, d.detail)
}

func (c *Crew) fail(err error) {
	if c.err == nil {
		c.err = err
		close(c.failed)
	}
}

// advance counts the tasks that have finished.
func (c *Crew) advance() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.finished
}

// Close abandons all tasks, and kills the workers that the pool does not take.
func (c *Crew) Close() { awaitExit(c.disband()...) }

// disband is Close without the wait. It returns the processes to wait for.
func (c *Crew) disband() []*process {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	for _, w := range c.workers {
		switch {
		case w.ticket == nil:
			c.release(w)
		case c.pool != nil && c.err == nil && time.Since(w.since) < c.grace:
			c.abandon(w.ticket)
		default:
			c.dismiss(w)
		}
	}
	return slices.Clone(c.stopped)
}
