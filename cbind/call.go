package main

// #include "private.h"
import "C"

import (
	"context"
	"sync"
	"time"
	"unsafe"

	"realdim/pipeline"
)

// startCall starts the goroutine of a call, which ends with call_finish, or returns an error and starts none.
//
//export startCall
func startCall(c *C.call, system, options C.uintptr_t) C.realdim_status {
	return guarded(func() error {
		s, err := systems.get(system)
		if err != nil {
			return err
		}
		var with settings
		if options != 0 {
			o, err := allOptions.get(options)
			if err != nil {
				return err
			}
			with = o.snapshot()
		}
		with.WorkerDir = workerDir()
		c.callback, c.data = with.callback, with.data

		go func() {
			defer C.call_finish(c)
			defer with.holdCancel(nil)
			result := pipeline.Result{Lower: -1, Upper: len(s.Variables())}
			err := recovered(func() error { return with.compute(c, s, &result) })
			writeResult(c.result, s, result, err)
		}()
		return nil
	})
}

func (with settings) compute(c *C.call, s *pipeline.System, result *pipeline.Result) (err error) {
	if with.at != nil {
		if with.At, err = with.at(s); err != nil {
			return err
		}
	}
	if with.callback != nil {
		with.Progress = func(p pipeline.Progress) { report(c, p) }
	}
	ctx, stop := watch(with.cancel)
	defer stop()
	*result, err = pipeline.Dimension(ctx, s, with.Options)
	return err
}

func report(c *C.call, p pipeline.Progress) {
	phase := C.CString(p.Phase)
	defer C.free(unsafe.Pointer(phase))
	c.progress = C.realdim_progress{
		lower: C.int(p.Lower), upper: C.int(p.Upper), phase: phase,
		depth: C.int(p.Depth), fiber: C.int(p.Fiber), fibers: C.int(p.Fibers),
		primes: C.int(p.Stats.Primes), seconds: C.double(p.Elapsed.Seconds()),
	}
	C.call_report(c)
}

const pollInterval = 20 * time.Millisecond

// watch returns a context that ends when the flag is raised. The flag is not read after stop returns.
func watch(flag *C.realdim_cancel) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	if C.cancel_requested(flag) {
		cancel()
	}
	var watcher sync.WaitGroup
	if flag != nil {
		watcher.Go(func() {
			defer cancel()
			for tick := time.Tick(pollInterval); !bool(C.cancel_requested(flag)); {
				select {
				case <-ctx.Done():
					return
				case <-tick:
				}
			}
		})
	}
	return ctx, func() { cancel(); watcher.Wait() }
}

// Go opens its poller's descriptors with the first timer, and ends the process if the host has none left by then.
func init() { time.AfterFunc(time.Hour, func() {}).Stop() }
