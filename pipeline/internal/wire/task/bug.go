package task

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Bug turns a panic into an error that names the innermost line of ours. The deferred function that recovers calls it.
func Bug(cause any) error {
	const recoveryFrames = 3 // Callers, this function and the deferred one
	stack := make([]uintptr, 64)
	frames := runtime.CallersFrames(stack[:runtime.Callers(recoveryFrames, stack)])
	for more := true; more; {
		var f runtime.Frame
		if f, more = frames.Next(); strings.HasPrefix(f.Function, "realdim/") {
			return fmt.Errorf("a bug in realdim: %v (in %s, line %d)", cause, path.Base(f.Function), f.Line)
		}
	}
	return fmt.Errorf("a bug in realdim: %v", cause)
}
