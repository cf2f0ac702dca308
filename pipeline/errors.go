package pipeline

import (
	"errors"
	"fmt"
)

// Every error of this package matches exactly one of these under [errors.Is]. The empty set is an answer, not an error.
var (
	// ErrInput is a fault in the system or the options, or a checkpoint that was refused.
	ErrInput = errors.New("bad input")
	// ErrTimeout means that Options.Timeout or the context's deadline passed. The error matches context.DeadlineExceeded too.
	ErrTimeout = errors.New("time limit reached")
	// ErrMemory means that Options.Memory, or the machine's memory, is too little even for one worker.
	ErrMemory = errors.New("memory limit reached")
	// ErrInterrupted means that the context was cancelled. The error matches context.Canceled and the context's cause too.
	ErrInterrupted = errors.New("interrupted")
	// ErrInternal is any other failure, such as a missing worker program, a full disk or a bug.
	ErrInternal = errors.New("internal failure")
)

// A ParseError is a fault at one place of a text. It matches [ErrInput].
type ParseError struct {
	File         string // Input.Name, or the name of one of Input.Expressions
	Line, Column int    // counted from 1, in characters; 0 if the fault has no one place
	Message      string
}

func (e *ParseError) Error() string {
	switch {
	case e.Line > 0:
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	case e.File != "":
		return e.File + ": " + e.Message
	}
	return e.Message
}

// Is reports whether target is [ErrInput].
func (e *ParseError) Is(target error) bool { return target == ErrInput }

// A failure files an error under one of the sentinels and keeps its message.
type failure struct{ kind, cause error }

func (f failure) Error() string   { return f.cause.Error() }
func (f failure) Unwrap() []error { return []error{f.kind, f.cause} }

func badInput(format string, args ...any) error {
	return failure{ErrInput, fmt.Errorf(format, args...)}
}
