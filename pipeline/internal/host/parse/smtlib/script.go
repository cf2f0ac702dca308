// Package smtlib reads scripts of SMT-LIB 2.6 in the logics NRA and LRA.
package smtlib

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

var (
	// The commands that do not bear on the assertions.
	ignored = strings.Fields(`set-logic set-info set-option check-sat echo get-assertions get-assignment get-info get-model
		get-option get-proof get-unsat-assumptions get-unsat-core get-value apply`)
	incremental  = strings.Fields("push pop reset reset-assertions check-sat-assuming check-sat-using")
	declarations = strings.Fields("declare-const declare-fun define-const define-fun define-sort declare-sort assert")
)

// IsScript reports whether a text starts with a command.
func IsScript(text *source.Text) bool {
	r := reader{Text: text}
	if !r.skip() || r.command() == "" || !r.skip() {
		return false
	}
	// What follows tells it from a polynomial in words, such as (push - pop) or (reset).
	rest := r.Content[r.at:]
	if rest[0] == ')' {
		r.at++
		return r.skip() && r.command() != ""
	}
	return !strings.ContainsRune("+-*/^=<>,", rune(rest[0])) || declaration.MatchString(rest[:min(len(rest), 1000)])
}

// declaration matches a symbol that starts like an operator, and the sort or the parameters after it.
var declaration = regexp.MustCompile(`^[^\s()]+\s+(Real|Bool|Int|\(\s*[()])`)

// command reads a parenthesis and the name of a command, or returns "".
func (r *reader) command() string {
	if r.Content[r.at] != '(' {
		return ""
	}
	r.at++
	r.skip()
	rest := strings.TrimLeftFunc(r.Content[r.at:], inSymbol)
	word := r.Content[r.at : len(r.Content)-len(rest)]
	if r.at += len(word); !slices.Contains(slices.Concat(ignored, incremental, declarations), word) {
		return ""
	}
	return word
}

// A script is the state of the reading.
type script struct {
	*syntax.Tree
	text *source.Text
	// declare returns the variable of a declared real, or false if the caller's variables lack it.
	declare    func(name string, at source.Place) (syntax.Term, bool)
	assertions []*syntax.Formula
	spans      []source.Span // of the assertions
	divisions
	truths      map[string]*syntax.Formula // the Boolean constants
	globals     map[string]*global
	sorts       map[string]sort
	serials     map[*syntax.Formula]int // of those that were arguments of functions
	line        int                     // of the offset counted
	counted     int
	depth       int
	calls       int // how many bodies of functions are open
	quantifiers int // and how many of quantifiers
}

// A global is a constant, or a function of parameters.
type global struct {
	value
	missing    bool
	order      int // among the globals
	parameters []parameter
	result     sort
	body       *expression
	results    map[string]value // by their arguments
}

type parameter struct {
	name string
	sort sort
}

// Read adds the assertions of a script to a tree. It fails as source.Place.Fail does.
func Read(t *syntax.Tree, text *source.Text, declare func(name string, at source.Place) (syntax.Term, bool)) {
	s := newScript(t, text, declare)
	offsets := s.inForce()
	s.run(offsets)
	if doubtful := s.doubtful(); len(doubtful) > 0 && len(s.assertions) > 0 {
		t.Assert(s.withUnknowns(offsets, doubtful), source.Span{Place: s.spans[0].Place, End: s.spans[len(s.spans)-1].End})
		return
	}
	for i, f := range s.assertions {
		t.Assert(f, s.spans[i])
	}
}

func newScript(t *syntax.Tree, text *source.Text, declare func(string, source.Place) (syntax.Term, bool)) *script {
	return &script{
		Tree: t, text: text, declare: declare, line: 1, truths: map[string]*syntax.Formula{},
		globals: map[string]*global{}, sorts: map[string]sort{"Real": realSort, "Bool": boolSort}, serials: map[*syntax.Formula]int{},
	}
}

func (s *script) reader(offset int) *reader { return &reader{s.text, offset, s.Watch} }

// run performs the commands at some offsets.
func (s *script) run(offsets []int) {
	for _, offset := range offsets {
		r := s.reader(offset)
		e := r.read(0)
		s.line, s.counted = s.line+strings.Count(s.text.Content[s.counted:offset], "\n"), offset
		s.Where = s.place(&e)
		s.command(&e, r.at)
	}
}

func (s *script) assert(formula *expression, text source.Span) {
	s.assertions, s.spans = append(s.assertions, s.typed(formula, everywhere(), boolSort).formula), append(s.spans, text)
}

func (s *script) place(e *expression) source.Place { return s.text.At(int(e.offset)) }

