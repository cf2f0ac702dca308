package pipeline

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/wire/job"
)

// A Method is an algorithm for the dimension. All methods give the same number.
type Method string

// The methods.
const (
	Auto     Method = job.Auto     // cheap bounds first, and Fibers for what they leave open
	Fibers   Method = job.Fibers   // Algorithms 2 to 4 of Lairez and Safey El Din
	LasVegas Method = job.LasVegas // their Algorithms 1 and 5, which rest on no generic choice
)

// Options adjusts a call of [Dimension]. The zero value is a good default.
type Options struct {
	// Method is Auto by default.
	Method Method
	// Seed, below 2^53, fixes every random choice. If it is nil, the checkpoint's seed is taken, or else one is drawn.
	Seed *uint64

	// Point asks for Result.Point, narrow enough to fix Digits significant digits (15 by default).
	Point  bool
	Digits int
	// At, unless nil, asks for the local dimension at a point. It gives a value to every variable and to nothing else.
	At map[string]*big.Rat
	// Near, unless nil, asks for the dimension of the part of the set in the open box of half-width Radius around a point.
	// By default that is 10⁻³·max(1, |coordinate|), for each coordinate.
	Near   map[string]*big.Rat
	Radius *big.Rat
	// AtText or NearText, unless empty, gives the point as text, which may have exact constants: "x=sqrt(2)/2, a=pi/3".
	// A fault in it is a [*ParseError].
	AtText, NearText string

	// Onto, unless empty, asks about the projection of the set on these variables. For a mechanism it names a body, a
	// site or joints.
	Onto []string
	// Ranges asks for Result.Ranges: the values that each variable takes, or each of Onto.
	Ranges bool
	// Count asks for Result.Count, and Solutions for Result.Solutions as well.
	Count, Solutions bool
	// Parameter, unless empty, names a variable and asks for Result.Pieces: the dimension as a function of it, or with
	// Count the number of solutions. Parameters names more of them. Two or more ask for Result.Regions instead.
	Parameter  string
	Parameters []string

	// Tolerance, unless nil, is how far the input's numbers may be from those that were meant. The answer is exact for
	// the most special ones found, which Result.Adjustments names. For a mechanism it is relative to the size, and 10⁻⁵
	// by default. Otherwise each decimal may be off by Tolerance·max(1, |decimal|), and by default none is.
	Tolerance *big.Rat
	// Equations asks for Result.Equations. It needs a model file or a Tolerance.
	Equations bool
	// Explain asks for Result.Conflict, which may take some more time.
	Explain bool
	// Plot asks for Result.Plot, a picture of the set on the one to three variables in Axes, by default the first ones.
	// With one or two parameters it is a picture of that function, and with one and Count it shows the solutions, on
	// the one variable in Axes.
	Plot bool
	Axes []string
	// Certificate asks for Result.Certificate. It needs the method Auto and the whole set, and proves only its dimension.
	Certificate bool

	// Jobs is the most worker processes that the call uses at once.
	// By default it is the number of CPUs that this process may use, or with Slurm those of the allocation.
	Jobs int
	// Timeout limits the time of the call, and Memory the bytes resident in all its processes. Zero is no limit.
	Timeout time.Duration
	Memory  int64
	// Checkpoint names a folder where finished work is saved, and from which a call with the same system resumes.
	Checkpoint string
	// Slurm runs the workers on the nodes of the current Slurm allocation.
	Slurm bool

	// Progress is called when the bounds move, and otherwise at most ten times a second, on the caller's goroutine.
	Progress func(Progress)

	// Pool keeps the processes for later calls. Without one, they end with the call.
	Pool *Pool
	// WorkerDir is a folder from which to look for realdim-worker: in it, in ../libexec/realdim and in ../bin.
	// The environment variable REALDIM_WORKER, the program's path, overrides it.
	// After it come the folders of this executable and of the realdim command on PATH.
	WorkerDir string
}

const (
	seedLimit     = 1 << 53 // so that a seed survives JSON
	defaultDigits = 15
	maxDigits     = 100_000
	maxJobs       = 1 << 16
)

// completed fills in the defaults of the options that bear on the answer, all but the seed.
func (o Options) completed() Options {
	o.Method, o.Digits = cmp.Or(o.Method, Auto), cmp.Or(o.Digits, defaultDigits)
	return o
}

// check refuses the completed options that suit no system.
func (o Options) check() error {
	switch {
	case !slices.Contains([]Method{Auto, Fibers, LasVegas}, o.Method):
		return badInput("unknown method %q: use auto, fibers or las-vegas", o.Method)
	case o.Seed != nil && *o.Seed >= seedLimit:
		return badInput("the seed must be below 2^53, not %d", *o.Seed)
	case o.Digits < 0 || o.Digits > maxDigits:
		return badInput("the number of digits must be from 1 to %d, not %d", maxDigits, o.Digits)
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return badInput("the number of jobs must be from 1 to %d, not %d", maxJobs, o.Jobs)
	case o.Timeout < 0:
		return badInput("the time limit %v is negative", o.Timeout)
	case o.Memory < 0:
		return badInput("the memory limit %d is negative", o.Memory)
	case o.Tolerance != nil && (o.Tolerance.Sign() < 0 || o.Tolerance.Cmp(big.NewRat(1, 1)) >= 0):
		return badInput("the tolerance must be at least 0 and below 1")
	case len(o.Axes) > 0 && !o.Plot:
		return badInput("axes are for a plot")
	}
	return o.compatible()
}

// seed returns the seed that was given, or else draws one.
func (o Options) seed() uint64 {
	if o.Seed != nil {
		return *o.Seed
	}
	return rand.Uint64N(seedLimit)
}

// request checks the completed options against a plain system.
func (o Options) request(ctx context.Context, s *System) (job.Request, error) {
	req := job.Request{Method: string(o.Method), Seed: o.seed(), Point: o.Point, Digits: o.Digits, Certificate: o.Certificate, Explain: o.Explain}
	if o.Equations {
		return req, badInput("exact equations are written for a model file or with a tolerance; this input is exact as it is")
	}
	if err := o.place(ctx, &req, s); err != nil {
		return req, err
	}
	if err := o.ask(&req); err != nil {
		return req, err
	}
	err := o.plot(&req)
	return req, err
}

// config finds the worker program and the place for the workers.
func (o Options) config() (cfg worker.Config, err error) {
	cfg = worker.Config{Jobs: o.Jobs, Memory: o.Memory}
	if o.Pool != nil {
		cfg.Pool = &o.Pool.pool
	}
	if o.Slurm {
		if cfg.Allocation, err = worker.CurrentAllocation(); err != nil {
			return cfg, badInput("%w", err)
		}
	}
	cfg.Program, err = worker.Locate(o.WorkerDir)
	return cfg, err
}
