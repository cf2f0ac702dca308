package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"realdim/pipeline"
)

// A timeLimit is the cause of a run's end at --timeout.
type timeLimit time.Duration

func (t timeLimit) Error() string {
	return fmt.Sprintf("the time limit of %v was reached", time.Duration(t))
}

func (timeLimit) Is(target error) bool { return target == pipeline.ErrTimeout }

// A memoryLimit is the cause of a run's end when this process alone takes more than --memory.
type memoryLimit int64

func (m memoryLimit) Error() string {
	return fmt.Sprintf("out of memory: the input needs more than the limit of %.4g MiB", float64(m)/(1<<20))
}

func (memoryLimit) Is(target error) bool { return target == pipeline.ErrMemory }

// limited returns a context that ends at --timeout, or when this process has grown by --memory.
func (r *run) limited(ctx context.Context) (_ context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if r.options.Memory > 0 {
		go watchMemory(ctx, r.options.Memory, cancel)
	}
	if r.timeout == 0 {
		return ctx, func() { cancel(nil) }
	}
	ctx, stop := context.WithDeadlineCause(ctx, r.start.Add(r.timeout), timeLimit(r.timeout))
	return ctx, func() { stop(); cancel(nil) }
}

// watchMemory covers what package pipeline cannot measure in another program's process: reading the input.
func watchMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) {
	const period, slack = 5 * time.Millisecond, 16 << 20
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	used := func() int64 {
		metrics.Read(samples)
		return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
	}
	debug.SetMemoryLimit(max(limit/4*3, slack)) // so that garbage does not count
	for tick := time.Tick(period); used() <= max(limit, 2*slack); {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
	}
	stop(memoryLimit(limit))
}

// lingering returns a context that ends a moment after ctx, so that what came just in time is still written.
func lingering(ctx context.Context) (_ context.Context, release func()) {
	const grace = 200 * time.Millisecond
	later, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { cancel(context.Cause(ctx)) }) })
	return later, func() { stop(); cancel(nil) }
}

// within runs what cannot be cancelled, such as opening a named pipe. If ctx ends first, it is left to end with the process.
func within[T any](ctx context.Context, f func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = f()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}
