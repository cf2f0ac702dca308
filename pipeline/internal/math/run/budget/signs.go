package budget

// The limits of the search for a positive definite Gram matrix.
const (
	// GramBezout is Bézout's bound on the critical points from which the search is likely to beat counting them.
	GramBezout = 1000
	// GramMonomials is for the monomials of half the degree, and GramConditions for the dimension that products span.
	GramMonomials  = 2000
	GramConditions = 1500
	// GramSteps is for Newton's steps towards the matrix.
	GramSteps = 50
	// GramGerms is for the components of the real zeros, and GramJets for the linear conditions that each one sets.
	GramGerms = 8
	GramJets  = 6000
	// GramLattice is for the polynomials of one block, if their coefficients need a lattice reduction.
	GramLattice = 64
)

// GramDegrees are the bounds that are tried in turn on the degree of a real zero over Q.
var GramDegrees = []int{1, 2, 4, 8, 12, 16}

// The limits of the search for better coordinates.
const (
	// AxesVariables and AxesMonomials bound a polynomial in general coordinates, where it is dense.
	AxesVariables = 20
	AxesMonomials = 200_000
	// BalancingSteps is for Newton's steps towards the coordinates in which a polynomial is shortest.
	BalancingSteps = 60
)
