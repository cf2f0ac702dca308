package source

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
)

// ErrMemory says that reading would take more memory than it was allowed.
var ErrMemory = errors.New("reading the input takes more memory than is allowed")

// A Watch stops reading when its context ends, or when the heap has grown too much. A nil Watch never does.
// It serves one goroutine.
type Watch struct {
	ctx        context.Context
	base, room int64
	steps      int
}

// NewWatch returns one that lets the heap grow by so many bytes, or for 0 by any number.
func NewWatch(ctx context.Context, room int64) *Watch {
	return &Watch{ctx: ctx, room: room}
}

func heap() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// An interruption is raised as a panic, and Catch returns its error.
type interruption struct{ error }

// Step counts steps of work, and looks up after some thousands.
func (w *Watch) Step(steps int) {
	if w != nil {
		if w.steps += steps; w.steps >= 1<<12 {
			w.steps = 0
			w.Reserve(0)
		}
	}
}

// Reserve stops the reading unless it may go on and allocate so many bytes. Garbage is collected before it counts, and
// a quarter of the room is kept for garbage, so that collections are few.
func (w *Watch) Reserve(bytes int) {
	if w == nil {
		return
	} else if err := w.ctx.Err(); err != nil {
		panic(interruption{err})
	}
	const small = 1 << 16
	if w.room == 0 || w.base == 0 && 0 < bytes && bytes < small {
		return
	} else if w.base == 0 { // a small input never pays for this, and the caller's garbage gives no room
		runtime.GC()
		w.base = heap()
	}
	if heap()+int64(bytes)-w.base > w.room {
		if runtime.GC(); heap()+int64(bytes)-w.base > w.room/4*3 {
			panic(interruption{ErrMemory})
		}
	}
}