// shaped returns the arguments of a list, which must be of the given kinds.
func (s *script) shaped(e *expression, form string, kinds ...kind) []expression {
	fits := e.kind == list && len(e.members) == len(kinds)
	for i := 0; fits && i < len(kinds); i++ {
		fits = kinds[i] == anything || e.members[i].kind == kinds[i]
	}
	if !fits {
		s.place(e).Fail("this should have the form %s", form)
	}
	return e.members
}

const anything = other + 1

func (s *script) command(e *expression, end int) {
	switch word := e.members[0].text; word {
	case "assert":
		m := s.shaped(e, "(assert formula)", symbol, anything)
		s.assert(&m[1], source.Span{Place: s.place(e), End: end})
	case "check-sat-assuming":
		for _, assumption := range s.shaped(e, "(check-sat-assuming (formula …))", symbol, list)[1].members {
			s.assert(&assumption, source.Span{Place: s.place(e), End: end})
		}
	case "declare-const":
		m := s.shaped(e, "(declare-const name sort)", symbol, symbol, anything)
		s.constant(&m[1], s.sort(&m[2]))
	case "declare-fun":
		m := s.shaped(e, "(declare-fun name () sort)", symbol, symbol, list, anything)
		if len(m[2].members) > 0 {
			s.place(&m[2]).Fail("an unknown function is not supported: only constants may be declared")
		}
		s.constant(&m[1], s.sort(&m[3]))
	case "define-const":
		m := s.shaped(e, "(define-const name sort term)", symbol, symbol, anything, anything)
		s.function(&m[1], &expression{}, &m[2], &m[3])
	case "define-fun":
		m := s.shaped(e, "(define-fun name (parameters) sort term)", symbol, symbol, list, anything, anything)
		s.function(&m[1], &m[2], &m[3], &m[4])
	case "define-sort":
		m := s.shaped(e, "(define-sort name () sort)", symbol, symbol, list, anything)
		if _, known := s.sorts[m[1].text]; known || len(m[2].members) > 0 {
			s.place(&m[1]).Fail("a sort must be new, and have no parameters")
		}
		s.sorts[m[1].text] = s.sort(&m[3])
	default:
		s.place(e).Fail("the command %s is not supported: the logic must be NRA or LRA, with or without quantifiers", source.Quote(word))
	}
}

func (s *script) sort(e *expression) sort {
	known, ok := s.sorts[e.text]
	switch {
	case e.is("Int"):
		s.place(e).Fail(integerCause)
	case !ok || e.kind != symbol:
		s.place(e).Fail("this sort is not supported: the sorts are Real and Bool")
	}
	return known
}

const integerCause = "integers are not supported: the variables range over the real numbers"

func (s *script) bind(name *expression, g *global) {
	if _, builtIn := operators[name.text]; s.globals[name.text] != nil || builtIn || name.text == "true" || name.text == "false" {
		s.place(name).Fail("%s is already defined", source.Quote(name.text))
	}
	g.order = len(s.globals)
	s.globals[name.text] = g
}

func (s *script) constant(name *expression, of sort) {
	g := &global{}
	if s.bind(name, g); of == boolSort {
		if s.truths[name.text] == nil {
			s.truths[name.text] = syntax.NewUnknown(s.shown(name.text))
		}
		g.formula = s.truths[name.text]
		return
	}
	term, ok := s.declare(s.shown(name.text), s.place(name))
	g.term, g.missing = term, !ok
}

// shown returns a symbol without its bars, unless it would not read as a name then.
func (s *script) shown(name string) string {
	if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsPrint(c) }) ||
		name[0] == '"' && strings.Contains(name, `\`) || name == `""` { // which another name is shown as
		return strconv.Quote(name)
	}
	if name = strings.Clone(name); strings.Contains(name, `"`) {
		if s.Stored == nil {
			s.Stored = map[string]string{}
		}
		s.Stored[name] = strconv.Quote(name)
	}
	return name
}

func (s *script) parameters(list *expression) (parameters []parameter) {
	seen := map[string]bool{}
	for i := range list.members {
		m := s.shaped(&list.members[i], "(name sort)", symbol, anything)
		if seen[m[0].text] {
			s.place(&m[0]).Fail("%s is bound twice", source.Quote(m[0].text))
		}
		seen[m[0].text], parameters = true, append(parameters, parameter{m[0].text, s.sort(&m[1])})
	}
	return parameters
}

func (s *script) function(name, parameters, result, body *expression) {
	g := &global{result: s.sort(result), parameters: s.parameters(parameters), body: body, results: map[string]value{}}
	if len(g.parameters) == 0 {
		g.value = s.typed(body, everywhere(), g.result).kept()
	}
	s.bind(name, g)
}
