package msolveglue

// #include "fuel.h"
import "C"

import (
	"errors"
	"math"
	"time"
)

// ErrFuel means that a basis takes more work than its Fuel allows.
var ErrFuel = errors.New("the basis takes more work than it was allowed")

// Fuel counts work in microseconds, as estimated from the sizes of F4's matrices. The count is the same on every machine.
// A replay is not counted in full, and may overrun the limit before it fails.
type Fuel struct{ Limit, Used int64 }

const nanoseconds = 1000

func (f *Fuel) tank() *C.rd_fuel {
	if f == nil || f.Limit >= math.MaxInt64/(2*nanoseconds) {
		return &C.rd_fuel{limit: math.MaxInt64}
	}
	return &C.rd_fuel{limit: C.int64_t((f.Limit - f.Used) * nanoseconds)}
}

// burn counts what was used of a tank.
func (f *Fuel) burn(tank *C.rd_fuel) error {
	if f != nil {
		f.Used += (int64(tank.used) + nanoseconds - 1) / nanoseconds
	}
	if tank.used > tank.limit {
		return ErrFuel
	}
	return nil
}

// watch keeps an eye on F4 while it runs on a tank, until stop is called.
func watch(tank *C.rd_fuel) (stop func()) {
	const interval = 5 * time.Millisecond
	if tank.limit == math.MaxInt64 {
		return func() {}
	}
	done := make(chan struct{})
	timer := time.AfterFunc(interval, func() {
		for ticks := time.Tick(interval); ; {
			C.rd_fuel_watch()
			select {
			case <-ticks:
			case <-done:
				return
			}
		}
	})
	return func() { timer.Stop(); close(done) }
}
