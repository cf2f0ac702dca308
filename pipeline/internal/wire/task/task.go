// Package task turns calls of pure functions into bytes, the same on a pipe, on another node and in a checkpoint.
package task

import (
	"bytes"
	"context"
	"fmt"
)

// A Runner has Perform applied to a task somewhere. It is safe for concurrent use.
// Run returns ctx's error as soon as ctx ends, and the task is then abandoned.
type Runner interface {
	Run(ctx context.Context, task []byte) ([]byte, error)
}

// A Kind is a function from In to Out that runs in a worker.
type Kind[In, Out any] struct{ name string }

var kinds = map[string]func([]byte) ([]byte, error){}

// Define registers f, at package initialisation. Results are stored under their task's bytes, so f must be pure,
// and its name must change whenever its result for some input does.
func Define[In, Out any](name string, f func(In) (Out, error)) Kind[In, Out] {
	if kinds[name] != nil {
		panic("task: " + name + " is defined twice")
	}
	kinds[name] = func(data []byte) ([]byte, error) {
		var in In
		if err := Unmarshal(data, &in); err != nil {
			return nil, err
		}
		out, err := f(in)
		if err != nil {
			return nil, err
		}
		return Marshal(out)
	}
	return Kind[In, Out]{name}
}

// Run applies the function through r.
func (k Kind[In, Out]) Run(ctx context.Context, r Runner, in In) (Out, error) {
	var out Out
	data, err := Marshal(in)
	if err != nil {
		return out, err
	}
	result, err := r.Run(ctx, append([]byte(k.name+"\n"), data...))
	if err != nil {
		return out, err
	}
	err = Unmarshal(result, &out)
	return out, err
}

// Perform does a task in this process. The engines keep global state, so calls must not overlap.
// An error is the task's own: trying again would repeat it.
func Perform(task []byte) ([]byte, error) {
	name, data, _ := bytes.Cut(task, []byte("\n"))
	f := kinds[string(name)]
	if f == nil {
		return nil, fmt.Errorf("unknown task %.40q: the worker program is from another release", name)
	}
	return f(data)
}
