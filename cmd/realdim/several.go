package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"realdim/pipeline"
)

// solveEach answers several files in turn, each as a run of its own, with one seed and one pool of workers.
func (r *run) solveEach(ctx context.Context, files []string) error {
	if r.options.Checkpoint != "" {
		return usage("a checkpoint belongs to one system, so give one file with --checkpoint, not %d", len(files))
	}
	if outputs := r.outputs(); len(outputs) > 0 {
		return usage("%s writes one file, so give one input with it, not %d", outputs[0].flag, len(files))
	}
	if i := slices.Index(files, "-"); i >= 0 && slices.Contains(files[i+1:], "-") {
		return usage("standard input (-) can be read only once")
	}
	shared := r.flags
	shared.options.Pool = new(pipeline.Pool)
	defer shared.options.Pool.Close()
	if shared.options.Seed == nil {
		shared.options.Seed = new(rand.Uint64N(1 << 53))
		if !r.quiet && !r.json && !r.stats {
			_, _ = os.Stderr.WriteString(message("seed %d", *shared.options.Seed))
		}
	}

	var codes []int
	for _, file := range files {
		one := &run{flags: shared, start: time.Now(), file: file}
		if file == "" {
			one.file = `""`
		}
		limited, cancel := one.limited(ctx)
		one.err = one.solve(limited, []string{file})
		cancel()
		codes = append(codes, one.deliver(ctx))
		if ctx.Err() != nil {
			_, code := classify(context.Cause(ctx))
			r.several = &code
			return nil
		}
		if one.unheard != nil {
			codes = append(codes, exitFailure)
			break
		}
	}
	r.several = new(0)
	if failures := slices.DeleteFunc(codes, func(code int) bool { return code == 0 }); len(failures) > 0 {
		*r.several = slices.Min(failures)
	}
	return nil
}

// printLine prints the outcome for one file of several. What follows the dimension is indented.
func (r *run) printLine() {
	var answer bytes.Buffer
	if r.err != nil {
		kind, _ := classify(r.err)
		fmt.Fprintf(&answer, "error (%s)\n", kind)
	}
	r.printAnswer(&answer)
	fmt.Fprintf(&r.stdout, "%s: %s\n", plain(r.file), strings.ReplaceAll(strings.TrimSuffix(answer.String(), "\n"), "\n", "\n  "))
}

// message formats a line for standard error. It names the file, if that is one of several and the line does not.
func (r *run) message(format string, args ...any) string {
	text := fmt.Sprintf(format, args...)
	if r.file != "" && !strings.HasPrefix(text, r.file+":") && !strings.HasPrefix(text, "cannot read "+r.file) {
		text = r.file + ": " + text
	}
	return message("%s", text)
}
