// Package syntax is the one tree that every format is read into.
//
// A formula is a Boolean combination of atoms, and an atom compares a term with zero. Sums and products are multiplied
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

// The variables are the symbols from 0, and the parts those from FirstPart.
const (
	Pi        = source.MaxVariables
	FirstPart = Pi + 1
)

// A Tree is the set of points in its variables where every assertion is true.
type Tree struct {
	Variables  []string
	Assertions []*Formula
	Atoms      []*Formula // all of them, asserted or not
	Parts      []Part     // each after those in its arguments

	expand.Arithmetic
	// Where is the place of the operation in hand.
	Where   source.Place
	symbols map[string]int // of the parts, by their definition
	partial []int
}

// Part returns the part that a symbol stands for.
func (t *Tree) Part(symbol int) *Part { return &t.Parts[symbol-FirstPart] }

// Name writes a symbol for a person.
func (t *Tree) Name(symbol int) string {
	switch {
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
		symbols: maps.Clone(t.symbols),
	}
}
