package budget

// The limits of the searches for points.
const (
	// FirstStarts and LaterStarts are the starts of Newton's method in the quick search and in the long one.
	FirstStarts, LaterStarts = 32, 4000
	// CurveStarts are those for a zero that is not isolated, which the isolated ones may far outnumber.
	CurveStarts = 200
	// PolishedVariables is the most variables for the dense method that approaches a singular zero.
	PolishedVariables = 40
	// FewestStages is the length from which a block-triangular system is also solved stage by stage, and
	// JumpsPerVariable bounds the backtracking of one such attempt.
	FewestStages, JumpsPerVariable = 6, 10
	// CertifiedBits is the highest precision of an existence test.
	CertifiedBits = 4096
	// RankBoxes is the most parts into which a box is cut for one block of a Jacobian.
	RankBoxes = 64
	// HalvedVariables is the most variables of a block whose box is cut, and DeflatedUnknowns the most unknowns of one
	// whose determinant is expanded.
	HalvedVariables, DeflatedUnknowns = 9, 3
	// WideSupport is the number of variables from which a sign change is first sought beside a zero.
	WideSupport = 24
	// ChainBits bounds a value in a chain of linear equations.
	ChainBits = 200_000
)
