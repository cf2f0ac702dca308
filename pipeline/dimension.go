package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"realdim/pipeline/internal/host/checkpoint"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/wire/job"
)

// Dimension computes the dimension of the set of real solutions of s, which is -1 if the set is empty.
// It returns promptly once ctx ends, with the bounds reached so far in the result. Calls may run concurrently.
func Dimension(ctx context.Context, s *System, opts Options) (Result, error) {
	start := time.Now()
	req, err := opts.request(s)
	result := Result{Dimension: -1, Lower: -1, Method: Method(req.Method), Seed: req.Seed}
	if s != nil {
		result.Variables = s.Variables()
		result.Upper = len(result.Variables)
	}
	if err == nil {
		err = result.compute(ctx, req, opts, start)
	}
	if err == nil && req.Local && result.Dimension < 0 && opts.looksRounded(s) {
		result.Notes[0] += "; if its coordinates are rounded, use --near"
	}
	result.Elapsed = time.Since(start)
	return result, classify(ctx, err)
}

func (r *Result) compute(ctx context.Context, req job.Request, opts Options, start time.Time) (err error) {
	cfg, err := opts.config()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if opts.Timeout > 0 {
		timer := time.AfterFunc(opts.Timeout, func() {
			stop(&failure{ErrTimeout, fmt.Errorf("the time limit of %v was reached", opts.Timeout), context.DeadlineExceeded})
		})
		defer timer.Stop()
	}
	if opts.Checkpoint != "" {
		store, openErr := checkpoint.Open(ctx, opts.Checkpoint, req, opts.Seed == nil, stop)
		if openErr != nil {
			return openErr
		}
		// That work was not saved matters more than why the run ended.
		defer func() { err = cmp.Or(store.Close(), err) }()
		cfg.Store, req.Seed, r.Seed = store, store.Seed(), store.Seed()
	}

	if req.Certificate {
		req.Deadline = opts.deadline(ctx, start)
	}
	out, err := worker.Run(ctx, cfg, req, func(p job.Progress) {
		if opts.Progress != nil {
			opts.Progress(Progress{p.Lower, p.Upper, p.Phase, p.Depth, p.Fiber, p.Fibers, publicStats(p.Stats), time.Since(start)})
		}
	})
	if err == nil && out.Answer.Refusal != "" {
		err = badInput("%s", out.Answer.Refusal)
	}
	if err != nil {
		r.setProgress(out.Progress)
		return err
	}
	r.setAnswer(out.Answer)
	r.Pieces = pieces(out.Answer.Sweep, req.Parameter)
	if opts.Plot {
		r.Plot = draw(req, out.Answer)
	}
	return nil
}

// A Pool keeps idle processes between calls of [Dimension], which spares each call their start.
// The zero value is ready to use, by any number of goroutines at once. Limits apply to each call, not to the pool.
type Pool struct{ pool worker.Pool }

// Close ends the idle processes. Calls in progress, and later ones, still succeed, but keep no process.
func (p *Pool) Close() { p.pool.Close() }

// Engines returns the versions of msolve and FLINT in the worker program that opts selects.
func Engines(ctx context.Context, opts Options) (msolve, flint string, err error) {
	program, err := worker.Locate(opts.WorkerDir)
	if err != nil {
		return "", "", classify(ctx, err)
	}
	v, err := worker.Engines(ctx, program)
	return v.Msolve, v.FLINT, classify(ctx, err)
}
