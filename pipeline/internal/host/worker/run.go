package worker

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Config says where and within which limits a run works.
type Config struct {
	Program    string     // the path of realdim-worker
	Jobs       int        // the most workers at once; 0 for one on each CPU
	Memory     int64      // the limit on resident bytes; 0 for none
	Allocation Allocation // where the workers run; nil for here
	Pool       *Pool
	Store      Store // nil for one in memory
}

// An Outcome is how far a run came. Answer is set only if there was no error.
type Outcome struct {
	Answer   job.Answer
	Progress job.Progress
	Usage    Usage
}

// Run answers a request. It calls report, on this goroutine, with the newest progress. If ctx ends it returns the cause.
func Run(ctx context.Context, cfg Config, req job.Request, report func(job.Progress)) (out Outcome, err error) {
	out.Progress = job.Progress{Lower: -1, Upper: len(req.System.Names())}
	if ctx.Err() != nil {
		return out, context.Cause(ctx)
	}
	r := &run{
		Config: cfg, progress: out.Progress, progressed: make(chan struct{}, 1), ended: make(chan struct{}),
		flights: map[Key]*flight{}, awaited: map[uint64]*flight{},
	}
	if r.request, err = task.Marshal(req); err != nil {
		return out, err
	}
	if r.Store == nil {
		r.Store = newMemo(cfg.Memory)
	}
	r.crew = NewCrew(cfg)
	processes := len(cfg.launchers()) + 1
	cfg.Pool.expect(processes)
	defer cfg.Pool.expect(-processes)
	defer func() { out = r.close() }()

	r.mu.Lock()
	r.startDriver()
	r.mu.Unlock()
	// A slow report must not keep the children running.
	defer context.AfterFunc(ctx, func() { r.close() })()
	for {
		select {
		case <-r.progressed:
			report(r.latest())
		case <-r.ended:
			select {
			case <-r.progressed:
				report(r.latest())
			default:
			}
			return out, r.err
		case <-r.crew.failed:
			return out, r.crew.err
		case <-ctx.Done():
			return out, context.Cause(ctx)
		}
	}
}

// A run stands between the driver and the crew.
type run struct {
	Config
	request    []byte
	crew       *Crew
	progressed chan struct{}
	ended      chan struct{} // closed once answer or err is set

	mu       sync.Mutex
	driver   *process // nil once the run is over
	briefed  bool     // the driver has been sent the request
	restarts patience
	stopped  []*process
	flights  map[Key]*flight
	awaited  map[uint64]*flight // by the driver's identifiers
	replayed int
	progress job.Progress
	answer   job.Answer
	err      error
}

// A flight is a task that the crew has, and the identifiers under which the driver waits for it.
type flight struct {
	key     Key
	bare    Key // without the fuel
	ticket  *ticket
	waiters []uint64
}

// orphanGrace is how long the tasks of a dead driver go on, since the next driver will probably ask for them.
const orphanGrace = 5 * time.Second

func (r *run) startDriver() {
	c := command{program: r.Program, role: roleDriver}
	if r.driver = r.Pool.take(c, r); r.driver == nil {
		r.driver = c.start(r)
	}
	r.briefed = false
	r.brief()
}

func (r *run) brief() {
	if !r.briefed && r.driver.ready.Load() {
		r.briefed = true
		r.driver.words.forget()
		r.driver.send(frame{kind: frameRequest, body: r.request})
		r.account()
	}
}

func (r *run) account() { r.crew.account(r.driver.resident.Load() + r.Store.Resident()) }

func (r *run) greeted(p *process) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if p == r.driver {
		r.brief()
	}
}

