package syntax

import (
	"fmt"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/wire/system"
)

// A Relation compares a term with zero.
type Relation uint8

// The relations.
const (
	Equal Relation = iota
	GreaterEqual
	LessEqual
	Greater
	Less
	NotEqual
)

// relations says how an atom states each relation: as that of sign·f.
var relations = [...]struct {
	relation system.Relation
	sign     int
}{
	Equal:        {system.Zero, 1},
	GreaterEqual: {system.NonNegative, 1},
	LessEqual:    {system.NonNegative, -1},
	Greater:      {system.Positive, 1},
	Less:         {system.Positive, -1},
	NotEqual:     {system.NonZero, 1},
}

// Direction is 1 for ≥ and >, −1 for ≤ and <, and otherwise 0.
func (r Relation) Direction() int {
	if r == Equal || r == NotEqual {
		return 0
	}
	return relations[r].sign
}

// A Kind is the top of a formula.
type Kind uint8

// The kinds.
const (
	Comparison Kind = iota
	Conjunction
	Disjunction
	Negation
	Unknown // a truth value that is free to choose
	Existence
)

// A Formula is true, false or undefined at each point. An atom is undefined where one of its parts is, and so is its
// negation. The connectives are Kleene's: true or undefined is true, and false and undefined is false.
type Formula struct {
	Kind Kind
	// Total says that it is nowhere undefined, and Shared that it is an argument more than once.
	Total, Shared bool
	// Quantified says that it has a quantifier, outside the conditions of its parts.
	Quantified bool
	used       bool
	depth      int32
	Args       []*Formula
	*Atom
	Name   string // of an Unknown
	Binder int    // of an Existence
	Scopes Scopes
}

// An Atom compares Term with zero, where the Partial parts are defined.
type Atom struct {
	Term     Term
	Relation system.Relation
	Partial  []int
	At       source.Place
	// Number counts the atoms from 1. Line is 0 outside a file.
	Number, Line int
}

// Label names the atom to its author.
func (a *Atom) Label() string {
	kind := "inequality"
	if a.Relation == system.Zero {
		kind = "equation"
	}
	if a.Line == 0 {
		return fmt.Sprintf("%s %d", kind, a.Number)
	}
	return fmt.Sprintf("%s %d (line %d)", kind, a.Number, a.Line)
}

// The truth values. Nothing writes to them.
var (
	True  = &Formula{Kind: Conjunction, Total: true}
	False = &Formula{Kind: Disjunction, Total: true}
)

// Compare returns the atom a, with its term in the relation r to zero.
func (t *Tree) Compare(a Atom, r Relation) *Formula {
	t.Hold()
	if a.Term, a.Relation = a.Term.Kept(), relations[r].relation; relations[r].sign < 0 {
		a.Term = a.Term.Negated()
	}
	f := &Formula{Kind: Comparison, Total: len(a.Partial) == 0, depth: t.depth(a.Term), Atom: &a, Scopes: t.Scopes(a.Term)}
	for _, symbol := range a.Partial {
		f.Scopes = f.Scopes.union(t.Part(symbol).Scopes)
	}
	t.Atoms = append(t.Atoms, f)
	return f
}

// NewUnknown returns a truth value that is free to choose.
func NewUnknown(name string) *Formula { return &Formula{Kind: Unknown, Total: true, Name: name} }

func (f *Formula) use() { f.Shared, f.used = f.used, true }

// connect joins formulas by a connective that neutral does not change, and that absorbing decides.
func connect(kind Kind, args []*Formula, neutral, absorbing *Formula) *Formula {
	if slices.Contains(args, absorbing) {
		return absorbing
	}
	f := &Formula{Kind: kind, Total: true, Args: slices.DeleteFunc(slices.Clone(args), func(g *Formula) bool { return g == neutral })}
	switch {
	case len(f.Args) == 0:
		return neutral
	case len(f.Args) == 1 && kind != Negation && kind != Existence:
		return f.Args[0]
	}
	for _, g := range f.Args {
		g.use()
		f.Total, f.depth = f.Total && g.Total, max(f.depth, g.depth+1)
		f.Quantified, f.Scopes = f.Quantified || g.Quantified, f.Scopes.union(g.Scopes)
	}
	if f.depth > source.MaxDepth {
		panic(source.TooDeepScript)
	}
	return f
}

// And returns the conjunction.
func And(args ...*Formula) *Formula { return connect(Conjunction, args, True, False) }

// Or returns the disjunction.
func Or(args ...*Formula) *Formula { return connect(Disjunction, args, False, True) }

// Not returns the negation.
func Not(f *Formula) *Formula {
	switch f {
	case True:
		return False
	case False:
		return True
	}
	return connect(Negation, []*Formula{f}, nil, nil)
}

// Choose returns the formula that is f where the condition is true, and g where it is false.
func Choose(condition, f, g *Formula) *Formula { return Or(And(condition, f), And(Not(condition), g)) }

// Iff says that f and g are both true or both false.
func Iff(f, g *Formula) *Formula { return Choose(f, g, Not(g)) }

// Xor says that an odd number of formulas, out of one or more, are true.
func Xor(args ...*Formula) *Formula {
	if len(args) == 1 {
		return args[0]
	}
	f, g := Xor(args[:len(args)/2]...), Xor(args[len(args)/2:]...)
	return Choose(f, Not(g), g)
}
