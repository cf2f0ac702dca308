// Package task turns calls of pure functions into bytes, the same on a pipe, on another node and in a checkpoint.
package task

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
)

// A Runner has Perform applied to a task somewhere. It is safe for concurrent use.
// Run returns ctx's error as soon as ctx ends, and the task is then abandoned.
type Runner interface {
	Run(ctx context.Context, task []byte) ([]byte, error)
}

// A Kind is a function from In to Out that runs in a worker.
type Kind[In, Out any] struct{ name string }

var kinds = map[string]func(data []byte, fuel int64) ([]byte, error){}

// An Outcome is what a function made of some fuel: its result and the work that it took, unless the fuel ran out.
type Outcome[Out any] struct {
	Result   Out
	Work     int64
	Finished bool
}

// Metered registers f, at package initialisation. Results are stored under their task's bytes, so f must be pure,
// and its name must change whenever its result for some input does.
func Metered[In, Out any](name string, f func(in In, fuel int64) (Outcome[Out], error)) Kind[In, Out] {
	if kinds[name] != nil {
		panic("task: " + name + " is defined twice")
	}
	kinds[name] = func(data []byte, fuel int64) ([]byte, error) {
		var in In
		if err := Unmarshal(data, &in); err != nil {
			return nil, err
		}
		o, err := f(in, fuel)
		if err != nil || !o.Finished {
			return nil, err
		}
		result, err := Marshal(o.Result)
		if o.Work > 0 {
			result = binary.AppendVarint(result, o.Work)
		}
		return result, err
	}
	return Kind[In, Out]{name}
}

// Define is Metered for a function that needs no fuel.
func Define[In, Out any](name string, f func(In) (Out, error)) Kind[In, Out] {
	return Metered(name, func(in In, _ int64) (Outcome[Out], error) {
		out, err := f(in)
		return Outcome[Out]{Result: out, Finished: true}, err
	})
}

// Run applies a function that needs no fuel through r.
func (k Kind[In, Out]) Run(ctx context.Context, r Runner, in In) (Out, error) {
	o, err := k.RunWith(ctx, r, in, 0)
	return o.Result, err
}

// RunWith applies the function through r. A stored result may have taken more than the fuel.
func (k Kind[In, Out]) RunWith(ctx context.Context, r Runner, in In, fuel int64) (o Outcome[Out], err error) {
	data, err := Marshal(in)
	if err != nil {
		return o, err
	}
	var tank []byte
	if fuel > 0 {
		tank = binary.AppendVarint([]byte{fuelled}, fuel)
	}
	result, err := r.Run(ctx, slices.Concat(tank, []byte(k.name+"\n"), data))
	if err != nil || !IsFinished(result) {
		return o, err
	}
	rest, err := decoder.UnmarshalFirst(result, &o.Result)
	o.Work, _ = binary.Varint(rest)
	o.Finished = true
	return o, err
}

// fuelled begins a task that has fuel. No name does.
const fuelled = 0

// Drain parts a task from its fuel. A finished result belongs to the bare task, and holds for any fuel.
func Drain(task []byte) (bare []byte, fuel int64) {
	if len(task) == 0 || task[0] != fuelled {
		return task, 0
	}
	fuel, n := binary.Varint(task[1:])
	return task[1+max(n, 0):], fuel
}

// IsFinished tells a result from the report that the fuel ran out, which is empty.
func IsFinished(result []byte) bool { return len(result) > 0 }

// Perform does a task in this process. The engines keep global state, so calls must not overlap.
// An error is the task's own: trying again would repeat it.
func Perform(task []byte) ([]byte, error) {
	task, fuel := Drain(task)
	name, data, _ := bytes.Cut(task, []byte("\n"))
	f := kinds[string(name)]
	if f == nil {
		return nil, fmt.Errorf("unknown task %.40q: the worker program is from another release", name)
	}
	return f(data, fuel)
}
