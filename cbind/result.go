package main

// #include "private.h"
import "C"

import (
	"math/big"
	"strings"
	"unsafe"

	"realdim/pipeline"
)

// A writer copies Go values into memory that a result owns.
type writer struct {
	result    *C.realdim_result
	exhausted bool
}

// writeResult fills in a zeroed result. If memory runs out, that is its status, and only its numbers are set.
func writeResult(out *C.realdim_result, s *pipeline.System, r pipeline.Result, err error) {
	out.status = statusOf(err)
	out.dimension, out.lower, out.upper = C.REALDIM_UNKNOWN, C.int(r.Lower), C.int(r.Upper)
	out.seed, out.seconds = C.uint64_t(r.Seed), C.double(r.Elapsed.Seconds())
	out.max_degree, out.primes = C.int(r.Stats.MaxDegree), C.int(r.Stats.Primes)

	w, full := &writer{result: out}, *out
	if err == nil {
		full.dimension = C.int(r.Dimension)
	} else {
		full.error = w.string(err.Error())
	}
	full.explanation = w.string(strings.Join(r.Explanation, "\n"))
	full.variables = list(w, s.Variables(), w.string)
	full.rests_on = list(w, r.RestsOn, w.string)
	full.notes = list(w, append(s.Notes(), r.Notes...), w.string)
	full.phases = list(w, r.Stats.Phases, func(p pipeline.Phase) *C.char { return w.string(p.Name) })
	full.phase_seconds = list(w, r.Stats.Phases, func(p pipeline.Phase) C.double { return C.double(p.Seconds) })
	full.fibers = list(w, r.Stats.FibersByDepth, func(n int) C.int { return C.int(n) })
	full.point = list(w, r.Point, w.side)
	full.pieces = list(w, r.Pieces, func(p pipeline.Piece) C.piece {
		return C.piece{low: w.end(p.Low, p.LowClosed), high: w.end(p.High, p.HighClosed), dimension: C.int(p.Dimension)}
	})
	full.plot, full.certificate = w.optional(r.Plot), w.optional(r.Certificate)

	if w.exhausted {
		out.status = C.REALDIM_ERROR_MEMORY
		return
	}
	full.blocks = out.blocks
	*out = full
}

func (w *writer) side(i pipeline.Interval) C.side {
	middle := new(big.Rat).Add(i.Low, i.High)
	approx, _ := middle.Mul(middle, big.NewRat(1, 2)).Float64()
	return C.side{low: w.rational(i.Low), high: w.rational(i.High), approx: C.double(approx)}
}

func (w *writer) end(e *pipeline.End, closed bool) *C.realdim_end {
	if e == nil {
		return nil
	}
	side := (*C.side)(store(w, []C.side{w.side(e.Interval)}).items)
	if side == nil {
		return nil
	}
	end := C.realdim_end{low: &side.low, high: &side.high, polynomial: w.optional(e.Polynomial), approx: side.approx}
	if closed {
		end.closed = 1
	}
	return (*C.realdim_end)(store(w, []C.realdim_end{end}).items)
}

// optional is NULL for the empty string.
func (w *writer) optional(s string) *C.char {
	if s == "" {
		return nil
	}
	return w.string(s)
}

func (w *writer) string(s string) *C.char { return (*C.char)(store(w, append([]byte(s), 0)).items) }

// list stores the images of some values.
func list[From, To any](w *writer, values []From, image func(From) To) C.list {
	items := make([]To, len(values))
	for i, v := range values {
		items[i] = image(v)
	}
	return store(w, items)
}

// store copies items, which hold no pointer to Go's memory.
func store[T any](w *writer, items []T) C.list {
	if len(items) == 0 {
		return C.list{}
	}
	memory := C.result_alloc(w.result, C.size_t(uintptr(len(items))*unsafe.Sizeof(items[0])))
	if memory == nil {
		w.exhausted = true
		return C.list{}
	}
	copy(unsafe.Slice((*T)(memory), len(items)), items)
	return C.list{length: C.size_t(len(items)), items: memory}
}
