package main

// #include "private.h"
import "C"

import (
	"cmp"
	"math"
	"math/big"
	"sync"
	"time"
	"unsafe"

	"realdim/pipeline"
)

// settings are the options of one call.
type settings struct {
	pipeline.Options
	// at, unless nil, gives Options.At once the system is known.
	at       func(*pipeline.System) (map[string]*big.Rat, error)
	cancel   *C.realdim_cancel // held by these settings
	callback C.realdim_progress_callback
	data     C.uintptr_t
}

// options are settings that threads share.
type options struct {
	mu sync.Mutex
	settings
}

var (
	allOptions = table[options]{name: "options"}
	pools      = table[pipeline.Pool]{name: "pool"}
)

// snapshot copies the settings. The copy holds the cancellation flag too.
func (o *options) snapshot() settings {
	o.mu.Lock()
	defer o.mu.Unlock()
	C.cancel_hold(o.cancel)
	return o.settings
}

// set changes the settings behind a handle, unless change finds a fault.
func set(handle C.uintptr_t, change func(*settings) error) C.realdim_status {
	return guarded(func() error {
		o, err := allOptions.get(handle)
		if err != nil {
			return err
		}
		o.mu.Lock()
		defer o.mu.Unlock()
		return change(&o.settings)
	})
}

//export newOptions
func newOptions(handle *C.uintptr_t) C.realdim_status {
	*handle = allOptions.add(new(options))
	return C.REALDIM_OK
}

//export freeOptions
func freeOptions(handle C.uintptr_t) C.realdim_status {
	return allOptions.free(handle, func(o *options) {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.holdCancel(nil)
	})
}

//export newPool
func newPool(handle *C.uintptr_t) C.realdim_status {
	*handle = pools.add(new(pipeline.Pool))
	return C.REALDIM_OK
}

//export freePool
func freePool(handle C.uintptr_t) C.realdim_status { return pools.free(handle, (*pipeline.Pool).Close) }

var methods = map[C.int]pipeline.Method{
	C.REALDIM_AUTO:      pipeline.Auto,
	C.REALDIM_FIBERS:    pipeline.Fibers,
	C.REALDIM_LAS_VEGAS: pipeline.LasVegas,
}

//export setMethod
func setMethod(handle C.uintptr_t, method C.int) C.realdim_status {
	return set(handle, func(s *settings) error {
		if methods[method] == "" {
			return badArgumentf("unknown method %d", method)
		}
		s.Method = methods[method]
		return nil
	})
}

//export setSeed
func setSeed(handle C.uintptr_t, seed C.uint64_t) C.realdim_status {
	return set(handle, func(s *settings) error { s.Seed = new(uint64(seed)); return nil })
}

//export setJobs
func setJobs(handle C.uintptr_t, jobs C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Jobs = int(jobs); return nil })
}

//export setTimeout
func setTimeout(handle C.uintptr_t, seconds C.double) C.realdim_status {
	return set(handle, func(s *settings) error {
		if math.IsNaN(float64(seconds)) || seconds < 0 {
			return badArgumentf("the time limit must be 0 or more seconds, not %g", seconds)
		}
		// Rounded up, so that a tiny limit is not taken for none, and cut to what a Duration holds.
		s.Timeout = time.Duration(min(math.Ceil(float64(seconds)*1e9), 1<<62))
		return nil
	})
}

//export setMemory
func setMemory(handle C.uintptr_t, bytes C.uint64_t) C.realdim_status {
	return set(handle, func(s *settings) error { s.Memory = int64(min(bytes, math.MaxInt64)); return nil })
}

//export setPoint
func setPoint(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Point = wanted != 0; return nil })
}

//export setDigits
func setDigits(handle C.uintptr_t, digits C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Digits = int(digits); return nil })
}

//export setAt
func setAt(handle C.uintptr_t, point *C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		s.forgetPoint()
		s.AtText = pointText(point)
		return nil
	})
}

func (s *settings) forgetPoint() { s.at, s.AtText, s.NearText, s.Radius = nil, "", "", nil }

// pointText is empty only for NULL.
func pointText(point *C.char) string {
	if point == nil {
		return ""
	}
	return cmp.Or(C.GoString(point), " ")
}

//export setNear
func setNear(handle C.uintptr_t, point, radius *C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		var r *big.Rat
		if point != nil && radius != nil {
			if r, _ = new(big.Rat).SetString(C.GoString(radius)); r == nil || r.Sign() <= 0 {
				return badArgumentf("the radius must be a positive number, such as 0.01 or 1/8, not %q", C.GoString(radius))
			}
		}
		s.forgetPoint()
		s.NearText, s.Radius = pointText(point), r
		return nil
	})
}

