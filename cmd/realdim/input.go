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

// load reads and parses the system, from at most one file.
func (r *run) load(ctx context.Context, files []string) (*pipeline.System, error) {
	in := pipeline.Input{Expressions: r.expressions, Variables: r.variables, FreeTotals: r.freeTotals}
	return within(ctx, func() (_ *pipeline.System, err error) {
		for _, path := range files {
			if path != "-" {
				in.Path = path
			}
			if in.Name, in.Text, err = readFile(path); err != nil {
				return nil, err
			}
		}
		return pipeline.ParseContext(ctx, in)
	})
}

// readFile returns the name of a file for messages, and as much of it as the parser needs to take or refuse it.
func readFile(path string) (name string, text []byte, err error) {
	name, file := fileName(path), os.Stdin
	if path != "-" {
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

func fileName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

func unreadable(name string, err error) error {
	err = bare(err)
	if errors.Is(err, fs.ErrNotExist) && strings.ContainsAny(name, "^*=+<>") {
		return usage("cannot read %s: %w; an equation goes after -e", name, err)
	}
	return usage("cannot read %s: %w", name, err)
}
