package pipeline

import (
	"slices"

	"realdim/pipeline/internal/system"
)

// A System is a set of polynomial equations and inequalities over Q, in named real variables.
// It never changes, so goroutines may share it.
type System struct {
	system system.System
	notes  []string
}

// Variables returns the names of the coordinates of the ambient space.
func (s *System) Variables() []string { return slices.Clone(s.system.Variables) }

// Notes returns remarks on the text that s was parsed from, one line each, for a person at a terminal:
// the variables that were not declared, and that decimals were read exactly.
func (s *System) Notes() []string { return slices.Clone(s.notes) }

// Input is a system as text. It is made of the constraints of Text and of all Expressions.
type Input struct {
	// Text is the contents of a file, or nil. Name names it in errors.
	Name string
	Text []byte
	// Expressions are further equations or inequalities, as given to the command with -e.
	Expressions []string
	// Variables, unless nil, are the ambient variables. By default they are those that Text declares, or else all that are written.
	Variables []string
}

// Parse reads a system in msolve's format or in free form. A fault in the text is a [*ParseError].
func Parse(in Input) (*System, error) {
	return nil, badInput("the parser is not connected")
}
