package budget

import "time"

// A Limit says when an attempt is given up for good. Primes bounds each lift to Q, so that a seed repeats a run. Time
// stops the single Gröbner basis that would not end. Zero is no limit.
type Limit struct {
	Primes int
	Time   time.Duration
}

// The limits.
var (
	// Basis is for a Gröbner basis that is only searched for linear elements and factors.
	Basis = Limit{Primes: 40, Time: 500 * time.Millisecond}
	// DoubtfulSlice and PromisingSlice are for a slice through an approximate zero, by how smooth that looks.
	DoubtfulSlice  = Limit{Primes: 60}
	PromisingSlice = Limit{Primes: 20_000}
	// NearestPoint is for the critical points of a distance.
	NearestPoint = Limit{Primes: 20_000}
	// SignOfOne is for the complete sign test on one polynomial of several.
	SignOfOne = Limit{Primes: 500, Time: 20 * time.Second}
	// Squares is for the interpolation of a sum of squares.
	Squares = Limit{Primes: 200, Time: time.Minute}
	// Components is for the equations of all components of one dimension, and Containment for the check that lets one
	// drop the set's own equations.
	Components  = Limit{Primes: 2000, Time: 10 * time.Minute}
	Containment = Limit{Time: 20 * time.Second}
	// Projection is for the equation of a projection, and its sign.
	Projection = Limit{Primes: 1000, Time: time.Minute}
	// ShortValues is for trading a point for one that is easier to read.
	ShortValues = Limit{Primes: 200, Time: 5 * time.Second}
	// BasisOrSlices is the first clock on which the two ways to a complex dimension take turns.
	BasisOrSlices = Limit{Time: 400 * time.Millisecond}
)

// Each of the LastSlices slices for a complex dimension may take SliceGrowth times as long as the one before it.
const LastSlices, SliceGrowth = 2, 25

// WorthAReplay is the time for a slice from which the next one is confirmed by a replay. A trace slows a small basis.
const WorthAReplay = 30 * time.Millisecond

// The sizes past which a rule is not tried.
const (
	// DenseVariables is the most variables for linear algebra that ignores sparsity.
	DenseVariables = 150
	// FewVariables is the most for which a decomposition of the whole space is usually quick.
	FewVariables = 4
	// GraphDegree is the highest degree to which a substitution may raise a system.
	GraphDegree = 24
	// SubstitutedTerms is the most terms to which a substitution may expand a polynomial.
	SubstitutedTerms = 20_000
	// FactoredTerms and FactoredDegree bound a condition that is split into its factors.
	FactoredTerms, FactoredDegree = 5000, 200
	// ProjectionDegree and ProjectionTerms bound the equation of a projection.
	ProjectionDegree, ProjectionTerms = 32, 2000
	// Depth bounds the tree of steps. Every rule makes progress, so reaching it is a bug.
	Depth = 100_000
)
