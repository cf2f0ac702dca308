package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"realdim/pipeline"
)

const (
	exitFailure = 1
	exitUsage   = 2
	exitLimit   = 3
	exitSignal  = 128 // plus the signal's number
)

// A usageError is a fault in the command line, or a file that cannot be read.
type usageError struct{ error }

func (usageError) Is(target error) bool { return target == pipeline.ErrInput }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// An interruption is the cause of a run's end by a signal.
type interruption syscall.Signal

func (i interruption) Error() string {
	if syscall.Signal(i) == syscall.SIGTERM {
		return "terminated by SIGTERM"
	}
	return "interrupted by SIGINT"
}

// watchSignals returns a context that ends at SIGINT or SIGTERM, and turns a closed pipe into an error of the write.
func watchSignals() context.Context {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // ignoring it would pass on to the children
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() { cancel(interruption((<-signals).(syscall.Signal))) }()
	return ctx
}

// classify returns the kind of an error, as JSON names it, and the exit code.
func classify(err error) (kind string, code int) {
	if err == nil {
		return "", 0
	}
	if i, ok := errors.AsType[interruption](err); ok {
		return "interrupted", exitSignal + int(i)
	}
	switch {
	case errors.Is(err, pipeline.ErrInput):
		return "input", exitUsage
	case errors.Is(err, pipeline.ErrTimeout):
		return "timeout", exitLimit
	case errors.Is(err, pipeline.ErrMemory):
		return "memory", exitLimit
	case errors.Is(err, pipeline.ErrUndecided):
		return "undecided", exitLimit
	}
	return "internal", exitFailure
}

// deliver writes the outcome and returns the exit code. A signal also ends a write that nobody reads.
func (r *run) deliver(ctx context.Context) int {
	done := make(chan int, 1)
	go func() { done <- r.write() }()
	select {
	case code := <-done:
		return code
	case <-ctx.Done():
	}
	const grace = 300 * time.Millisecond
	select {
	case code := <-done:
		return code
	case <-time.After(grace):
		_, code := classify(context.Cause(ctx))
		return code
	}
}
