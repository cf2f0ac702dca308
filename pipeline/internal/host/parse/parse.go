// Package parse reads formulas as people and programs write them, and makes systems of them.
// Whatever could be read in two ways is an error, never a guess.
//
// Each format has a front end that builds a tree of package syntax, and package lower turns the tree into a system.
// This package is the front end for free form, msolve's format and PHCpack's, which share their notation. It reads in
// one pass. Where a reading depends on what comes later, it takes the likely one and notes its place, and the doubt is
// settled at the end of the list or of the input.
package parse

import (
	"slices"

	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/smtlib"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// An Error is bad input. Every error of this package is one.
type Error = source.Error

// MaxBytes limits the size of all sources together. A reader need not fetch more than one byte past it.
const MaxBytes = source.MaxBytes

// A Source is one piece of input.
type Source struct {
	Name string // for messages
	Data []byte
	// Expression marks text given on a command line, which has no header of variables and no title.
	Expression bool
}

// Remarks are what a user may want to be told about input that is valid.
type Remarks struct {
	Undeclared []string // the variables, if nothing declared them
	Function   string   // one of those that is named like a sine or a cosine, as in sin^2(a)
	Decimals   bool     // some number was written as a decimal, and read exactly
	Warnings   []string // name the likely intent of what is read otherwise, and are for everyone
	Count      bool     // a first line that could be PHCpack's count was read as a term
}

// A reader holds what the sources of one system share.
type reader struct {
	*syntax.Tree
	scope
	texts     []*source.Text
	decimals  bool
	count     int                         // of the constraints read
	seen      map[written]*syntax.Formula // the constraints as written, to drop repetitions
	labels    map[string]*syntax.Formula
	leftSides []string // the names that start an entry before "="
	rate      string   // the first such as dx in "dx/dt ="
	singular  singular
	phcpack   bool // a file that looks like one of PHCpack's is one
	doubt     bool // a file looked like that, and was not read so
}

// A constraint as it is written has one meaning within one quantifier.
type written struct {
	text   string
	binder int
}

func newReader() *reader {
	t := &syntax.Tree{}
	return &reader{Tree: t, scope: scope{tree: t, byName: map[string]*variable{}, unbound: map[string]bool{}}, labels: map[string]*syntax.Formula{}, seen: map[written]*syntax.Formula{}}
}

// A parser reads one source.
type parser struct {
	*reader
	lexer
	input   *source.Text
	file    bool         // as opposed to an expression
	last    source.Place // of the token before the current one
	lastEnd int
	depth   int   // of all brackets
	groups  int   // the parentheses open in the current term
	list    *list // the innermost
	item    item  // the constraint in hand

	bare    source.Place // of the last constraint that has no relation
	lists   map[int]bool // the offsets of the parentheses before scanned that hold a list
	scanned int
	// How many a file of PHCpack announces, or 0.
	polynomials, unknowns int
}

func (r *reader) open(t *source.Text, file bool) *parser {
	return &parser{reader: r, lexer: newLexer(t.Content), input: t, file: file, last: t.At(0), list: &list{}, lists: map[int]bool{}}
}

func (p *parser) here() source.Place { return p.input.At(p.start) }

func (p *parser) advance() {
	p.last, p.lastEnd = p.here(), p.end
	p.Where = p.last
	p.Watch.Step(1)
	p.next()
}

// accept passes the current token if it is of kind k.
func (p *parser) accept(k kind) bool {
	found := p.kind == k
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(k kind, wanted string) {
	if !p.accept(k) {
		p.unexpected(wanted)
	}
}

// Read returns the system of the Tree of sources.
func Read(sources []Source, vars []string) (system.System, Remarks, error) {
	t, remarks, err := Tree(sources, vars)
	if err != nil {
		return system.System{}, remarks, err
	}
	s, err := lower.Set(t)
	return s, remarks, err
}

// Tree returns the conjunction of all that sources say. Unless vars is empty, it gives the ambient variables; each of
// its elements is a name, or several with commas between them.
//
// A count of PHCpack's above a polynomial that starts with a sign can be read as its first term.
// That reading stands if the whole file makes sense with it.
func Tree(sources []Source, vars []string) (*syntax.Tree, Remarks, error) {
	return WatchedTree(nil, sources, vars)
}

// WatchedTree is Tree under a watch, whose error it may return. The tree does not keep the watch.
func WatchedTree(w *source.Watch, sources []Source, vars []string) (*syntax.Tree, Remarks, error) {
	return Setting{Watch: w}.Tree(sources, vars)
}

// Tree is the function of that name, in a setting.
func (s Setting) Tree(sources []Source, vars []string) (*syntax.Tree, Remarks, error) {
	r := s.enter(newReader())
	remarks, err := r.read(sources, vars)
	if err != nil && r.doubt {
		r = s.enter(newReader())
		r.phcpack = true
		remarks, err = r.read(sources, vars)
	} else if e, ok := err.(*Error); ok && r.FinePowers && e.Cause == string(source.TooHighDegree) {
		r = s.enter(newReader())
		r.Exponentials = true
		remarks, err = r.read(sources, vars)
	}
	r.Watch = nil
	return r.Tree, remarks, err
}

func (r *reader) read(sources []Source, vars []string) (_ Remarks, err error) {
	defer source.Catch(&err, &r.Where)
	if len(sources) == 0 {
		r.Where.Fail("there is no input")
	}
	for _, names := range vars {
		r.open(&source.Text{Name: "--vars", Content: source.Decode([]byte(names))}, false).declareAll()
	}
	r.given = r.declared

	var parsers []*parser
	size := 0
	for _, s := range sources {
		if size += len(s.Data); size > MaxBytes {
			panic(&Error{File: s.Name, Cause: string(source.TooLong)})
		}
		r.Watch.Reserve(len(s.Data))
		t := &source.Text{Name: s.Name, Content: source.Decode(s.Data)}
		if smtlib.IsScript(t) {
			smtlib.Read(r.Tree, t, r.declare)
			r.declared, r.count = true, len(r.Atoms)
			continue
		}
		r.texts = append(r.texts, t)
		p := r.open(t, !s.Expression)
		if !p.phcpackHeader() {
			p.declarations()
		}
		parsers = append(parsers, p)
	}
	for _, p := range parsers {
		if p.polynomials > 0 {
			p.phcpackPolynomials()
		} else {
			p.constraints()
		}
	}

	r.checkTitles()
	r.checkShortMonomials()
	r.checkNames()
	r.checkDefinitions()
	if r.count == 0 && !r.declared {
		r.texts[0].At(0).Fail("the list is empty and names no variable: give them with --vars")
	}
	remarks := Remarks{Decimals: r.decimals, Warnings: r.warnings(), Count: r.doubt}
	if !r.declared {
		remarks.Undeclared = r.Variables
		if i := slices.IndexFunc(r.Variables, isCircular); i >= 0 {
			remarks.Function = r.Variables[i]
		}
	}
	return remarks, nil
}
