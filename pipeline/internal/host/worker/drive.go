package worker

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// drive answers requests, one at a time. The host stops one by killing this process.
func drive(h *host, answer AnswerFunc) error {
	var s *session
	for {
		f, err := h.receive()
		if err != nil {
			return err
		}
		switch {
		case f.kind == frameRequest:
			s = &session{host: h, waiting: map[uint64]chan outcome{}, lastID: s.close()}
			go s.answer(answer, f.body)
		case s != nil:
			s.deliver(f)
		}
	}
}

// A session is the driver's task.Runner for one request. Once closed it sends nothing, whatever goroutines remain.
type session struct {
	host *host

	mu      sync.Mutex // guards the next two, and is not held while sending, so that results can always be delivered
	waiting map[uint64]chan outcome
	lastID  uint64 // continues from the previous session, whose results may yet arrive

	sending  sync.Mutex // guards the rest
	closed   bool
	progress job.Progress
	unsent   bool
	timer    *time.Timer // running while reports are held back
}

// reportInterval spaces the reports that move no bound.
const reportInterval = 100 * time.Millisecond

func (s *session) answer(answer AnswerFunc, request []byte) {
	s.host.setBusy(true)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	body, err := guard(func() ([]byte, error) {
		var req job.Request
		if err := task.Unmarshal(request, &req); err != nil {
			return nil, err
		}
		a, err := answer(ctx, s, req, s.report)
		if err != nil {
			return nil, err
		}
		return task.Marshal(a)
	})
	last := frame{kind: frameAnswer, body: body}
	if err != nil {
		last = frame{kind: frameAbort, body: []byte(err.Error())}
	}
	s.host.setBusy(false)
	s.sending.Lock()
	defer s.sending.Unlock()
	s.sendProgress()
	s.closed = true
	s.host.send(last)
}

// Run has the host perform a task.
func (s *session) Run(ctx context.Context, body []byte) ([]byte, error) {
	if err := cmp.Or(ctx.Err(), checkSize(body)); err != nil {
		return nil, err
	}
	outcomes := make(chan outcome, 1)
	s.mu.Lock()
	if s.waiting == nil {
		s.mu.Unlock()
		return nil, context.Canceled
	}
	s.lastID++
	id := s.lastID
	s.waiting[id] = outcomes
	s.mu.Unlock()

	s.send(frame{frameTask, id, body})
	select {
	case o := <-outcomes:
		return o.result, o.err
	case <-ctx.Done():
		s.claim(id)
		s.send(frame{kind: frameCancel, number: id})
		return nil, ctx.Err()
	}
}

func (s *session) send(f frame) {
	s.sending.Lock()
	defer s.sending.Unlock()
	if !s.closed {
		s.host.send(f)
	}
}

// claim ends the wait for a task, and returns where its outcome was to go, or nil.
func (s *session) claim(id uint64) chan<- outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	outcomes := s.waiting[id]
	delete(s.waiting, id)
	return outcomes
}

func (s *session) deliver(f frame) {
	switch outcomes := s.claim(f.number); {
	case outcomes == nil:
	case f.kind == frameResult:
		outcomes <- outcome{result: f.body}
	default:
		outcomes <- outcome{err: errors.New(string(f.body))}
	}
}

// close fails the tasks that still wait, and returns the last identifier used. A nil session has used none.
func (s *session) close() uint64 {
	if s == nil {
		return 0
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, outcomes := range s.waiting {
		outcomes <- outcome{err: context.Canceled}
	}
	s.waiting = nil
	return s.lastID
}

// report sends new bounds and a settled answer at once, and anything else within reportInterval.
func (s *session) report(p job.Progress) {
	s.sending.Lock()
	defer s.sending.Unlock()
	moved := p.Lower != s.progress.Lower || p.Upper != s.progress.Upper || p.Partial != s.progress.Partial && p.Partial != nil && p.Partial.Settled
	s.progress, s.unsent = p, true
	if moved || s.timer == nil {
		s.sendProgress()
	}
	if s.timer == nil {
		s.timer = time.AfterFunc(reportInterval, s.tick)
	}
}

func (s *session) tick() {
	s.sending.Lock()
	defer s.sending.Unlock()
	if s.unsent && !s.closed {
		s.sendProgress()
		s.timer.Reset(reportInterval)
	} else {
		s.timer = nil
	}
}

func (s *session) sendProgress() {
	if !s.unsent || s.closed {
		return
	}
	s.unsent = false
	if body, err := task.Marshal(s.progress); err == nil {
		s.host.send(frame{kind: frameProgress, body: body})
	}
}
