package main

// #include "private.h"
import "C"

import (
	"encoding/json"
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
	if r.Answered {
		full.dimension = C.int(r.Dimension)
	}
	if err != nil {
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
	full.pieces = list(w, r.Pieces, w.piece)
	full.regions = list(w, r.Regions, func(r pipeline.Region) C.piece {
		return C.piece{condition: w.string(r.Condition), dimension: C.int(r.Dimension), count: w.count(r.Count)}
	})
	full.ranges = list(w, r.Ranges, func(r pipeline.Range) *C.char { return w.string(r.Variable) })
	full.range_pieces = list(w, r.Ranges, func(r pipeline.Range) C.list { return list(w, r.Pieces, w.piece) })
	full.count = w.count(r.Count)
	full.solutions = list(w, r.Solutions, func(box []pipeline.Interval) C.list { return list(w, box, w.sharedSide) })
	full.conflict, full.adjustments = list(w, r.Conflict, w.string), list(w, r.Adjustments, w.string)
	full.plot, full.certificate, full.equations = w.optional(r.Plot), w.optional(r.Certificate), w.optional(r.Equations)
	if mechanism, err := json.Marshal(r.Mechanism); r.Mechanism != nil && err == nil {
		full.mechanism = w.string(string(mechanism))
	}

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

// sharedSide is a side as the header shows it, with pointers to its numbers.
func (w *writer) sharedSide(i pipeline.Interval) C.realdim_side {
	side := one(w, w.side(i))
	if side == nil {
		return C.realdim_side{}
	}
	return C.realdim_side{low: &side.low, high: &side.high, approx: side.approx}
}

func (w *writer) piece(p pipeline.Piece) C.piece {
	return C.piece{low: w.end(p.Low, p.LowClosed), high: w.end(p.High, p.HighClosed), dimension: C.int(p.Dimension), count: w.count(p.Count)}
}

func (w *writer) end(e *pipeline.End, closed bool) *C.realdim_end {
	if e == nil {
		return nil
	}
	side := w.sharedSide(e.Interval)
	end := C.realdim_end{closed: truth(closed), low: side.low, high: side.high, polynomial: w.optional(e.Polynomial), approx: side.approx}
	if e.Pi != nil {
		end.pi = one(w, w.rational(e.Pi))
	}
	return one(w, end)
}

func (w *writer) count(c *pipeline.Count) *C.realdim_count {
	if c == nil {
		return nil
	}
	count := C.realdim_count{at_least: truth(c.AtLeast)}
	if c.Number != nil {
		count.number = one(w, w.rational(new(big.Rat).SetInt(c.Number))._mp_num)
	}
	return one(w, count)
}

func truth(b bool) C.int {
	if b {
		return 1
	}
	return 0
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

// one stores a value, and is nil if memory has run out.
func one[T any](w *writer, value T) *T { return (*T)(store(w, []T{value}).items) }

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
