package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/wire/system"
)

// A System is a set of polynomial equations and inequalities over Q, in named real variables.
// It never changes, so goroutines may share it.
type System struct {
	system system.System
	notes  []string
}

// Variables returns the names of the coordinates of the ambient space.
func (s *System) Variables() []string { return slices.Clone(s.system.Variables) }

// Degree returns the largest total degree of a term of s.
func (s *System) Degree() int {
	largest := 0
	for _, c := range s.system.Constraints {
		for _, term := range c.Polynomial {
			degree := 0
			for _, e := range term.Exponents {
				degree += int(e)
			}
			largest = max(largest, degree)
		}
	}
	return largest
}

// Notes returns remarks on the text that s was parsed from, one line each, for a person at a terminal:
// the variables that were not declared, and that decimals were read exactly.
func (s *System) Notes() []string { return slices.Clone(s.notes) }

// MaxInputBytes limits the size of an [Input]. A reader need not fetch more than one byte past it.
const MaxInputBytes = parse.MaxBytes

// Input is a system as text. It is made of the constraints of Text and of all Expressions.
type Input struct {
	// Text is the contents of a file, or nil. Name names it in errors.
	Name string
	Text []byte
	// Expressions are further equations or inequalities, as given to the command with -e.
	Expressions []string
	// Variables, unless empty, are the ambient variables; an element may list several, with commas.
	// By default they are those that Text declares, or else all that are written.
	Variables []string
}

// Parse reads a system in msolve's format or in free form. A fault in the text is a [*ParseError].
func Parse(in Input) (*System, error) {
	var sources []parse.Source
	if in.Text != nil {
		sources = append(sources, parse.Source{Name: cmp.Or(in.Name, "input"), Data: in.Text})
	}
	for i, e := range in.Expressions {
		name := "-e"
		if len(in.Expressions) > 1 {
			name = fmt.Sprintf("-e #%d", i+1)
		}
		sources = append(sources, parse.Source{Name: name, Data: []byte(e), Expression: true})
	}
	s, remarks, err := parse.Read(sources, in.Variables)
	if err != nil {
		return nil, publicParseError(err)
	}
	var notes []string
	if len(remarks.Undeclared) > 0 {
		notes = append(notes, "no variables were declared, so they are "+strings.Join(remarks.Undeclared, ", "))
	}
	if remarks.Decimals {
		notes = append(notes, "decimals are read exactly (0.1 is 1/10), and rounded coefficients can change the dimension")
	}
	return &System{s, notes}, nil
}

// ParsePoint reads a value for Options.At from text such as "x=0,y=1/2". A fault is a [*ParseError].
func (s *System) ParsePoint(text string) (map[string]*big.Rat, error) {
	values, err := parse.Point(text, s.system.Variables)
	if err != nil {
		return nil, publicParseError(err)
	}
	point := make(map[string]*big.Rat, len(values))
	for i, name := range s.system.Variables {
		point[name] = values[i]
	}
	return point, nil
}

func publicParseError(err error) error {
	if e, ok := errors.AsType[*parse.Error](err); ok {
		return &ParseError{e.File, e.Line, e.Column, e.Cause}
	}
	return &ParseError{Message: err.Error()}
}
