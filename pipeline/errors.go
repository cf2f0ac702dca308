package pipeline

import (
	"context"
	"errors"
	"fmt"

	"realdim/pipeline/internal/host/checkpoint"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/worker"
)

// Every error of this package matches one of these under [errors.Is]. The empty set is an answer, not an error.
var (
	// ErrInput is a fault in the system or the options, or a checkpoint that was refused.
	ErrInput = errors.New("bad input")
	// ErrTimeout means that Options.Timeout or the context's deadline passed. The error matches context.DeadlineExceeded too.
	ErrTimeout = errors.New("time limit reached")
	// ErrMemory means that Options.Memory, or the machine's memory, is too little even for one worker.
	ErrMemory = errors.New("memory limit reached")
	// ErrUndecided means that every method was tried, and the bounds in the result do not meet.
	ErrUndecided = errors.New("undecided")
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

// A failure has the message of its cause, and matches one of the sentinels, its cause, and perhaps an error of package context.
type failure struct{ kind, cause, context error }

func (f *failure) Error() string        { return f.cause.Error() }
func (f *failure) Unwrap() error        { return f.cause }
func (f *failure) Is(target error) bool { return target == f.kind || target == f.context }

func badInput(format string, args ...any) error {
	return &failure{kind: ErrInput, cause: fmt.Errorf(format, args...)}
}

func undecided(format string, args ...any) error {
	return &failure{kind: ErrUndecided, cause: fmt.Errorf(format, args...)}
}

// classify files an error under a sentinel.
func classify(ctx context.Context, err error) error {
	if err != nil && err == ctx.Err() {
		err = context.Cause(ctx)
	}
	_, classified := errors.AsType[*failure](err)
	_, misread := errors.AsType[*ParseError](err)
	_, refused := errors.AsType[*checkpoint.Refusal](err)
	stopped := ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
	switch {
	case stopped && ctx.Err() == context.DeadlineExceeded:
		return &failure{ErrTimeout, err, ctx.Err()}
	case stopped:
		return &failure{ErrInterrupted, err, ctx.Err()}
	case err == nil || classified || misread:
		return err
	case refused:
		return &failure{kind: ErrInput, cause: err}
	case errors.Is(err, worker.ErrMemory), errors.Is(err, source.ErrMemory):
		return &failure{kind: ErrMemory, cause: err}
	}
	return &failure{kind: ErrInternal, cause: err}
}
