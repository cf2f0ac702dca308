package budget

// Split is for the equations of one component of a singular locus, in the paper's method.
var Split = Limit{Primes: 2000, Work: 240 * Second}

// SlicesForARealPoint is how many slices are solved in the hope that one shows which component to take first.
const SlicesForARealPoint = 6

// MostTermsOfMinors bounds the minors of a Jacobian that may stand in for a perturbation.
const MostTermsOfMinors = 2e6

// Critical points are followed in floats if they are more than FewPaths, and the paths are at most MostPaths and at
// most PathsForAPoint times as many. After Passes tries they are lifted instead.
const (
	FewPaths       = 32
	MostPaths      = 50_000
	PathsForAPoint = 16
	Passes         = 3
)
