package sbml

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// An evaluator writes the symbols of a model as terms of a tree.
type evaluator struct {
	*Model
	*syntax.Tree
	variables map[*symbol]int // the states and the freed constants
	// numbers are the values that have no variable. The others are kept in terms for one atom only, since the tree must
	// hear of their divisors for each.
	numbers, terms map[moment]syntax.Term
	busy           map[any]bool
	used           map[*element]bool // the formulas that were evaluated
	depth          int
}

// A moment is a symbol in the initial state or in the steady one.
type moment struct {
	*symbol
	initial bool
}

func newEvaluator(m *Model, t *syntax.Tree, variables map[*symbol]int) *evaluator {
	return &evaluator{
		Model: m, Tree: t, variables: variables, numbers: map[moment]syntax.Term{}, terms: map[moment]syntax.Term{},
		busy: map[any]bool{}, used: map[*element]bool{},
	}
}

// partial returns the parts, since its last call, that are not defined everywhere.
func (v *evaluator) partial() []int {
	v.terms = map[moment]syntax.Term{}
	return v.Partial()
}

// valueOf returns what the id of s means in a formula.
func (v *evaluator) valueOf(s *symbol, initial bool) syntax.Term {
	if i, ok := v.variables[s]; ok && (!initial || !s.isState()) {
		return expand.Symbol(i)
	}
	key := moment{s, initial}
	if f, ok := v.numbers[key]; ok {
		return f
	} else if f, ok := v.terms[key]; ok {
		return f
	} else if v.busy[key] {
		s.Fail("%s is defined in terms of itself", describe(s.element))
	}
	v.busy[key] = true
	f := v.define(s, initial).Kept()
	delete(v.busy, key)
	if f.Degree() == 0 {
		v.numbers[key] = f
	} else {
		v.terms[key] = f
	}
	return f
}

func (v *evaluator) define(s *symbol, initial bool) syntax.Term {
	switch r := s.reaction; {
	case r != nil && r.law == nil:
		r.Fail("%s has no kinetic law", describe(r.element))
	case r != nil:
		return v.term(formulaOf(r.law), scope{owner: r.element, initial: initial, locals: r.locals})
	case s.assigned != nil:
		return v.formula(s.assigned, initial)
	case !initial && s.compartment != nil && !s.constant && !s.amount && !s.compartment.constant:
		// A species that nothing changes keeps its amount.
		return v.quotient(v.amountOf(s, true), v.valueOf(s.compartment, false), s.element)
	case !initial:
		return v.valueOf(s, true)
	case s.initial != nil:
		return v.formula(s.initial, true)
	}
	return v.stated(s)
}

// formula evaluates a rule, an initial assignment or the like.
func (v *evaluator) formula(e *element, initial bool) syntax.Term {
	v.used[e] = true
	return v.term(formulaOf(e), scope{owner: e, initial: initial})
}

// stated returns the initial value that the attributes of s give.
func (v *evaluator) stated(s *symbol) syntax.Term {
	for _, name := range []string{"value", "size", "stoichiometry", "initialAmount", "initialConcentration"} {
		if !has(s.element, name) {
			continue
		}
		f := v.number(s.element, s.Get(name))
		if name == "initialAmount" && s.compartment != nil && !s.amount {
			return v.quotient(f, v.valueOf(s.compartment, true), s.element)
		} else if name == "initialConcentration" && s.amount {
			return v.Product(f, v.valueOf(s.compartment, true))
		}
		return f
	}
	s.Fail("%s has no value", describe(s.element))
	return syntax.Term{}
}

func (v *evaluator) quotient(f, g syntax.Term, at *element) syntax.Term {
	v.Where = at.Place
	return v.Product(f, v.Reciprocal(g))
}

// amountOf returns the amount of a species.
func (v *evaluator) amountOf(s *symbol, initial bool) syntax.Term {
	if s.amount {
		return v.valueOf(s, initial)
	}
	return v.Product(v.valueOf(s, initial), v.valueOf(s.compartment, initial))
}

// coefficient returns the amount by which one unit of a reaction changes a species.
func (v *evaluator) coefficient(c change) *big.Rat {
	f := expand.Int(1)
	switch formula := only(c.element, "stoichiometryMath"); {
	case formula != nil:
		f = v.term(formulaOf(formula), scope{owner: c.element})
	case v.level == "3" && has(c.element, "id"):
		f = v.valueOf(v.byID[idOf(c.element)], false)
	case has(c.element, "stoichiometry"):
		f = v.number(c.element, c.Get("stoichiometry"))
	case v.level == "3":
		c.Fail("%s has no value", describe(c.element))
	}
	for _, e := range []*element{c.species.element, v.root} {
		if has(e, "conversionFactor") {
			f = v.Product(f, v.valueOf(v.find(e, "conversionFactor", "parameter"), false))
			break
		}
	}
	if v.Drop(f); f.Degree() > 0 {
		c.Fail("%s, with its conversion factor, must be a rational number", describe(c.element))
	}
	return new(big.Rat).Mul(f.Rat(), big.NewRat(c.sign, 1))
}

var double = regexp.MustCompile(`^([+-]?)(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?$`)

// number reads a decimal exactly.
func (v *evaluator) number(e *element, text string) syntax.Term {
	parts := double.FindStringSubmatch(strings.TrimSpace(text))
	if v.Where = e.Place; parts == nil || parts[2]+parts[3] == "" {
		e.Fail("%s is not a finite number", source.Quote(strings.TrimSpace(text)))
	}
	exponent, _ := strconv.ParseInt(parts[4], 10, 32) // saturates
	f := v.Decimal(strings.TrimLeft(parts[2]+parts[3], "0"), int(exponent)-len(parts[3]))
	if parts[1] == "-" {
		return f.Negated()
	}
	return f
}
