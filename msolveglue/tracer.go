package msolveglue

// #include "groebner.h"
import "C"

import (
	"errors"
	"slices"
	"unsafe"
)

// A Tracer computes bases of one ideal modulo many primes. It replays its first computation without the reductions
// to zero. An unlucky first prime can go unnoticed, so confirm the results by a computation that replays nothing.
// The zero Tracer is ready; Close frees it and makes it ready again.
type Tracer struct {
	c       *C.rd_trace
	ring    Ring
	support flat
	runs    int
	plan    *plan
}

// runsBeforeAPlan counts the first run and one replay. A plan costs about two replays, and few lifts end within those.
const runsBeforeAPlan = 2

// Groebner is Ring.Groebner. Generators or a prime that do not fit the trace get a computation in full.
func (t *Tracer) Groebner(r Ring, generators []Poly) ([]Poly, error) {
	in, same := t.asBefore(r, generators)
	err := r.check()
	if !same {
		in, err = r.flatten(generators)
	}
	if err != nil || len(in.lengths) == 0 {
		return nil, err
	}
	if t.plan != nil && (same || t.fits(r, in)) {
		if basis, ok := t.plan.replay(in.coefficients, r.Prime, fastestKernel); ok {
			return basis, nil
		}
	}
	tank := r.Fuel.tank()
	out, ok := t.run(r, in, tank)
	if !ok {
		return r.groebner(in)
	}
	basis, err := r.take(out, tank)
	if errors.Is(err, ErrFuel) {
		t.Close() // It has learnt only a part.
	}
	if t.runs++; t.runs == runsBeforeAPlan && err == nil {
		t.plan = newPlan(r, in, t.recipe(), basis)
	}
	return basis, err
}

// asBefore is a quick flatten, for generators that have just the terms of the first run.
func (t *Tracer) asBefore(r Ring, generators []Poly) (in flat, ok bool) {
	if t.plan == nil || r.N != t.ring.N || r.Eliminate != t.ring.Eliminate || len(generators) != len(t.support.lengths) {
		return in, false
	}
	in = flat{t.support.lengths, t.support.exponents, make([]uint32, 0, len(t.support.coefficients))}
	for i, first := range t.support.polys(r.N) {
		f := generators[i]
		if len(f.Coefficients) != len(first.Coefficients) || !slices.Equal(f.Exponents, first.Exponents) {
			return in, false
		}
		in.coefficients = append(in.coefficients, f.Coefficients...)
	}
	return in, slices.Min(in.coefficients) > 0 && slices.Max(in.coefficients) < r.Prime
}

func (t *Tracer) fits(r Ring, in flat) bool {
	return r.N == t.ring.N && r.Eliminate == t.ring.Eliminate &&
		slices.Equal(in.lengths, t.support.lengths) && slices.Equal(in.exponents, t.support.exponents)
}

func (t *Tracer) run(r Ring, in flat, tank *C.rd_fuel) (out C.rd_basis, ok bool) {
	engine.Lock()
	defer engine.Unlock()
	defer watch(tank)()
	if t.c == nil {
		t.ring, t.support = r, in
		t.c = C.rd_trace_new((*C.int32_t)(&in.lengths[0]), (*C.int32_t)(&in.exponents[0]),
			C.int32_t(len(in.lengths)), C.int32_t(r.N), C.int32_t(r.Eliminate))
	}
	ok = t.fits(r, in) && C.rd_trace_run(&out, t.c, (*C.uint32_t)(&in.coefficients[0]), C.uint32_t(r.Prime), tank) != 0
	if out.too_high != 0 {
		*t = Tracer{}
	}
	return out, ok
}

// A recipe is what F4 did. Its elements are the generators, in some order, and then the new ones of each round.
type recipe struct {
	generators []int
	rounds     []round
}

// A round reduces its targets by its reducers and by each other, which leaves an element for each leading monomial.
type round struct {
	reducers, targets []multiple
	leading           []monomial
}

// A multiple is an element times a monomial.
type multiple struct {
	element int
	by      monomial
}

func (t *Tracer) recipe() (r recipe) {
	engine.Lock()
	defer engine.Unlock()
	read := func(hash C.uint32_t) monomial {
		m := make(monomial, t.ring.N)
		C.rd_trace_monomial((*C.int32_t)(&m[0]), t.c, hash)
		return m
	}
	multiples := func(list C.rd_list) (rows []multiple) {
		for pair := range slices.Chunk(unsafe.Slice(list.items, list.length), 2) {
			rows = append(rows, multiple{int(pair[0]), read(pair[1])})
		}
		return rows
	}
	for i := range t.support.lengths {
		r.generators = append(r.generators, int(C.rd_trace_generator(t.c, C.int32_t(i))))
	}
	for i := range C.rd_trace_rounds(t.c) {
		c := C.rd_trace_round(t.c, i)
		next := round{reducers: multiples(c.reducers), targets: multiples(c.targets)}
		for _, hash := range unsafe.Slice(c.leading.items, c.leading.length) {
			next.leading = append(next.leading, read(hash))
		}
		r.rounds = append(r.rounds, next)
	}
	return r
}

// Close forgets the trace.
func (t *Tracer) Close() {
	engine.Lock()
	defer engine.Unlock()
	if t.c != nil {
		C.rd_trace_free(t.c)
	}
	*t = Tracer{}
}
