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
	opts = opts.completed()
	limited := ctx
	if opts.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeoutCause(ctx, opts.Timeout, fmt.Errorf("the time limit of %v was reached", opts.Timeout))
		defer cancel()
		opts.Timeout = 0
	}
	if opts.Seed == nil && opts.Checkpoint == "" {
		opts.Seed = new(opts.seed())
	}
	result, err := opts.answer(limited, s)
	result.Method, result.Elapsed = opts.Method, time.Since(start)
	if result.Answered = result.Answered || err == nil; opts.Seed != nil {
		result.Seed = *opts.Seed
	}
	return result, classify(limited, err)
}

// answer hands s to whatever serves its kind.
func (o Options) answer(ctx context.Context, s *System) (Result, error) {
	if s == nil {
		return Result{Dimension: -1, Lower: -1}, badInput("no system was given")
	}
	result := Result{Dimension: -1, Lower: -1, Variables: s.Variables()}
	result.Upper = len(result.Variables)
	if err := o.check(); err != nil {
		return result, err
	}
	if s.model == nil && o.Tolerance == nil {
		err := result.plain(ctx, s, o)
		if err == nil && result.Dimension < 0 {
			result.Notes = append(result.Notes, o.nearMiss(ctx, s)...)
		}
		return result, err
	}
	if o.Pool == nil {
		o.Pool = new(Pool)
		defer o.Pool.Close()
	}
	if s.model != nil {
		return s.model.answer(ctx, s, o)
	}
	return o.tolerant(ctx, s)
}

// plain answers for a system as it is written.
func (r *Result) plain(ctx context.Context, s *System, opts Options) error {
	req, err := opts.request(ctx, s)
	if r.Seed = req.Seed; err != nil {
		return err
	}
	r.Onto = named(r.Variables, req.Onto)
	if err = r.compute(ctx, req, opts); err == nil && req.Local && r.Dimension < 0 && len(r.Notes) > 0 && opts.looksRounded(s) {
		r.Notes[0] += "; if its coordinates are rounded, use --near"
	}
	return err
}

func (r *Result) compute(ctx context.Context, req job.Request, opts Options) (err error) {
	start := time.Now()
	cfg, err := opts.config()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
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
		req.Deadline = deadline(ctx)
	}
	announced := false
	out, err := worker.Run(ctx, cfg, req, func(p job.Progress) {
		if opts.Progress == nil {
			return
		}
		progress := Progress{p.Lower, p.Upper, p.Phase, p.Depth, p.Fiber, p.Fibers, publicStats(p.Stats), time.Since(start), nil}
		if lacksOnlyFiles(req, p.Partial) && !awaitsConflict(req, p.Partial) && !announced {
			progress.Answer, announced = new(*r), true
			progress.Answer.setAnswer(req, *p.Partial)
		}
		opts.Progress(progress)
	})
	if err != nil && awaitsConflict(req, out.Progress.Partial) && !req.Certificate {
		out.Answer, err = *out.Progress.Partial, nil
		out.Answer.Notes = append(out.Answer.Notes, "the search for the lines that conflict was stopped")
	}
	if err == nil && out.Answer.Refusal != "" {
		err = badInput("%s", out.Answer.Refusal)
	}
	if err == nil && out.Answer.Undecided != "" {
		err = undecided("%s", out.Answer.Undecided)
	}
	if err != nil {
		r.setProgress(req, out.Progress)
		return err
	}
	r.setAnswer(req, out.Answer)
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