func (r *run) received(p *process, f frame) {
	var key, bare Key
	if f.kind == frameTask {
		key, bare = keysOf(f.body)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if p != r.driver {
		return
	}
	switch f.kind {
	case frameTask:
		r.issue(f.number, key, bare, f.body)
	case frameCancel:
		r.withdraw(f.number)
	case frameResident:
		r.account()
	case frameProgress:
		r.advance(f.body)
	case frameAnswer:
		r.end(task.Unmarshal(f.body, &r.answer))
	case frameAbort:
		r.end(abortError(string(f.body)))
	}
}

func (r *run) issue(id uint64, key, bare Key, body []byte) {
	result, ok := r.Store.Get(bare)
	if !ok && key != bare {
		result, ok = r.Store.Get(key)
	}
	if ok {
		r.replayed++
		r.driver.send(frame{frameResult, id, result})
		return
	}
	f := r.flights[key]
	if f == nil {
		f = &flight{key: key, bare: bare}
		f.ticket = r.crew.submit(body, func(result []byte, err error) { r.land(f, result, err) })
		r.flights[key] = f
	}
	f.waiters = append(f.waiters, id)
	r.awaited[id] = f
}

func (r *run) land(f *flight, result []byte, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.driver == nil || r.flights[f.key] != f {
		return
	}
	delete(r.flights, f.key)
	for _, id := range f.waiters {
		delete(r.awaited, id)
		if err != nil {
			r.driver.send(frame{frameError, id, []byte(err.Error())})
		} else {
			r.driver.send(frame{frameResult, id, result})
		}
	}
	if err == nil && task.IsFinished(result) {
		r.Store.Put(f.bare, result)
	} else if err == nil {
		r.Store.Put(f.key, result)
	}
	if r.Memory > 0 {
		r.account()
	}
}

func (r *run) withdraw(id uint64) {
	if f := r.awaited[id]; f != nil {
		delete(r.awaited, id)
		f.waiters = slices.DeleteFunc(f.waiters, func(other uint64) bool { return other == id })
		r.dropIfUnwanted(f)
	}
}

func (r *run) dropIfUnwanted(f *flight) {
	if len(f.waiters) == 0 && r.flights[f.key] == f {
		delete(r.flights, f.key)
		r.crew.cancel(f.ticket)
	}
}

// advance takes in a report. A driver that replays knows less than the one before it, whose bounds still stand.
func (r *run) advance(body []byte) {
	var p job.Progress
	if err := task.Unmarshal(body, &p); err != nil {
		return
	}
	if old := r.progress; p.Lower < old.Lower || p.Upper > old.Upper {
		p.Lower, p.Upper = max(p.Lower, old.Lower), min(p.Upper, old.Upper)
		for _, chance := range old.RestsOn {
			if !slices.Contains(p.RestsOn, chance) {
				p.RestsOn = append(p.RestsOn, chance)
			}
		}
	}
	if old := r.progress.Partial; old != nil && (p.Partial == nil || old.Settled && !p.Partial.Settled) {
		p.Partial = old
	}
	r.progress = p
	select {
	case r.progressed <- struct{}{}:
	default:
	}
}

func (r *run) latest() job.Progress {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.progress
}

func (r *run) died(p *process, d death) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if p != r.driver {
		return
	}
	again := r.restarts.endures(d, r.crew.advance())
	switch {
	case !again && !p.ready.Load():
		r.end(startError(r.Program, d))
	case d.cause == starved && (!again || !r.crew.makeRoom()):
		r.end(fmt.Errorf("%w: the system has too little for the driver process (%s)", ErrMemory, d.detail))
	case !again && d.cause == killed:
		r.end(fmt.Errorf("the driver process was killed %d times in a row (%s)", maxKills, d.detail))
	case !again:
		r.end(fmt.Errorf("the driver process crashed %d times (%s)", maxCrashes, d.detail))
	default:
		r.orphanFlights()
		r.startDriver()
	}
}

func (r *run) orphanFlights() {
	clear(r.awaited)
	for _, f := range r.flights {
		f.waiters = nil
	}
	time.AfterFunc(orphanGrace, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		for _, f := range r.flights {
			r.dropIfUnwanted(f)
		}
	})
}

// end is for when the driver has said its last word, or is dead.
func (r *run) end(err error) {
	select {
	case <-r.crew.failed: // such as the memory limit, which a quick answer must not slip past
		err = r.crew.err
	default:
	}
	if err != nil || !r.Pool.keep(r.driver) {
		r.stopDriver()
	}
	r.driver, r.err = nil, err
	close(r.ended)
}

func (r *run) stopDriver() {
	r.driver.stop()
	r.stopped = append(r.stopped, r.driver)
	r.driver = nil
}

// close stops whatever still runs. It may be called twice.
func (r *run) close() Outcome {
	r.mu.Lock()
	if r.driver != nil {
		r.stopDriver()
	}
	out := Outcome{r.answer, r.progress, r.crew.usage()}
	out.Usage.Replayed = r.replayed
	stopped := append(r.crew.disband(), r.stopped...)
	r.mu.Unlock()
	awaitExit(stopped...)
	return out
}