//export setAtRationals
func setAtRationals(handle C.uintptr_t, n C.size_t, coordinates *unsafe.Pointer) C.realdim_status {
	return set(handle, func(s *settings) error {
		values, err := numbers("coordinates", coordinates, n, true)
		if err != nil {
			return err
		}
		s.forgetPoint()
		s.at = func(system *pipeline.System) (map[string]*big.Rat, error) {
			variables := system.Variables()
			if len(values) != len(variables) {
				return nil, badArgumentf("the point has %d coordinates, and the system %d variables", n, len(variables))
			}
			point := make(map[string]*big.Rat, n)
			for i, name := range variables {
				point[name] = values[i]
			}
			return point, nil
		}
		return nil
	})
}

//export setParameter
func setParameter(handle C.uintptr_t, name *C.char) C.realdim_status {
	return set(handle, func(s *settings) error { s.Parameter, s.Parameters = C.GoString(name), nil; return nil })
}

//export setParameters
func setParameters(handle C.uintptr_t, n C.size_t, names **C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		list, err := givenNames(n, names)
		if err == nil {
			s.Parameter, s.Parameters = "", list
		}
		return err
	})
}

//export setOnto
func setOnto(handle C.uintptr_t, n C.size_t, names **C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		list, err := givenNames(n, names)
		if err == nil {
			s.Onto = list
		}
		return err
	})
}

func givenNames(n C.size_t, names **C.char) ([]string, error) {
	if n > 0 && names == nil {
		return nil, badArgument("names is NULL")
	}
	return variableNames(n, names)
}

//export setTolerance
func setTolerance(handle C.uintptr_t, tolerance *C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		t, _ := new(big.Rat).SetString(C.GoString(tolerance))
		if t == nil && tolerance != nil {
			return badArgumentf("the tolerance must be a number, such as 1e-5, not %q", C.GoString(tolerance))
		}
		s.Tolerance = t
		return nil
	})
}

//export setRanges
func setRanges(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Ranges = wanted != 0; return nil })
}

//export setCount
func setCount(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Count = wanted != 0; return nil })
}

//export setSolutions
func setSolutions(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Solutions = wanted != 0; return nil })
}

//export setEquations
func setEquations(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Equations = wanted != 0; return nil })
}

//export setExplain
func setExplain(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Explain = wanted != 0; return nil })
}

//export setPlot
func setPlot(handle C.uintptr_t, wanted C.int, n C.size_t, axes **C.char) C.realdim_status {
	return set(handle, func(s *settings) error {
		if n > 3 || n > 0 && axes == nil {
			return badArgumentf("the axes must be an array of at most 3 names")
		}
		s.Plot, s.Axes = wanted != 0, nil
		for _, name := range unsafe.Slice(axes, n) {
			s.Axes = append(s.Axes, C.GoString(name))
		}
		return nil
	})
}

//export setCertificate
func setCertificate(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Certificate = wanted != 0; return nil })
}

//export setCheckpoint
func setCheckpoint(handle C.uintptr_t, folder *C.char) C.realdim_status {
	return set(handle, func(s *settings) error { s.Checkpoint = C.GoString(folder); return nil })
}

//export setSlurm
func setSlurm(handle C.uintptr_t, wanted C.int) C.realdim_status {
	return set(handle, func(s *settings) error { s.Slurm = wanted != 0; return nil })
}

//export setPool
func setPool(handle, pool C.uintptr_t) C.realdim_status {
	return set(handle, func(s *settings) error {
		p, err := pools.get(pool)
		if pool != 0 && err != nil {
			return err
		}
		s.Pool = p
		return nil
	})
}

//export setCancel
func setCancel(handle C.uintptr_t, cancel *C.realdim_cancel) C.realdim_status {
	return set(handle, func(s *settings) error { s.holdCancel(cancel); return nil })
}

// holdCancel lets go of the settings' flag, and holds another or none.
func (s *settings) holdCancel(cancel *C.realdim_cancel) {
	C.cancel_hold(cancel)
	C.realdim_cancel_free(s.cancel)
	s.cancel = cancel
}

//export setProgress
func setProgress(handle C.uintptr_t, callback C.realdim_progress_callback, data C.uintptr_t) C.realdim_status {
	return set(handle, func(s *settings) error { s.callback, s.data = callback, data; return nil })
}
