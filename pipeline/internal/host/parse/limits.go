package parse

import "fmt"

// MaxBytes limits the size of all sources together. A reader need not fetch more than one byte past it.
const MaxBytes = 32 << 20

const (
	maxVariables = 5_000
	maxDegree    = 10_000 // the engines overflow past 65535, and the methods multiply polynomials
	maxDigits    = 100_000
	maxBits      = 332_193 // of a number with maxDigits digits
	maxNesting   = 1_000
	maxTerms     = 1_000_000
	maxExponents = 50_000_000 // terms × variables, as a system stores every exponent

	// A step is about one product of two small terms. Each operation has freeSteps for nothing, which keeps the
	// time linear in the length of the input, and all of them share maxSteps.
	maxSteps  = 3_000_000
	freeSteps = 64
)

// A refusal is raised as a panic by code that does not know its place in the input.
type refusal string

var (
	tooLong       = refusal(fmt.Sprintf("the input is larger than the limit of %d MiB", MaxBytes>>20))
	tooManyNames  = refusal(fmt.Sprintf("the number of variables is past the limit of %d", maxVariables))
	tooHighDegree = refusal(fmt.Sprintf("the degree is past the limit of %d", maxDegree))
	tooManyDigits = refusal(fmt.Sprintf("a coefficient is past the limit of %d digits", maxDigits))
	tooDeep       = refusal(fmt.Sprintf("the nesting of brackets is past the limit of %d", maxNesting))
	tooManyTerms  = refusal(fmt.Sprintf("the expanded system is past the limit of %d terms", maxTerms))
	tooWide       = refusal(fmt.Sprintf("the number of terms times the number of variables is past the limit of %d", maxExponents))
	tooManySteps  = refusal(fmt.Sprintf("expanding this is past the limit of %d steps", maxSteps))
)
