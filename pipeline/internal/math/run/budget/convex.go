package budget

// The sizes past which a linear or semidefinite programme is not set up. They bound its memory.
const (
	// MostWords is for the integers that an exact elimination holds.
	MostWords = 8 << 20
	// MostExponents is for terms times variables, in the polynomials of a set.
	MostExponents = 8 << 20
	// MostMonomials is for the monomials of one multiplier, and MostProducts for the products of inequalities.
	MostMonomials = 2000
	MostProducts  = 1000
	// MostCoefficients is for the nonzero coefficients of a programme.
	MostCoefficients = 200_000
	// MostTableau is for the entries that the simplex method may fill in, with monomials as unknowns.
	MostTableau = 1 << 20
	// MostParameters is for the dimension of a space of matrices, and MostRows for a block of them.
	MostParameters = 1500
	MostRows       = 700
	// MostFaces is for the programmes that one facial reduction solves.
	MostFaces = 12
	// MostDegree is for an identity whose multipliers are dense.
	MostDegree = 8
	// MostNeighbourhoods is for the parts of a set's conditions that are tried by themselves.
	MostNeighbourhoods = 24
)

// Promise divides the work that is counted for a central path once it is near its end. One that leads to no identity
// has mostly been given up by then.
const Promise = 6

// The limits of a search in intervals.
const (
	// MostSweeps is for the passes over the conditions that narrow one box.
	MostSweeps = 12
	// MostCuts is for the narrowings and leaves that a tree of boxes records.
	MostCuts = 300_000
	// MostSplits is for the bisections of one variable on the way to one box, and MostBisected for the variables.
	MostSplits   = 30
	MostBisected = 24
)

// The limits of a comparison of means.
const (
	// MostMeanTerms is for the terms of all the conditions, and for the variables when weights must be optimised.
	MostMeanTerms = 400
	// MostMeanBits is for the two products that are compared.
	MostMeanBits = 1 << 20
)
