package lower

import (
	"slices"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/wire/system"
)

// A condition is a constraint, or else all or any of its members, or a quantifier over its one member.
type condition struct {
	f        value // with no reciprocal
	relation system.Relation
	label    string

	joint    joint
	members  []*condition
	binder   int
	opposite *condition // its negation, once that is known
	// size counts the members that writing it out would visit, and depth its nested choices.
	size, depth int
}

type joint uint8

const (
	single joint = iota
	allOf
	anyOf
	forSome
	forAll
)

var always, never = &condition{joint: allOf}, &condition{joint: anyOf}

func truth(holds bool) *condition {
	if holds {
		return always
	}
	return never
}

func and(members ...*condition) *condition { return join(always, never, members) }
func or(members ...*condition) *condition  { return join(never, always, members) }

func join(neutral, absorbing *condition, members []*condition) *condition {
	c := &condition{joint: neutral.joint}
	for _, m := range members {
		if m == absorbing {
			return absorbing
		} else if m == neutral {
			continue
		}
		c.members, c.size, c.depth = append(c.members, m), min(c.size+m.size+1, 2*source.MaxTerms), max(c.depth, m.depth)
		if c.joint == anyOf && m.joint != anyOf {
			c.depth = max(c.depth, m.depth+1)
		}
	}
	switch len(c.members) {
	case 0:
		return neutral
	case 1:
		return c.members[0]
	}
	return c
}

// constraint compares a value that has no reciprocal with zero, unless the outcome is evident.
func (l *lowerer) constraint(f value, r system.Relation) *condition {
	possible := []int{-1, 0, 1}
	if f.Len() == 0 {
		possible = []int{0}
	} else if s := l.signOf(f); s != unknown {
		possible = []int{1, 0}[:1+positive-s]
	} else if s := l.signOf(f.Negated()); s != unknown {
		possible = []int{-1, 0}[:1+positive-s]
	}
	holds := slices.ContainsFunc(possible, r.Holds)
	if !holds || !slices.ContainsFunc(possible, func(s int) bool { return !r.Holds(s) }) {
		return truth(holds)
	}
	return l.stated(f, r)
}

// stated is constraint for a definition, where the sign of the new variable must not be taken for granted.
func (l *lowerer) stated(f value, r system.Relation) *condition {
	return &condition{f: f.Kept(), relation: r, label: l.label}
}

// A writer turns conditions into plain data, within the limits on size.
type writer struct {
	*lowerer
	names, bound []string
	constants    []system.Constant
	index        []int // of each symbol's variable
	terms        int
	count        int // of terms, constraints and clauses

	nesting    int  // of the quantifier in hand
	quantified bool // one has been written
}

func (l *lowerer) newWriter() *writer {
	w := &writer{lowerer: l, names: []string{}, index: make([]int, firstAdded+len(l.added))}
	for i, name := range l.Variables {
		if l.angles[i] == nil {
			w.index[i], w.names = len(w.names), append(w.names, name)
		}
	}
	for i, a := range l.added {
		if a.divisor == nil && a.constant == nil && a.binder == 0 {
			w.index[firstAdded+i], w.names = len(w.names), append(w.names, a.name)
		}
	}
	for i := range l.Binders {
		for _, symbol := range l.boundSymbols(i + 1) {
			if w.index[symbol] = len(w.names) + len(w.bound); symbol < firstAdded {
				w.bound = append(w.bound, l.Name(symbol))
			} else {
				w.bound = append(w.bound, l.added[symbol-firstAdded].name)
			}
		}
	}
	for i, a := range l.added {
		if a.constant != nil {
			w.index[firstAdded+i], w.constants = len(w.names)+len(w.bound)+len(w.constants), append(w.constants, *a.constant)
		}
	}
	return w
}

// add puts c in a clause that already has the conditions seen.
func (w *writer) add(clause *system.Clause, c *condition, seen map[*condition]bool) {
	if seen[c] {
		return
	}
	seen[c] = true
	switch c.joint {
	case allOf:
		for _, m := range c.members {
			w.add(clause, m, seen)
		}
	case anyOf:
		clause.Choices = append(clause.Choices, w.alternatives(nil, c))
	case forSome, forAll:
		w.quantifier(clause, c)
	case single:
		if w.terms, w.count = w.terms+c.f.Len(), w.count+c.f.Len()+1; w.count > source.MaxTerms {
			panic(source.TooManyTerms)
		} else if w.terms*(len(w.names)+len(w.bound)) > source.MaxExponents {
			panic(source.TooWide)
		}
		clause.Constraints = append(clause.Constraints, system.Constraint{Polynomial: w.Plain(c.f, w.index), Relation: c.relation, Label: c.label})
	}
}

func (w *writer) alternatives(choice system.Choice, c *condition) system.Choice {
	if c.joint != anyOf {
		return append(choice, w.clause(c))
	}
	for _, m := range c.members {
		choice = w.alternatives(choice, m)
	}
	return choice
}

func (w *writer) clause(c *condition) (clause system.Clause) {
	w.add(&clause, c, map[*condition]bool{})
	return clause
}

// definitions writes them once more, so they have a count of their own.
func (w *writer) definitions() (clauses []system.Clause) {
	w.terms, w.count = 0, 0
	for _, c := range w.lowerer.definitions {
		clauses = append(clauses, w.clause(c))
	}
	return clauses
}
