package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"realdim/pipeline"
)

// load reads and parses the system. Neither can be cancelled, so when ctx ends they are left to end with the process.
func (r *run) load(ctx context.Context, files []string) (*pipeline.System, error) {
	type outcome struct {
		system *pipeline.System
		err    error
	}
	in := pipeline.Input{Expressions: r.expressions, Variables: r.variables, FreeTotals: r.freeTotals}
	if len(files) == 0 && len(in.Expressions) == 0 {
		files = []string{"-"}
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		if len(files) > 0 {
			if in.Name, in.Text, o.err = readFile(files[0]); files[0] != "-" {
				in.Path = files[0]
			}
		}
		if o.err == nil {
			o.system, o.err = pipeline.ParseContext(ctx, in)
		}
		done <- o
	}()
	select {
	case o := <-done:
		return o.system, o.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// readFile returns the name of a file for messages, and as much of it as the parser needs to take or refuse it.
func readFile(path string) (name string, text []byte, err error) {
	name, file := "stdin", os.Stdin
	if path != "-" {
		name = path
		if file, err = os.Open(path); err != nil {
			return name, nil, unreadable(name, err)
		}
		defer func() { _ = file.Close() }()
	}
	if text, err = io.ReadAll(io.LimitReader(file, pipeline.MaxInputBytes+1)); err != nil {
		return name, nil, unreadable(name, err)
	}
	return name, text, nil
}

func unreadable(name string, err error) error {
	err = bare(err)
	if errors.Is(err, fs.ErrNotExist) && strings.ContainsAny(name, "^*=+<>") {
		return usage("cannot read %s: %w; an equation goes after -e", name, err)
	}
	return usage("cannot read %s: %w", name, err)
}
