// Package progress keeps the bounds and the statistics of a run, and reports every change.
package progress

import (
	"slices"
	"sync"
	"time"

	"realdim/pipeline/internal/wire/job"
)

// A Meter is safe for concurrent use.
type Meter struct {
	mu     sync.Mutex
	state  job.Progress
	report func(job.Progress)
}

// NewMeter starts a run in R^n. report may be nil.
func NewMeter(n int, report func(job.Progress)) *Meter {
	return &Meter{state: job.Progress{Lower: -1, Upper: n}, report: report}
}

// update replaces slices instead of writing to them, since earlier reports share them.
func (m *Meter) update(change func(*job.Progress)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	change(&m.state)
	if m.report != nil {
		m.report(m.state)
	}
}

// Stats returns the statistics so far.
func (m *Meter) Stats() job.Stats {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.state.Stats
}

// Bounds records that lower ≤ dimension ≤ upper, up to the given chance.
func (m *Meter) Bounds(lower, upper int, chance Chance) {
	m.update(func(p *job.Progress) {
		if lower > p.Lower || upper < p.Upper {
			p.Lower, p.Upper = max(p.Lower, lower), min(p.Upper, upper)
			if kinds := chance.Kinds(); len(kinds) > len(p.RestsOn) {
				p.RestsOn = kinds
			}
		}
	})
}

// Partial records the part of the answer that is settled, for a run that is stopped. Nobody writes to it afterwards.
func (m *Meter) Partial(answer job.Answer) { m.update(func(p *job.Progress) { p.Partial = &answer }) }

// Primes counts primes that were used.
func (m *Meter) Primes(count int) { m.update(func(p *job.Progress) { p.Stats.Primes += count }) }

// Degree records the number of points of a finite set.
func (m *Meter) Degree(degree int) {
	m.update(func(p *job.Progress) { p.Stats.MaxDegree = max(p.Stats.MaxDegree, degree) })
}

// Fiber records a visit to one of the fibers of a call at this depth, counted from 1.
func (m *Meter) Fiber(depth, fiber, fibers int) {
	m.update(func(p *job.Progress) {
		p.Depth, p.Fiber, p.Fibers = depth, fiber, fibers
		counts := make([]int, max(depth+1, len(p.Stats.FibersByDepth)))
		copy(counts, p.Stats.FibersByDepth)
		counts[depth] = max(counts[depth], fibers)
		p.Stats.FibersByDepth = counts
	})
}

// Phase starts timing a kind of work, until stop is called.
func (m *Meter) Phase(name string) (stop func()) {
	start := time.Now()
	m.update(func(p *job.Progress) { p.Phase = name })
	return func() {
		m.update(func(p *job.Progress) {
			phases := slices.Clone(p.Stats.Phases)
			i := slices.IndexFunc(phases, func(p job.Phase) bool { return p.Name == name })
			if i < 0 {
				i, phases = len(phases), append(phases, job.Phase{Name: name})
			}
			phases[i].Seconds += time.Since(start).Seconds()
			p.Stats.Phases = phases
		})
	}
}
