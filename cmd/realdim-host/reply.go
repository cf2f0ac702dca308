package main

import (
	"errors"

	"realdim/pipeline"
)

// A reply is either progress or an outcome. A call that failed after it began has both a result and an error.
type reply struct {
	Progress *pipeline.Progress `json:",omitempty"`
	Result   *pipeline.Result   `json:",omitempty"`
	Error    *failure           `json:",omitempty"`
}

// A failure has a place only if it is a fault in a text.
type failure struct {
	Kind string
	pipeline.ParseError
}

var kinds = map[string]error{
	"input": pipeline.ErrInput, "timeout": pipeline.ErrTimeout, "memory": pipeline.ErrMemory, "interrupted": pipeline.ErrInterrupted,
	"undecided": pipeline.ErrUndecided,
}

func newFailure(err error) *failure {
	if err == nil {
		return nil
	}
	f := &failure{"internal", pipeline.ParseError{Message: err.Error()}}
	if fault, ok := errors.AsType[*pipeline.ParseError](err); ok {
		f.ParseError = *fault
	}
	for kind, sentinel := range kinds {
		if errors.Is(err, sentinel) {
			f.Kind = kind
		}
	}
	return f
}
