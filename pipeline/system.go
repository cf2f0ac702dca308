package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A System is a condition on named real variables: polynomial equations and inequalities over Q, or a formula
// that comes down to them.
// It never changes, so goroutines may share it.
type System struct {
	tree            *syntax.Tree
	system          system.System
	notes, warnings []string
	// A system that was parsed keeps its input, to be read again with a tolerance.
	sources  []parse.Source
	declared []string

	// A system from a model file has a model, and may have names in place of a tree.
	model model
	names []string
	files []string // those that were read besides the input
}

// Variables returns the names of the coordinates of the ambient space.
func (s *System) Variables() []string {
	if s.tree == nil {
		return slices.Clone(s.names)
	}
	return slices.Clone(s.tree.Variables)
}

// Files returns the paths of the other files that the input had read, such as those that it includes.
func (s *System) Files() []string { return slices.Clone(s.files) }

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
func (s *System) Notes() []string { return slices.Concat(s.notes, s.warnings) }

// Warnings returns those of the notes that point to a likely mistake, and should be shown even without a terminal.
func (s *System) Warnings() []string { return slices.Clone(s.warnings) }

// MaxInputBytes limits the size of an [Input]. A reader need not fetch more than one byte past it.
const MaxInputBytes = parse.MaxBytes

const leastReadingMemory = 32 << 20

// Input is a system as text. It is made of the constraints of Text and of all Expressions.
type Input struct {
	// Text is the contents of a file, or nil. Name names it in errors.
	Name string
	Text []byte
	// Path, unless empty, is where Text came from. A model file may refer to files beside it.
	Path string
	// Expressions are further equations or inequalities, as given to the command with -e.
	Expressions []string
	// Variables, unless empty, are the ambient variables; an element may list several, with commas.
	// By default they are those that Text declares, or else all that are written.
	Variables []string
	// FreeTotals, for a reaction network, leaves its conserved totals free, whatever the initial values.
	FreeTotals bool
	// Memory, unless it is 0, limits how many bytes the Go heap may grow by while equations are read. At least 32 MiB are
	// allowed. What other goroutines allocate meanwhile counts too.
	Memory int64
}

// Parse reads a system in free form, or in the format of msolve, SMT-LIB or PHCpack, or a model file.
// A fault in the text is a [*ParseError].
func Parse(in Input) (*System, error) { return ParseContext(context.Background(), in) }

// ParseContext is [Parse], but gives up once ctx ends.
func ParseContext(ctx context.Context, in Input) (*System, error) {
	if s, err := readModel(ctx, in); s != nil || err != nil {
		return s, classify(ctx, err)
	}
	if in.FreeTotals {
		return nil, badInput("only a reaction network in SBML has totals to free")
	}
	sources := in.sources()
	if in.Memory > 0 {
		in.Memory = max(in.Memory, leastReadingMemory)
	}
	watch := source.NewWatch(ctx, in.Memory)
	tree, remarks, err := parse.WatchedTree(watch, sources, in.Variables)
	if err != nil {
		return nil, classify(ctx, publicParseError(err))
	}
	s, err := lower.Set(tree.Watched(watch))
	if err != nil {
		return nil, classify(ctx, publicParseError(err))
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
	return &System{tree: tree, system: s, notes: notes, warnings: remarks.Warnings, sources: sources, declared: slices.Clone(in.Variables)}, nil
}

// sources copies the texts.
func (in Input) sources() (sources []parse.Source) {
	if in.Text != nil {
		sources = append(sources, parse.Source{Name: cmp.Or(in.Name, "input"), Data: slices.Clone(in.Text)})
	}
	for i, e := range in.Expressions {
		name := "-e"
		if len(in.Expressions) > 1 {
			name = fmt.Sprintf("-e #%d", i+1)
		}
		sources = append(sources, parse.Source{Name: name, Data: []byte(e), Expression: true})
	}
	return sources
}

// ParsePoint reads a rational value for Options.At or Options.Near from text such as "x=0,y=1/2". A fault is a [*ParseError].
func (s *System) ParsePoint(text string) (map[string]*big.Rat, error) {
	var values []*big.Rat
	p, err := parse.Point("--at", []byte(text), s.Variables())
	if err == nil {
		values, err = p.Rationals()
	}
	if err != nil {
		return nil, publicParseError(err)
	}
	point := make(map[string]*big.Rat, len(values))
	for i, name := range s.Variables() {
		point[name] = values[i]
	}
	return point, nil
}

func publicParseError(err error) error {
	if e, ok := errors.AsType[*parse.Error](err); ok {
		return &ParseError{e.File, e.Line, e.Column, e.Cause}
	}
	if errors.Is(err, source.ErrMemory) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return &ParseError{Message: err.Error()}
}
