package pipeline

import (
	"math/big"
	"time"

	"realdim/pipeline/internal/wire/job"
)

// A Result is the outcome of [Dimension]. After an error it still tells how far the call came.
type Result struct {
	// Dimension is -1 for the empty set. It means nothing unless Answered is set.
	Dimension int
	// Answered is set if there is no error, or if the error cost only the Plot or the Certificate.
	// Otherwise Count, Solutions, Ranges, Pieces and Regions hold what was settled.
	Answered bool
	// Lower ≤ dimension ≤ Upper is established.
	Lower, Upper int

	Variables []string
	// Onto has the variables of the projection, if one was asked for.
	Onto    []string
	Method  Method
	Seed    uint64
	Elapsed time.Duration

	// RestsOn lists the kinds of chance that the bounds depend on, "random primes" and "generic choices".
	// It is empty if they are proved outright.
	RestsOn []string
	Stats   Stats
	// Explanation is the argument that led to the dimension, one indented line a step.
	Explanation []string
	// Conflict, with Options.Explain and for an empty set, has a minimal set of the input's lines that cannot hold
	// together, each as "file:line: text".
	Conflict []string
	// Point is a box that holds a point of the set, with one interval for each of Variables.
	// It is nil unless Options.Point is set and the set is not empty.
	Point []Interval
	// Count is the number of solutions, if Options.Count or Options.Solutions is set and there is no parameter.
	Count *Count
	// Solutions has a box like Point around each solution, in lexicographic order, if there are finitely many.
	// With Onto, a box has one interval for each of those.
	Solutions [][]Interval
	// Ranges has one for each of Variables, or of Onto.
	Ranges []Range
	// Pieces are the maximal intervals and points of one parameter on which the answer is constant, in order.
	Pieces []Piece
	// Regions take their place for several parameters.
	Regions []Region
	// Adjustments say, in a sentence each, which of the input's numbers were changed to make them exact, and by how much.
	Adjustments []string
	// Roundings are the decimals that Options.Tolerance replaced. If there are any, AsWritten is the dimension without
	// that, or nil if it was not found cheaply.
	Roundings []Rounding
	AsWritten *int
	// Mechanism describes the joints and loops, if the input is the model of one. It is also set with [ErrUndecided].
	Mechanism *Mechanism
	// Equations is the exact system that was answered, in the notation that [Parse] reads, if Options.Equations is set.
	Equations string
	// Plot is an SVG document, if Options.Plot is set. It is drawn in floating point, so it is only a guide.
	Plot string
	// Certificate is a JSON document that the program realdim-check verifies, if Options.Certificate is set.
	// If some of its steps are only asserted, one of Notes says so.
	Certificate string
	// Notes are remarks for the user, such as the constraint that Options.At fails.
	Notes []string
}

// A Rounding says that a decimal was taken for an exact number, such as 1.73205 for sqrt(3), and how far that is.
type Rounding struct {
	Written string  `json:"written"`
	Exact   string  `json:"exact"`
	Moved   float64 `json:"moved"`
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
	// Answer is nil but once, when all is known and only a plot or a certificate is still to be made.
	Answer *Result
}

// lacksOnlyFiles reports whether a partial answer has all that was asked for but the picture or the certificate.
func lacksOnlyFiles(req job.Request, a *job.Answer) bool {
	return a != nil && a.Settled && (req.Plot || req.Certificate) && (!req.Point || a.Dimension < 0 || a.Point != nil)
}

// awaitsConflict reports whether a partial answer is that the set is empty, and the reason is being looked for.
// That is a bonus, so a stop costs nothing else.
func awaitsConflict(req job.Request, a *job.Answer) bool {
	return a != nil && a.Settled && a.Dimension < 0 && req.Explain && a.Conflict == nil && req.Parameter == "" && len(req.Parameters) == 0
}

// setProgress takes what a stopped run had settled.
func (r *Result) setProgress(req job.Request, p job.Progress) {
	if lacksOnlyFiles(req, p.Partial) {
		r.setAnswer(req, *p.Partial)
		return
	}
	r.Lower, r.Upper = p.Lower, p.Upper
	r.RestsOn, r.Stats = p.RestsOn, publicStats(p.Stats)
	if len(req.Onto) > 0 {
		r.Upper = min(r.Upper, len(req.Onto))
	}
	var partial job.Answer
	if p.Partial != nil {
		partial = *p.Partial
	}
	r.setTables(req, partial)
	switch {
	case r.Count == nil:
	case p.Lower > 0:
		r.Count = &Count{}
	case partial.Count != nil:
		r.Count.AtLeast = true
	default: // a set of dimension 0 has a point
		r.Count = &Count{big.NewInt(int64(p.Lower + 1)), true}
	}
}

func (r *Result) setAnswer(req job.Request, a job.Answer) {
	r.Dimension, r.Lower, r.Upper, r.Answered = a.Dimension, a.Dimension, a.Dimension, true
	r.RestsOn, r.Stats = a.RestsOn, publicStats(a.Stats)
	r.Explanation, r.Conflict, r.Notes, r.Certificate = a.Explanation, a.Conflict, a.Notes, string(a.Certificate)
	r.Point = publicBox(a.Point)
	r.setTables(req, a)
	if req.Ranges && a.Dimension < 0 {
		names := r.Onto
		if names == nil {
			names = r.Variables
		}
		for _, name := range names {
			r.Ranges = append(r.Ranges, Range{Variable: name})
		}
	}
}

// setTables takes the parts of an answer that a stopped run may have too.
func (r *Result) setTables(req job.Request, a job.Answer) {
	if req.Count && req.Parameter == "" && len(req.Parameters) == 0 {
		r.Count = &Count{Number: a.Count}
	}
	for _, box := range a.Solutions {
		r.Solutions = append(r.Solutions, publicBox(box))
	}
	for _, values := range a.Ranges {
		r.Ranges = append(r.Ranges, publicRange(values))
	}
	r.Pieces = pieces(a.Sweep, req.Parameter)
	for _, region := range a.Regions {
		public := Region{Condition: region.Condition, Dimension: region.Dimension}
		if req.Count {
			public.Count = &Count{Number: region.Count}
		}
		r.Regions = append(r.Regions, public)
	}
}

func publicBox(box []job.Interval) (public []Interval) {
	for _, side := range box {
		public = append(public, Interval(side))
	}
	return public
}

func publicStats(s job.Stats) Stats {
	stats := Stats{FibersByDepth: s.FibersByDepth, MaxDegree: s.MaxDegree, Primes: s.Primes}
	for _, p := range s.Phases {
		stats.Phases = append(stats.Phases, Phase(p))
	}
	return stats
}
