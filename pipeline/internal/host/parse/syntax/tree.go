// Package syntax is the one tree that every format is read into.
//
// A formula is made of atoms by connectives and quantifiers, and an atom compares a term with zero. Sums and products are multiplied
// out as they are read, so a term is a polynomial. Its symbols are the variables, π, and parts: functions of other terms.
package syntax

import (
	"maps"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
)

// A Term is a polynomial in variables, Pi and parts.
type Term = expand.Polynomial

// The free variables are the symbols from 0, the bound ones those just below Pi, and the parts those from FirstPart.
const (
	Pi        = source.MaxVariables
	FirstPart = Pi + 1
)

// A Tree is the set of points in its variables where every assertion is true.
type Tree struct {
	Variables  []string
	Stored     map[string]string // the StoredNames of its system
	Assertions []*Formula
	Atoms      []*Formula // all of them, asserted or not
	Binders    []Binder
	Parts      []Part // each after those in its arguments
	// Spans has the text of each assertion that has one, and Entries that of each entry of a list in brackets.
	Spans   map[int]source.Span
	Entries map[*Formula][]source.Span

	expand.Arithmetic
	// Where is the place of the operation in hand.
	Where source.Place
	// FinePowers says that a constant was raised to a fraction with a large denominator. With Exponentials that is
	// written by Exp and Log, and so has a low degree as a term.
	FinePowers, Exponentials bool
	// Rounded, unless nil, gives the value of each Literal.
	Rounded func(t *Tree, written string, exact Term) Term
	symbols map[string]int // of the parts, by their definition
	partial []int
	bound   []boundVariable
}

// Assert adds an assertion with its text.
func (t *Tree) Assert(f *Formula, text source.Span) {
	if t.Spans == nil {
		t.Spans = map[int]source.Span{}
	}
	t.Spans[len(t.Assertions)], t.Assertions = text, append(t.Assertions, f)
}

// Enter notes the text of an entry of a list.
func (t *Tree) Enter(f *Formula, text source.Span) {
	if t.Entries == nil {
		t.Entries = map[*Formula][]source.Span{}
	}
	t.Entries[f] = append(t.Entries[f], text)
}

// Literal returns the value of a decimal.
func (t *Tree) Literal(written string, exact Term) Term {
	if t.Rounded == nil {
		return exact
	}
	return t.Rounded(t, written, exact)
}

// Part returns the part that a symbol stands for.
func (t *Tree) Part(symbol int) *Part { return &t.Parts[symbol-FirstPart] }

// Name writes a symbol for a person.
func (t *Tree) Name(symbol int) string {
	switch {
	case symbol < Pi && t.Binder(symbol) > 0:
		return t.bound[Pi-1-symbol].name
	case symbol < Pi:
		return t.Variables[symbol]
	case symbol == Pi:
		return "pi"
	}
	return t.Part(symbol).Name
}

// Fork returns a tree that can grow without changing t, and has spent nothing yet.
func (t *Tree) Fork() *Tree {
	return &Tree{
		Variables: t.Variables, Assertions: slices.Clip(t.Assertions), Atoms: slices.Clip(t.Atoms), Parts: slices.Clip(t.Parts),
		Arithmetic: expand.Arithmetic{Watch: t.Watch}, Stored: t.Stored,
		Spans: t.Spans, Entries: t.Entries, Binders: t.Binders, bound: t.bound, symbols: maps.Clone(t.symbols),
	}
}

// Watched returns a fork that is read and lowered under a watch.
func (t *Tree) Watched(w *source.Watch) *Tree {
	t = t.Fork()
	t.Watch = w
	return t
}
