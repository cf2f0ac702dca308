package lower

import (
	"fmt"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A literal says that a formula is true, or if negated that it is false. Neither holds where it is undefined.
type literal struct {
	*syntax.Formula
	negated bool
}

func (f literal) opposite() literal { return literal{f.Formula, !f.negated} }

// arguments returns the literals of which f, a connective, says all or any.
func (f literal) arguments() (args []literal, all bool) {
	for _, g := range f.Args {
		args = append(args, literal{g, f.negated != (f.Kind == syntax.Negation)})
	}
	return args, f.Kind == syntax.Negation || (f.Kind == syntax.Conjunction) != f.negated
}

// conjunction returns the literals of which f says all, if it does.
func (f literal) conjunction() (args []literal, ok bool) {
	if f.Kind == syntax.Comparison || f.Kind == syntax.Unknown || f.Kind == syntax.Existence {
		return nil, false
	}
	return f.arguments()
}

// comparison returns what f, an atom, says where it is defined.
func (f literal) comparison() (syntax.Term, system.Relation) {
	if f.negated {
		return opposite(f.Term, f.Relation)
	}
	return f.Term, f.Relation
}

// opposite negates the comparison of f with zero.
func opposite(f expand.Polynomial, r system.Relation) (expand.Polynomial, system.Relation) {
	switch r {
	case system.Zero:
		return f, system.NonZero
	case system.NonZero:
		return f, system.Zero
	case system.Positive:
		return f.Negated(), system.NonNegative
	}
	return f.Negated(), system.Positive
}

// conjuncts splits formulas as far as they are conjunctions, and drops repetitions.
func conjuncts(formulas []*syntax.Formula) (found []literal) {
	seen := map[literal]bool{}
	var split func(literal)
	split = func(f literal) {
		if seen[f] {
			return
		}
		seen[f] = true
		if args, all := f.conjunction(); all {
			for _, g := range args {
				split(g)
			}
		} else {
			found = append(found, f)
		}
	}
	for _, f := range formulas {
		split(literal{f, false})
	}
	return found
}

// A shared formula is written out at each use up to this size. A deeper one is always named, for the sake of those who recur.
const (
	largestCopy           = 40
	largestQuantifiedCopy = 5000 // as one more bound variable costs much
	deepestChoice         = 200
)

func (l *lowerer) formula(f literal) *condition {
	if c := l.formulas[f]; c != nil {
		return c
	}
	defer l.within(f.Scopes.Innermost())()
	if f.Kind == syntax.Unknown {
		l.name(f, f.Name, always, always)
		return l.formulas[f]
	}
	c, largest := l.spell(f), largestCopy
	if f.Quantified || l.binder > 0 {
		largest = largestQuantifiedCopy
	}
	if l.formulas[f] = c; c.depth > deepestChoice || f.Shared && c.size > largest {
		name := fmt.Sprintf("the truth of %s", label(f.Formula))
		if l.binder > 0 {
			l.formulas[f], _ = l.flag(name, c, l.negation(c))
		} else if !f.Total {
			l.formulas[f], _ = l.flag(name, c, always)
		} else if opposite := l.formulas[f.opposite()]; opposite != nil {
			l.name(f, name, c, opposite)
		} else {
			l.name(f, name, c, l.spell(f.opposite()))
		}
	}
	return l.formulas[f]
}

// name gives f and its opposite one variable, which is 1 where f is true.
func (l *lowerer) name(f literal, name string, yes, no *condition) {
	l.formulas[f], l.formulas[f.opposite()] = l.flag(name, yes, no)
}

// flag adds a variable that may be 1 where yes holds, and 0 where no does. They cover the space.
func (l *lowerer) flag(name string, yes, no *condition) (isOne, isZero *condition) {
	l.define(name, unknown, func(y value) *condition {
		isOne, isZero = l.stated(l.Difference(y, expand.Int(1)), system.Zero), l.stated(y, system.Zero)
		l.added[len(l.added)-1].boolean = true
		isOne.label, isZero.label = name, name
		return or(and(isOne, yes), and(isZero, no))
	})
	return isOne, isZero
}

// spell lowers the top of a formula.
func (l *lowerer) spell(f literal) *condition {
	switch f.Kind {
	case syntax.Comparison:
		return l.atom(f)
	case syntax.Existence:
		return l.quantifier(f)
	}
	args, all := f.arguments()
	members := make([]*condition, len(args))
	for i, g := range args {
		members[i] = l.formula(g)
	}
	if all {
		return and(members...)
	}
	return or(members...)
}

func (l *lowerer) atom(f literal) *condition {
	outer, where := l.label, l.Where
	l.label, l.Where = f.Label(), f.At
	members := []*condition{l.compare(f.comparison())}
	for _, symbol := range f.Partial {
		members = append(members, l.domain(symbol))
	}
	if l.label = outer; where.Exists() && outer != "" {
		l.Where = where
	}
	return and(members...)
}

// domain says that a partial part is defined, given that those in its argument are.
func (l *lowerer) domain(symbol int) *condition {
	if l.domains[symbol] == nil {
		p, outer := l.Part(symbol), l.label
		l.label = "the domain of " + p.Name
		_, defined := l.values[symbol]
		switch {
		case p.Function == syntax.Reciprocal:
			l.domains[symbol] = l.compareNumbers(p.Args[0], system.NonZero)
		case p.Function == syntax.If:
			l.domains[symbol] = l.branchDomains(p)
		case defined && l.asserted[symbol]:
			l.domains[symbol] = always // by the root's own equation
		default:
			l.domains[symbol] = l.compareNumbers(p.Args[0], system.NonNegative)
		}
		l.label = outer
	}
	return l.domains[symbol]
}

// compare says that a term is in relation to zero. That is right wherever the term is defined.
func (l *lowerer) compare(f syntax.Term, r system.Relation) *condition {
	if limit, ok := l.asLimit(f); ok {
		return l.limit(limit, r)
	}
	return l.compareNumbers(f, r)
}

func (l *lowerer) compareNumbers(f syntax.Term, r system.Relation) *condition {
	if c := l.byCases(f, r); c != nil {
		return c
	}
	return l.cleared(l.value(f), r)
}
