// Package parse reads polynomial systems as people and computer algebra systems write them.
// Whatever could be read in two ways is an error, never a guess.
//
// One pass reads and expands. Where a reading depends on what comes later, the pass takes the likely one and notes
// its place, and the doubt is settled at the end of the list or of the input.
package parse

import "realdim/pipeline/internal/wire/system"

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
	Decimals   bool     // some number was written as a decimal, and read exactly
}

// A reader holds what the sources of one system share.
type reader struct {
	builder
	scope
	texts    []*text
	where    place // of the operation in hand, for a refusal
	decimals bool
	count    int             // of the constraints read
	seen     map[string]bool // the constraints as written, to drop repetitions
	singular singular
}

// A parser reads one source.
type parser struct {
	*reader
	lexer
	input   *text
	file    bool  // as opposed to an expression
	last    place // of the token before the current one
	lastEnd int
	depth   int   // of all brackets
	groups  int   // the parentheses open in the current polynomial
	list    *list // the innermost
	item    item  // the constraint in hand
}

func (r *reader) open(t *text, file bool) *parser {
	return &parser{reader: r, lexer: newLexer(t.content), input: t, file: file, last: place{t, 0}, list: &list{}}
}

func (p *parser) here() place { return place{p.input, p.start} }

func (p *parser) advance() {
	p.last, p.lastEnd = p.here(), p.end
	p.where = p.last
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

// Read returns the system of all the constraints in sources, without those that repeat another word for word.
// Unless vars is empty, it gives the ambient variables; each of its elements is a name, or several with commas
// between them. Every error is an *Error.
func Read(sources []Source, vars []string) (_ system.System, _ Remarks, err error) {
	r := &reader{seen: map[string]bool{}}
	defer catch(&err, &r.where)
	if len(sources) == 0 {
		r.where.fail("there is no input")
	}
	for _, names := range vars {
		r.open(&text{"--vars", decode([]byte(names))}, false).declareAll()
	}
	r.given = r.declared

	var parsers []*parser
	size := 0
	for _, s := range sources {
		if size += len(s.Data); size > MaxBytes {
			panic(&Error{File: s.Name, Cause: string(tooLong)})
		}
		t := &text{s.Name, decode(s.Data)}
		r.texts = append(r.texts, t)
		p := r.open(t, !s.Expression)
		p.declarations()
		parsers = append(parsers, p)
	}
	for _, p := range parsers {
		p.constraints()
	}

	r.checkTitles()
	r.checkShortMonomials()
	r.checkNames()
	if r.count == 0 && !r.declared {
		place{r.texts[0], 0}.fail("the list is empty and names no variable: give them with --vars")
	}
	remarks := Remarks{Decimals: r.decimals}
	if !r.declared {
		remarks.Undeclared = r.names()
	}
	return r.system(r.names()), remarks, nil
}
