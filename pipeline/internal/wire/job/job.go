// Package job is the vocabulary between a caller's process and the driver, the child process that runs the recursion.
package job

import (
	"math/big"

	"realdim/pipeline/internal/wire/system"
)

// The methods.
const (
	Auto     = "auto"
	Fibers   = "fibers"
	LasVegas = "las-vegas"
)

// The kinds of chance that an answer may rest on.
const (
	RandomPrimes   = "random primes"
	GenericChoices = "generic choices"
)

// A Request asks for the dimension of a system. It determines every random choice.
type Request struct {
	System system.System
	Method string
	Seed   uint64
	// Point asks for a box around a point of the set, narrow enough to fix Digits significant digits.
	Point  bool
	Digits int
	// Local asks for the local dimension at a point, which gives a value to each variable that has no definition.
	// That is Exact, or else At.
	Local bool
	At    []*big.Rat
	Exact *Point `cbor:",omitempty"`
	// Inner, unless nil, says that the set in question lies between the system's and its part where Inner holds.
	Inner *system.Clause `cbor:",omitempty"`
	// Parameter, unless empty, asks for a Sweep along the variable of that name, which is no angle.
	Parameter string `cbor:",omitempty"`
	// Plot asks for a Picture on the Axes, which index the author's variables.
	Plot bool  `cbor:",omitempty"`
	Axes []int `cbor:",omitempty"`
	// Whole, for a Plot near a point, is the system without its box, on which the branch through that point is traced.
	Whole *system.System `cbor:",omitempty"`
	// Certificate asks for one, of the whole set and by the method Auto. Deadline, unless it is 0, is the Unix time in
	// nanoseconds at which the run will be stopped.
	Certificate bool  `cbor:",omitempty"`
	Deadline    int64 `cbor:",omitempty"`
	// Explain says that the explanation will be read, so a conflict is worth looking for.
	Explain bool `cbor:",omitempty"`
	// Work, unless it is 0, is the counted work after which the request is given up, and its answer is Exhausted.
	Work int64 `cbor:",omitempty"`
	Projection
	Counting
}

// A Point has algebraic coordinates.
type Point struct {
	// Each definition leaves one value to a variable of its own, as in a system.Lift. The last are the coordinates that
	// are not on circles.
	Definitions []system.Clause
	// Turns are the angles of the circles, in units of π.
	Turns []*big.Rat
}

// Progress is the state of a run. Lower ≤ dimension ≤ Upper is established.
type Progress struct {
	Lower, Upper  int
	Phase         string
	Depth         int
	Fiber, Fibers int // the fiber being visited at Depth, counted from 1, and how many there are
	RestsOn       []string
	Stats         Stats
	// Partial, unless nil, is the part of the answer that is settled. Its count is a lower bound.
	Partial *Answer `cbor:",omitempty"`
}

// Stats holds the columns of the paper's Table 1, and the time by phase.
type Stats struct {
	FibersByDepth []int // the most fibers that one call had, at each depth
	MaxDegree     int   // the most points of a finite set that was solved for
	Primes        int
	Phases        []Phase
}

// A Phase is the time spent on one kind of work, summed over concurrent calls.
type Phase struct {
	Name    string
	Seconds float64
}

// An Interval is the closed interval [Low, High]. Low = High for a rational coordinate.
type Interval struct {
	Low, High *big.Rat
}

// An Answer is the outcome of a request.
type Answer struct {
	Dimension int
	RestsOn   []string
	Stats     Stats
	// Explanation is the argument, one indented line a step.
	Explanation []string
	// Conflict, with Explain and for an empty set, has the labels of some of the input's constraints that cannot hold together.
	Conflict []string `cbor:",omitempty"`
	// Point has one interval for each of the author's variables, if a point was asked for and Dimension ≥ 0.
	Point []Interval
	// Notes are remarks for the user, such as the constraint that At fails.
	Notes   []string
	Sweep   Sweep
	Picture Picture
	// Certificate is the text of one that the checker has accepted.
	Certificate []byte `cbor:",omitempty"`
	// Refusal, unless empty, says why the request has no answer.
	Refusal string `cbor:",omitempty"`
	// Undecided, unless empty, says which limit of the methods ended the run. The bounds are those last reported.
	Undecided string `cbor:",omitempty"`
	// Settled marks a partial answer that lacks only its picture, its certificate or its conflict.
	Settled bool `cbor:",omitempty"`
	// Exhausted says that the request has no answer within its Work.
	Exhausted bool `cbor:",omitempty"`
	Projected
	Counted
}
