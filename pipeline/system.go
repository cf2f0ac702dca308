package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A System is a condition on named real variables: polynomial equations and inequalities over Q, or a formula
// that comes down to them.
// It never changes, so goroutines may share it.
type System struct {
	tree   *syntax.Tree
	system system.System
	notes  []string
}

// Variables returns the names of the coordinates of the ambient space.
func (s *System) Variables() []string { return slices.Clone(s.tree.Variables) }

// Degree returns the largest total degree of a term of s, once it is written in polynomials.
func (s *System) Degree() int {
	largest := 0
	for c := range s.system.Clause().All() {
		for _, term := range c.Polynomial {
			degree := 0
			for _, p := range term.Powers {
				degree += int(p.Exponent)
			}
			largest = max(largest, degree)
		}
	}
	return largest
}

// Notes returns remarks on the text that s was parsed from, one line each, for a person at a terminal:
// such as the variables that were not declared, and that decimals were read exactly.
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

// Parse reads a system in free form, or in the format of msolve, SMT-LIB or PHCpack.
// A fault in the text is a [*ParseError].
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
	tree, remarks, err := parse.Tree(sources, in.Variables)
	if err != nil {
		return nil, publicParseError(err)
	}
	s, err := lower.Set(tree)
	if err != nil {
		return nil, publicParseError(err)
	}
	var notes []string
	if remarks.Count {
		notes = append(notes, "the number on the first line is read as a term: if it is PHCpack's count, put the number of variables after it")
	}
	if len(remarks.Undeclared) > 0 {
		notes = append(notes, "no variables were declared, so they are "+strings.Join(remarks.Undeclared, ", "))
	}
	if remarks.Function != "" {
		notes = append(notes, fmt.Sprintf("%s is read as a variable: for a power of the function, write %[1]s(x)^2", remarks.Function))
	}
	if remarks.Decimals {
		notes = append(notes, "decimals are read exactly (0.1 is 1/10), and rounded coefficients can change the dimension")
	}
	return &System{tree, s, notes}, nil
}

// ParsePoint reads a rational value for Options.At or Options.Near from text such as "x=0,y=1/2". A fault is a [*ParseError].
func (s *System) ParsePoint(text string) (map[string]*big.Rat, error) {
	var values []*big.Rat
	p, err := parse.Point("--at", []byte(text), s.tree.Variables)
	if err == nil {
		values, err = p.Rationals()
	}
	if err != nil {
		return nil, publicParseError(err)
	}
	point := make(map[string]*big.Rat, len(values))
	for i, name := range s.tree.Variables {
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
