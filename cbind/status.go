package main

// #include "private.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime/debug"
	"unsafe"

	"realdim/pipeline"
)

// A badArgument is a misuse of the C API. It matches pipeline.ErrInput.
type badArgument string

func (e badArgument) Error() string        { return string(e) }
func (e badArgument) Is(target error) bool { return target == pipeline.ErrInput }

func badArgumentf(format string, args ...any) error { return badArgument(fmt.Sprintf(format, args...)) }

func statusOf(err error) C.realdim_status {
	switch {
	case err == nil:
		return C.REALDIM_OK
	case errors.Is(err, pipeline.ErrInput):
		return C.REALDIM_ERROR_INPUT
	case errors.Is(err, pipeline.ErrTimeout):
		return C.REALDIM_ERROR_TIMEOUT
	case errors.Is(err, pipeline.ErrMemory):
		return C.REALDIM_ERROR_MEMORY
	case errors.Is(err, pipeline.ErrInterrupted):
		return C.REALDIM_ERROR_INTERRUPTED
	case errors.Is(err, pipeline.ErrUndecided):
		return C.REALDIM_ERROR_UNDECIDED
	}
	return C.REALDIM_ERROR_INTERNAL
}

// recovered runs f and turns a panic into an error, even one from reading through a wild pointer of the host's.
func recovered(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal failure: %v", p)
		}
	}()
	return f()
}

// guarded runs f on a thread of the host, and makes an error that thread's last.
func guarded(f func() error) C.realdim_status {
	err := recovered(f)
	if err == nil {
		return C.REALDIM_OK
	}
	message := append([]byte(err.Error()), 0)
	return C.fail(statusOf(err), (*C.char)(unsafe.Pointer(&message[0])))
}
