package budget

// The sizes for the upper bounds that use sparsity.
const (
	// SparseVariables is the fewest variables for which they are tried, and ManyVariables for those that take some
	// milliseconds.
	SparseVariables, ManyVariables = 6, 12
	// MacaulayEntries bounds the matrix in which an identity is sought.
	MacaulayEntries = 300_000
	// A coordinate of a sparse subspace combines at most SubspaceWidth others, with coefficients of SubspaceBits bits.
	SubspaceWidth, SubspaceBits = 3, 12
	// TransversalSteps bounds the search for the dimension of some monomials.
	TransversalSteps = 200_000
	// A block that is peeled has at most PeelEquations equations, splits into PeelBranches cases, and leaves resultants
	// of PeelTerms terms.
	PeelEquations, PeelBranches, PeelTerms = 4, 200, 60
	// A block of several equations has at most PeelVariables variables.
	PeelVariables = 12
	// PeelPatience blocks with special loci may wait for one without. PeelLoci such loci are left to the search.
	PeelPatience, PeelLoci = 12, 40
	// ResultantSize bounds the product of two degrees and two numbers of terms, and ResultantBits a power of a coefficient.
	ResultantSize, ResultantBits = 6000, 100_000
)

// Locus is for showing that a special locus of a few equations is empty.
var Locus = Limit{Work: 150 * Millisecond}
