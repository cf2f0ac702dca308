package budget

// A Limit says when an attempt is given up for good. Primes bounds each lift to Q, and Work the whole. Zero is no limit.
type Limit struct {
	Primes int
	Work   int64
}

// The limits.
var (
	// Basis is for a Gröbner basis that is only searched for linear elements and factors.
	Basis = Limit{Primes: 40, Work: 150 * Millisecond}
	// DoubtfulSlice and PromisingSlice are for a slice through an approximate zero, by how smooth that looks.
	DoubtfulSlice  = Limit{Primes: 60}
	PromisingSlice = Limit{Primes: 20_000}
	// SignOfOne is for the complete sign test on one polynomial of several.
	SignOfOne = Limit{Primes: 500, Work: 8 * Second}
	// Squares is for the interpolation of a sum of squares.
	Squares = Limit{Primes: 200, Work: 24 * Second}
	// Components is for the equations of all components of one dimension, and Containment for the check that lets one
	// drop the set's own equations.
	Components  = Limit{Primes: 2000, Work: 240 * Second}
	Containment = Limit{Work: 8 * Second}
	// ShortValues is for trading a point for one that is easier to read.
	ShortValues = Limit{Primes: 200, Work: 2 * Second}
)

// CoreSearches is how many times the work of a search may go into finding the constraints that it needed.
const CoreSearches = 60

// Conflict is the work that goes into naming the lines of an input that has no solution.
const Conflict = 2 * Second

// The costs of the two ways to a complex dimension. Slices keep what they have done.
const ByBasis, BySlices Cost = -1, -2

// The LastSlices slices for a complex dimension may take SliceGrowth times the work of the one before them, on their own.
const LastSlices, SliceGrowth = 2, 80

// WorthAReplay is the work for a slice from which the next one is confirmed by a replay. A trace slows a small basis.
const WorthAReplay = 8 * Millisecond

// The sizes past which a rule is not tried.
const (
	// DenseVariables is the most variables for linear algebra that ignores sparsity.
	DenseVariables = 150
	// FewVariables is the most for which a decomposition of the whole space is usually quick.
	FewVariables = 4
	// FewCases is the most combinations of alternatives that are simply split.
	FewCases = 16
	// GraphDegree is the highest degree to which a substitution may raise a system.
	GraphDegree = 24
	// SubstitutedTerms is the most terms to which a substitution may expand a polynomial.
	SubstitutedTerms = 20_000
	// FactoredTerms and FactoredDegree bound a condition that is split into its factors.
	FactoredTerms, FactoredDegree = 5000, 200
	// Depth bounds the tree of steps. Every rule makes progress, so reaching it is a bug.
	Depth = 100_000
)
