package worker

import "time"

// Usage is what a run cost. It counts the tasks that finished and were still wanted.
type Usage struct {
	Tasks, Replayed        int   // performed, and answered from the store
	TaskBytes, ResultBytes int64 // of those performed
	// Work is the time that workers spent on tasks, and Transit what else passed between sending each and having its result.
	Work, Transit time.Duration
	// Idle is the time with no task to do, in which only the driver ran.
	Idle       time.Duration
	PeakMemory int64
}

// A meter measures a crew's Usage.
type meter struct {
	Usage
	outstanding int
	idleSince   time.Time
}

func (m *meter) begin() { m.idleSince = time.Now() }

func (m *meter) arrive() {
	if m.outstanding++; m.outstanding == 1 {
		m.Idle += time.Since(m.idleSince)
	}
}

func (m *meter) leave() {
	if m.outstanding--; m.outstanding == 0 {
		m.idleSince = time.Now()
	}
}

func (m *meter) record(t *ticket, resultSize int, work, elapsed time.Duration) {
	m.Tasks++
	m.TaskBytes += int64(len(t.task))
	m.ResultBytes += int64(resultSize)
	m.Work += work
	m.Transit += elapsed - work
}

func (c *Crew) usage() Usage {
	c.mu.Lock()
	defer c.mu.Unlock()
	m := c.meter
	m.arrive() // counts the last idle stretch
	return m.Usage
}
