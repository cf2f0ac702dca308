package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sys/unix"

	"realdim/pipeline"
)

// An output is a file that a flag asks for.
type output struct {
	flag, path string
	contents   func(*pipeline.Result) string
}

func (f *flags) outputs() (all []output) {
	add := func(flag string, paths []string, contents func(*pipeline.Result) string) {
		for i, path := range paths {
			if !slices.Contains(paths[:i], path) {
				all = append(all, output{flag, path, contents})
			}
		}
	}
	add("--equations", f.equations, func(r *pipeline.Result) string { return r.Equations })
	add("--plot", f.plot, func(r *pipeline.Result) string { return r.Plot })
	add("--certificate", f.certificate, func(r *pipeline.Result) string { return r.Certificate })
	return all
}

// checkOutputs refuses, before any work, a file that cannot be written or that is needed for something else.
func (r *run) checkOutputs(inputs []string) error {
	taken := slices.Clone(inputs)
	if i := slices.Index(taken, "-"); i >= 0 {
		if info, err := os.Stdin.Stat(); err == nil && info.Mode().IsRegular() {
			taken[i] = "/dev/stdin"
		}
	}
	if r.options.Checkpoint != "" {
		taken = append(taken, r.options.Checkpoint, filepath.Join(r.options.Checkpoint, "checkpoint.db"))
	}
	for _, o := range r.outputs() {
		existing, err := os.Stat(o.path)
		for _, other := range taken {
			if info, _ := os.Stat(other); resolved(other) == resolved(o.path) || os.SameFile(info, existing) {
				return usage("%s would overwrite %s", o.flag, other)
			}
		}
		switch {
		case err == nil && existing.IsDir():
			err = errors.New("it is a folder")
		case err == nil:
			err = unix.Access(o.path, unix.W_OK)
		case errors.Is(err, fs.ErrNotExist):
			err = unix.Access(filepath.Dir(o.path), unix.W_OK)
		}
		if err != nil {
			return usage("cannot write %s: %w", o.path, bare(err))
		}
		taken = append(taken, o.path)
	}
	return nil
}

// resolved returns one name for all the paths to a file, which need not exist yet.
func resolved(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if real, err := filepath.EvalSymlinks(cmp.Or(folder, ".")); err == nil {
			folder = real
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + "/" + target
		}
	}
	absolute, _ := filepath.Abs(path)
	return cmp.Or(absolute, path)
}

// saveOutputs prints the answer and then writes the files, given how the computation ended. It returns how the run does.
// Exact equations are worth having even without an answer.
func (r *run) saveOutputs(ctx context.Context, ended error) error {
	ctx, cancel := lingering(ctx)
	defer cancel()
	for _, o := range r.outputs() {
		if r.result.Answered && !r.json {
			r.announce(ctx, r.result)
		}
		contents, err := o.contents(r.result), ended
		if contents != "" || ended == nil {
			_, err = within(ctx, func() (any, error) { return nil, replace(o.path, []byte(contents)) })
		}
		switch {
		case err == nil:
		case r.result.Answered:
			return fmt.Errorf("the dimension is %d, but %s could not be written: %w", r.result.Dimension, o.path, bare(err))
		case contents != "":
			return fmt.Errorf("%w; and %s could not be written: %v", ended, o.path, bare(err))
		}
	}
	return ended
}

// replace writes a file. A plain one that exists is kept until the new one is whole.
func replace(path string, contents []byte) error {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
		draft := fmt.Sprintf("%s.%d.draft", path, os.Getpid())
		defer func() { _ = os.Remove(draft) }()
		if err := os.WriteFile(draft, contents, info.Mode().Perm()); !errors.Is(err, fs.ErrPermission) {
			if err == nil {
				err = os.Rename(draft, path)
			}
			return err
		}
	}
	return os.WriteFile(path, contents, 0o666)
}

// bare drops the operation and the path from an error.
func bare(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
