// Package parse reads polynomial systems as people and computer algebra systems write them.
// Whatever could be read in two ways is an error, never a guess.
package parse

import (
	"errors"
	"fmt"
	"math/big"

	"realdim/pipeline/internal/system"
)

// MaxBytes limits the size of all sources together. A reader need not fetch more than one byte past it.
const MaxBytes = 64 << 20

// A Source is one piece of input.
type Source struct {
	Name string // for messages
	Data []byte
	// Expression marks text given on a command line, which has no header of variables.
	Expression bool
}

// Remarks are what a user may want to be told about input that is valid.
type Remarks struct {
	Undeclared []string // the variables, if nothing declared them
	Decimals   bool     // some number was written as a decimal, and read exactly
}

// An Error is bad input. Line and Column count from 1, in characters, and are 0 if it has no one place.
type Error struct {
	File         string
	Line, Column int
	Cause        string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause) }

// Read returns the system of all the constraints in sources. Unless vars is empty, it gives the ambient variables;
// each of its elements is a name, or several with commas between them. Every error is an *Error.
func Read(sources []Source, vars []string) (system.System, Remarks, error) {
	return system.System{}, Remarks{}, errors.ErrUnsupported
}

// Rational reads one exact number, such as -3, 1/2, 0.1 or 1e-6. Every error is an *Error.
func Rational(text string) (*big.Rat, error) { return nil, errors.ErrUnsupported }

// Point reads "x=0,y=1/2", which must give each of the variables one value, and returns the values in their order.
// Every error is an *Error.
func Point(text string, variables []string) ([]*big.Rat, error) { return nil, errors.ErrUnsupported }

// A Relation compares a polynomial with zero.
type Relation uint8

// The relations.
const (
	Equal Relation = iota
	GreaterEqual
	LessEqual
	Greater
	Less
	NotEqual
)

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable.
type Term struct {
	Coefficient *big.Rat
	Exponents   []uint32
}

// A Constraint compares a sum of terms with zero. Monomials may repeat and coefficients may be zero.
type Constraint struct {
	Terms    []Term
	Relation Relation
}

// Build makes a system from terms, under the limits of Read. The names are any distinct non-empty strings.
// The result shares no memory with the arguments. Every error is an *Error.
func Build(variables []string, constraints []Constraint) (system.System, error) {
	return system.System{}, errors.ErrUnsupported
}
