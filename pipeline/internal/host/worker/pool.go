package worker

import (
	"slices"
	"sync"
)

// A Pool keeps idle children between runs. The zero value is ready. A nil Pool keeps none.
type Pool struct {
	mu     sync.Mutex
	idle   []*process
	closed bool
	// It keeps no more processes than its runs have been entitled to at one time.
	demand, capacity int
}

// maxIdleResident retires a process that one large run has swollen.
const maxIdleResident = 256 << 20

// Close ends the idle children, and those that come back later.
func (pool *Pool) Close() {
	pool.mu.Lock()
	idle := pool.idle
	pool.idle, pool.closed = nil, true
	pool.mu.Unlock()
	for _, p := range idle {
		p.stop()
	}
	awaitExit(idle...)
}

// expect notes that runs may use n more processes, or fewer if n is negative.
func (pool *Pool) expect(n int) {
	if pool == nil {
		return
	}
	pool.mu.Lock()
	defer pool.mu.Unlock()
	pool.demand += n
	pool.capacity = max(pool.capacity, pool.demand)
}

// take hands o an idle process of c, or returns nil. The latest to come back has the warmest caches.
func (pool *Pool) take(c command, o owner) *process {
	if pool == nil || c.launcher != nil {
		return nil
	}
	pool.mu.Lock()
	defer pool.mu.Unlock()
	for i := len(pool.idle) - 1; i >= 0; i-- {
		if p := pool.idle[i]; p.program == c.program && p.role == c.role {
			pool.idle = slices.Delete(pool.idle, i, i+1)
			if p.handTo(o) {
				return p
			}
		}
	}
	return nil
}

// keep takes a process that has nothing to do, or reports that it will not.
func (pool *Pool) keep(p *process) bool {
	if pool == nil || p.launcher != nil || p.resident.Load() > maxIdleResident {
		return false
	}
	pool.mu.Lock()
	defer pool.mu.Unlock()
	pool.idle = slices.DeleteFunc(pool.idle, (*process).isGone)
	if pool.closed || len(pool.idle) >= pool.capacity || !p.handTo(nil) {
		return false
	}
	pool.idle = append(pool.idle, p)
	return true
}
