package pipeline

import (
	"math/big"
	"time"

	"realdim/pipeline/internal/wire/job"
)

// A Result is the outcome of [Dimension]. After an error it still tells how far the call came.
type Result struct {
	// Dimension is -1 for the empty set. It means nothing after an error.
	Dimension int
	// Lower ≤ dimension ≤ Upper is established.
	Lower, Upper int

	Variables []string
	Method    Method
	Seed      uint64
	Elapsed   time.Duration

	// RestsOn lists the kinds of chance that the bounds depend on, "random primes" and "generic choices".
	// It is empty if they are proved outright.
	RestsOn []string
	Stats   Stats
	// Explanation is the argument that led to the dimension, one indented line a step.
	Explanation []string
	// Point is a box that holds a point of the set, with one interval for each of Variables.
	// It is nil unless Options.Point is set and the set is not empty.
	Point []Interval
	// Pieces are the maximal intervals and points of Options.Parameter on which the dimension is constant, in order.
	Pieces []Piece
	// Plot is an SVG document, if Options.Plot is set. It is drawn in floating point, so it is only a guide.
	Plot string
	// Certificate is a JSON document that the program realdim-check verifies, if Options.Certificate is set.
	// If some of its steps are only asserted, one of Notes says so.
	Certificate string
	// Notes are remarks for the user, such as the constraint that Options.At fails.
	Notes []string
}

// An Interval is the closed interval [Low, High]. A coordinate known to be rational has Low = High.
type Interval struct {
	Low, High *big.Rat
}

// Stats holds the columns of Table 1 of Lairez and Safey El Din, and the time by phase.
type Stats struct {
	FibersByDepth []int // the most fibers that one call had, at each depth of the recursion
	MaxDegree     int   // the most points of a finite set that was solved for
	Primes        int
	Phases        []Phase
}

// A Phase is the time spent on one kind of work, summed over concurrent calls.
type Phase struct {
	Name    string
	Seconds float64
}

// Progress is the state of a call of [Dimension].
type Progress struct {
	Lower, Upper  int // Lower never falls and Upper never rises
	Phase         string
	Depth         int
	Fiber, Fibers int // the fiber being visited at Depth, counted from 1, and how many there are
	Stats         Stats
	Elapsed       time.Duration
}

func (r *Result) setProgress(p job.Progress) {
	r.Lower, r.Upper = p.Lower, p.Upper
	r.RestsOn, r.Stats = p.RestsOn, publicStats(p.Stats)
}

func (r *Result) setAnswer(a job.Answer) {
	r.Dimension, r.Lower, r.Upper = a.Dimension, a.Dimension, a.Dimension
	r.RestsOn, r.Stats = a.RestsOn, publicStats(a.Stats)
	r.Explanation, r.Notes, r.Certificate = a.Explanation, a.Notes, string(a.Certificate)
	for _, side := range a.Point {
		r.Point = append(r.Point, Interval{side.Low, side.High})
	}
}

func publicStats(s job.Stats) Stats {
	stats := Stats{FibersByDepth: s.FibersByDepth, MaxDegree: s.MaxDegree, Primes: s.Primes}
	for _, p := range s.Phases {
		stats.Phases = append(stats.Phases, Phase(p))
	}
	return stats
}
