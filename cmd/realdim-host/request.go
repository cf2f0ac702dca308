package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"realdim/pipeline"
)

// A request is a system as text, and the fields of pipeline.Options.
type request struct {
	pipeline.Input
	// OnlyVariables asks for the names that the text writes, and no computation.
	OnlyVariables bool

	At, Near                 string
	Radius                   *big.Rat
	Method                   pipeline.Method
	Seed                     *uint64
	Point                    bool
	Digits                   int
	Onto, Parameters         []string
	Ranges, Count, Solutions bool
	Tolerance                *big.Rat
	Equations, Explain       bool
	Plot                     bool
	Axes                     []string
	Certificate              bool
	Jobs                     int
	Timeout                  time.Duration
	Memory                   int64
	Checkpoint               string
	Slurm                    bool
	Progress                 bool
}

func (r request) answer(ctx context.Context, pool *pipeline.Pool, send func(reply)) reply {
	if r.Timeout > 0 { // parsing counts too
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, r.Timeout, fmt.Errorf("the time limit of %v was reached", r.Timeout))
		defer cancel()
	}
	// Reading gets a moment more, since without the variables there is no upper bound to report.
	const grace = 200 * time.Millisecond
	reading, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, stop) })()
	r.Input.Memory = r.Memory
	system, err := pipeline.ParseContext(reading, r.Input)
	if errors.Is(err, pipeline.ErrInterrupted) && ctx.Err() == context.DeadlineExceeded {
		err = fmt.Errorf("%w while the input was being read", pipeline.ErrTimeout)
	}
	if err != nil {
		return reply{Result: &pipeline.Result{Dimension: -1, Lower: -1, Upper: math.MaxInt32}, Error: newFailure(err)}
	}
	if r.OnlyVariables {
		return reply{Result: &pipeline.Result{Variables: system.Variables()}}
	}
	options := pipeline.Options{
		AtText: r.At, NearText: r.Near, Radius: r.Radius,
		Method: r.Method, Seed: r.Seed, Point: r.Point, Digits: r.Digits,
		Onto: r.Onto, Parameters: r.Parameters, Ranges: r.Ranges, Count: r.Count, Solutions: r.Solutions,
		Tolerance: r.Tolerance, Equations: r.Equations, Explain: r.Explain,
		Plot: r.Plot, Axes: r.Axes, Certificate: r.Certificate,
		Jobs: r.Jobs, Memory: r.Memory, Checkpoint: r.Checkpoint, Slurm: r.Slurm, Pool: pool,
	}
	if r.Progress {
		options.Progress = func(p pipeline.Progress) {
			p.Answer = nil
			send(reply{Progress: &p})
		}
	}
	outcome, err := pipeline.Dimension(ctx, system, options)
	outcome.Notes = append(system.Notes(), outcome.Notes...)
	return reply{Result: &outcome, Error: newFailure(err)}
}
