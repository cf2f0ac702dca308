package pipeline

import (
	"cmp"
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

	// Parameter, unless empty, names a variable and asks for Result.Pieces: the dimension as a function of it.
	Parameter string
	// Plot asks for Result.Plot, a picture of the set on the one to three variables in Axes, by default the first ones.
	// With Parameter it is a picture of that function.
	Plot bool
	Axes []string
	// Certificate asks for Result.Certificate. It needs the method Auto and the whole set: no Parameter, At or Near.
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

// request checks the options against s, and fills in the defaults of those that bear on the answer.
func (o Options) request(s *System) (job.Request, error) {
	req := job.Request{Method: string(o.Method), Seed: rand.Uint64N(seedLimit), Point: o.Point, Digits: o.Digits}
	if o.Method == "" {
		req.Method = job.Auto
	}
	if o.Seed != nil {
		req.Seed = *o.Seed
	}
	if o.Digits == 0 {
		req.Digits = defaultDigits
	}
	switch {
	case s == nil:
		return req, badInput("no system was given")
	case !slices.Contains([]Method{Auto, Fibers, LasVegas}, Method(req.Method)):
		return req, badInput("unknown method %q: use auto, fibers or las-vegas", o.Method)
	case req.Seed >= seedLimit:
		return req, badInput("the seed must be below 2^53, not %d", req.Seed)
	case o.Digits < 0 || o.Digits > maxDigits:
		return req, badInput("the number of digits must be from 1 to %d, not %d", maxDigits, o.Digits)
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return req, badInput("the number of jobs must be from 1 to %d, not %d", maxJobs, o.Jobs)
	case o.Timeout < 0:
		return req, badInput("the time limit %v is negative", o.Timeout)
	case o.Memory < 0:
		return req, badInput("the memory limit %d is negative", o.Memory)
	}
	if err := o.place(&req, s); err != nil {
		return req, err
	}
	err := cmp.Or(o.sweep(&req), o.plot(&req), o.certify(&req))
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
