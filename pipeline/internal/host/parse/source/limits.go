package source

import "fmt"

// The limits on input, which hold after everything in it is expanded.
const (
	MaxBytes       = 32 << 20 // of all sources together
	MaxVariables   = 5_000
	MaxParts       = 25_000 // distinct quotients, roots and the like; a monomial numbers them in two bytes
	MaxDegree      = 10_000 // the engines overflow past 65535, and the methods multiply polynomials
	MaxDigits      = 100_000
	MaxBits        = 332_193 // of a number with MaxDigits digits
	MaxNesting     = 1_000
	MaxDepth       = 50_000 // the nesting of a formula in SMT-LIB, where each let adds a level
	MaxQuantifiers = 100    // one inside another
	MaxTerms       = 1_000_000
	MaxExponents   = 50_000_000 // terms × variables, as the engines store every exponent
	MaxDivision    = 7_200      // the denominator q of a constant cos(pπ/q)

	// A step is about one product of two small terms.
	MaxSteps = 3_000_000
)

// A Refusal is raised as a panic by code that does not know its place in the input.
type Refusal string

// The refusals of what is past a limit.
var (
	TooLong            = Refusal(fmt.Sprintf("the input is larger than the limit of %d MiB", MaxBytes>>20))
	TooManyNames       = Refusal(fmt.Sprintf("the number of variables is past the limit of %d", MaxVariables))
	TooManyAdded       = Refusal(fmt.Sprintf("with those that stand for roots, angles and shared parts, %s", TooManyNames))
	TooManyParts       = Refusal(fmt.Sprintf("the number of quotients, roots and other functions is past the limit of %d", MaxParts))
	TooHighDegree      = Refusal(fmt.Sprintf("the degree is past the limit of %d", MaxDegree))
	TooManyDigits      = Refusal(fmt.Sprintf("a coefficient is past the limit of %d digits", MaxDigits))
	TooDeep            = Refusal(fmt.Sprintf("the nesting of brackets is past the limit of %d", MaxNesting))
	TooDeepScript      = Refusal(fmt.Sprintf("the nesting of the formula is past the limit of %d", MaxDepth))
	TooDeepQuantifiers = Refusal(fmt.Sprintf("the nesting of quantifiers is past the limit of %d", MaxQuantifiers))
	TooManyTerms       = Refusal(fmt.Sprintf("the expanded system is past the limit of %d terms", MaxTerms))
	TooWide            = Refusal(fmt.Sprintf("the number of terms times the number of variables is past the limit of %d", MaxExponents))
	TooFine            = Refusal(fmt.Sprintf("the denominator of a multiple of pi is past the limit of %d", MaxDivision))
	TooManySteps       = Refusal(fmt.Sprintf("expanding this is past the limit of %d steps", MaxSteps))
)
