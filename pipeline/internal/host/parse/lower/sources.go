package lower

import (
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// sources follows the entries of the input into the conditions.
type sources struct {
	entries       []system.Entry
	entryOf       map[literal]int      // of each asserted conjunct
	couplings     []int                // the entries that were solved for an angle, on which all may rest
	boundsInParts []int                // the entries of all bounds, if the condition of some part may be read within them
	restsOn       map[*condition][]int // the entries that imply a top-level condition
}

// findEntries finds, for each asserted conjunct, the innermost entry of a list that it is or is part of.
func (l *lowerer) findEntries() {
	l.entryOf, l.restsOn = map[literal]int{}, map[*condition][]int{}
	var last source.Span
	var counted source.Place
	line, seen := 0, map[literal]bool{}
	var split func(f literal, span source.Span)
	split = func(f literal, span source.Span) {
		if seen[f] {
			return
		}
		seen[f] = true
		if i := slices.IndexFunc(l.Entries[f.Formula], span.Contains); i >= 0 && !f.negated {
			span = l.Entries[f.Formula][i]
		}
		if args, all := f.conjunction(); all {
			for _, g := range args {
				split(g, span)
			}
			return
		}
		if !span.Exists() {
			l.entries = append(l.entries, system.Entry{Text: label(f.Formula)})
		} else if span != last {
			if counted.Text != span.Text || counted.Offset > span.Offset {
				counted, line = span.Text.At(0), 1
			}
			counted, line = span.Place, line+strings.Count(span.Text.Content[counted.Offset:span.Offset], "\n")
			l.entries = append(l.entries, system.Entry{File: span.Text.Name, Line: line, Text: span.Excerpt()})
		}
		l.entryOf[f], last = len(l.entries)-1, span
	}
	for i, f := range l.Assertions {
		split(literal{f, false}, l.Spans[i])
	}
}

// rests notes that a top-level condition follows from some entries, unless it is known to follow from others.
func (l *lowerer) rests(c *condition, entries []int) {
	if _, known := l.restsOn[c]; !known && l.restsOn != nil {
		entries = slices.Concat(entries, l.couplings)
		slices.Sort(entries)
		l.restsOn[c] = slices.Compact(entries)
	}
}

// restsOnDomain notes that the last definition holds only where a part is defined.
func (l *lowerer) restsOnDomain(symbol int) {
	l.rests(l.definitions[len(l.definitions)-1], []int{l.assertedBy[symbol]})
}

// premises returns the entry of an asserted conjunct, and those of the bounds that its joint limits were read within.
func (l *lowerer) premises(f literal) []int {
	entries, seen := []int{l.entryOf[f]}, map[*syntax.Formula]bool{}
	var visit func(*syntax.Formula)
	visit = func(g *syntax.Formula) {
		if seen[g] {
			return
		}
		l.Spend(len(g.Args) / 8)
		if seen[g] = true; g.Kind == syntax.Comparison {
			if limit, ok := l.asLimit(g.Term); ok && limit.angle != nil {
				entries = append(entries, limit.entries...)
			} else if symbols := append(g.Term.Symbols(syntax.FirstPart), g.Partial...); len(symbols) > 0 {
				entries = append(entries, l.boundsInParts...)
			}
		}
		for _, arg := range g.Args {
			visit(arg)
		}
	}
	if len(l.angles) > 0 {
		visit(f.Formula)
	}
	return entries
}

// credit gives the conjuncts that a clause has gained the entries of c.
func (l *lowerer) credit(s *system.Sources, clause system.Clause, c *condition) {
	fill := func(lists [][]int, n int) [][]int {
		for len(lists) < n {
			lists = append(lists, l.restsOn[c])
		}
		return lists
	}
	s.Constraints, s.Choices = fill(s.Constraints, len(clause.Constraints)), fill(s.Choices, len(clause.Choices))
	s.Quantifiers = fill(s.Quantifiers, len(clause.Quantifiers))
}
