package main

// #include "private.h"
import "C"

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"unsafe"

	"realdim/pipeline"
)

const workerVariable = "REALDIM_WORKER"

var workerVariableInC = C.CString(workerVariable)

// workerDir returns the library's folder, from which pipeline looks for the worker program.
// It also brings Go's copy of the environment, taken at loading, up to date on the variable that overrides this.
func workerDir() string {
	if now := C.GoString(C.getenv(workerVariableInC)); now != os.Getenv(workerVariable) {
		// Neither fails on a valid name and a C string.
		if now == "" {
			_ = os.Unsetenv(workerVariable)
		} else {
			_ = os.Setenv(workerVariable, now)
		}
	}
	if path := C.library_path(); path != nil {
		return filepath.Dir(C.GoString(path))
	}
	return ""
}

//export engines
func engines(buffer *C.char, size C.size_t) C.realdim_status {
	return guarded(func() error {
		if buffer == nil {
			return badArgument("the buffer is NULL")
		}
		msolve, flint, err := pipeline.Engines(context.Background(), pipeline.Options{WorkerDir: workerDir()})
		if err != nil {
			return err
		}
		text := fmt.Sprintf("msolve %s, FLINT %s\x00", msolve, flint)
		if size < C.size_t(len(text)) {
			return badArgumentf("the buffer has %d bytes, and needs %d", size, len(text))
		}
		copy(unsafe.Slice((*byte)(unsafe.Pointer(buffer)), len(text)), text)
		return nil
	})
}
