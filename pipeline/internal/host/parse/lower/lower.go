// Package lower turns a syntax tree into a system: polynomial conditions in negation normal form.
//
// The system's set maps onto the tree's with finite fibers, once angles are taken modulo their periods.
// So the two have the same dimension. It takes few variables to get there: quotients are cleared, and a small
// piecewise term becomes a choice.
package lower

import (
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A value is a polynomial in the system's variables and in reciprocals, which are cleared before it is compared.
// The author's variables keep their symbols, and those from firstAdded are in lowerer.added.
type value = expand.Polynomial

const firstAdded = source.MaxVariables

// An added symbol is a variable or a constant, or else the reciprocal of a polynomial in variables.
type added struct {
	name     string
	divisor  *value
	sign     sign
	binder   int // 0 for a free variable
	constant *system.Constant
	boolean  bool
	// meaning, if it is known, is what a variable equals.
	meaning *syntax.Part
}

type lowerer struct {
	*syntax.Tree
	label  string // of the atom in hand
	binder int    // that added variables go to
	blocks []block

	asserted   map[int]bool // the partial parts that are defined on the whole set
	assertedBy map[int]int  // and an entry that says so
	angles     map[int]*angle
	boxed      bool // every angle is kept to a box
	circles    []circle
	equations  []*condition // of the circles
	arcs       []*condition // that the angles with one cell keep to
	changes    solution     // of the angles
	constants
	enclosed
	sources

	added       []added
	variables   int // how many the system has so far
	definitions []*condition

	values      map[int]value  // of parts
	reciprocals map[string]int // by their divisors
	domains     map[int]*condition
	pieces      map[int]int
	formulas    map[literal]*condition
}

func newLowerer(t *syntax.Tree) *lowerer {
	return &lowerer{
		Tree: t, changes: solution{}, enclosed: enclosed{constantOf: map[string]value{}},
		blocks: make([]block, len(t.Binders)), asserted: map[int]bool{}, assertedBy: map[int]int{}, angles: map[int]*angle{}, values: map[int]value{}, reciprocals: map[string]int{},
		domains: map[int]*condition{}, pieces: map[int]int{}, formulas: map[literal]*condition{},
	}
}

// Set returns the system of a tree. Every error is a *source.Error, or that of its watch.
func Set(t *syntax.Tree) (system.System, error) {
	req, err := withProxy(t, func(l *lowerer) job.Request {
		asserted := l.survey()
		l.placeAngles(0, asserted)
		return job.Request{System: l.system(l.assertions(asserted))}
	})
	return req.System, err
}

// survey returns the conjuncts of the tree, and learns from them what must be known before any is lowered.
func (l *lowerer) survey() []literal {
	asserted := conjuncts(l.Assertions)
	l.findEntries()
	for _, f := range asserted {
		if f.Kind == syntax.Comparison {
			for _, symbol := range f.Partial {
				if !l.asserted[symbol] {
					l.asserted[symbol], l.assertedBy[symbol] = true, l.entryOf[f]
				}
			}
		}
	}
	l.checkOddPowers(asserted)
	l.findAngles(asserted)
	l.variables = len(l.Variables) - len(l.angles)
	l.chooseCircles()
	for i, b := range l.Binders {
		leave := l.within(i + 1)
		l.variables += len(b.Variables)
		l.chooseCircles()
		l.placeAngles(i+1, l.given(i+1))
		leave()
	}
	return asserted
}

// assertions lowers the conjuncts. A polynomial constraint stays as it was written, even if it is constant.
func (l *lowerer) assertions(asserted []literal) []*condition {
	conditions := make([]*condition, len(asserted))
	for i, f := range asserted {
		if f.Kind == syntax.Comparison && !f.negated && f.Total && l.isPlain(f.Term) {
			conditions[i] = &condition{f: f.Term, relation: f.Relation, label: f.Label()}
		} else if conditions[i] = l.formula(f); conditions[i] == never {
			conditions[i] = &condition{f: expand.Int(1), label: label(f.Formula)}
		}
		l.rests(conditions[i], l.premises(f))
	}
	return conditions
}

// label names a formula by its first atom.
func label(f *syntax.Formula) string {
	alternatives := false
	for ; len(f.Args) > 0; f = f.Args[0] {
		alternatives = alternatives || len(f.Args) > 1
	}
	switch {
	case f.Atom == nil:
		return "a condition that is never true"
	case alternatives:
		return "the alternatives around " + f.Label()
	}
	return f.Label()
}

// variable adds a variable to the system.
func (l *lowerer) variable(name string, s sign) value {
	if l.variables++; l.variables > source.MaxVariables {
		panic(source.TooManyAdded)
	}
	if l.binder > 0 {
		b := &l.blocks[l.binder-1]
		b.symbols = append(b.symbols, firstAdded+len(l.added))
	}
	return l.symbol(added{name: name, sign: s, binder: l.binder})
}

// meaning notes that y, the last variable, equals a part.
func (l *lowerer) meaning(y value, p *syntax.Part) value {
	l.added[len(l.added)-1].meaning = p
	return y
}

func (l *lowerer) symbol(a added) value {
	if len(l.added) == source.MaxVariables+source.MaxParts {
		panic(source.TooManyParts)
	}
	l.added = append(l.added, a)
	return expand.Symbol(firstAdded + len(l.added) - 1)
}

// define adds a variable with the condition that pins it. That may use no later variable.
func (l *lowerer) define(name string, s sign, pin func(y value) *condition) value {
	y, outer := l.variable(name, s), l.label
	l.label = "the domain of " + name
	l.require(&l.definitions, pin(y))
	l.label = outer
	return y
}

func (l *lowerer) system(conditions []*condition) system.System {
	w := l.newWriter()
	var all system.Clause
	seen, sources := map[*condition]bool{}, &system.Sources{Entries: l.entries}
	for _, c := range slices.Concat(conditions, l.equations, l.arcs, l.definitions) {
		w.add(&all, c, seen)
		l.credit(sources, all, c)
	}
	s := system.System{Variables: w.names, Constraints: all.Constraints, Choices: all.Choices, Quantifiers: all.Quantifiers, Sources: sources, StoredNames: l.Stored}
	if !slices.Equal(w.names, l.Variables) {
		s.Lift = &system.Lift{Names: l.Variables, Angles: l.readings(w), Definitions: w.definitions()}
		for i, a := range l.added {
			if a.boolean && a.binder == 0 {
				s.Lift.Booleans = append(s.Lift.Booleans, w.index[firstAdded+i])
			}
		}
	}
	if s.Constants = w.constants; w.quantified || s.Enclosed() {
		s.Bound = w.bound
	}
	return s
}
