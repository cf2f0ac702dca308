package sbml

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A scope is where an expression stands.
type scope struct {
	owner     *element // the reaction or the rule
	initial   bool
	locals    map[string]*symbol
	arguments map[string]value
	// guard, unless nil, holds where the expression is evaluated at all.
	guard *syntax.Formula
}

func (in scope) refuse(e *element, format string, args ...any) {
	e.Fail("%s %s", describe(in.owner), fmt.Sprintf(format, args...))
}

func (in scope) where(condition *syntax.Formula) scope {
	if in.guard != nil {
		condition = syntax.And(in.guard, condition)
	}
	in.guard = condition
	return in
}

// A value is a formula, or else a term. Each stands for the other as in C: true is 1, and 0 is false.
type value struct {
	term    syntax.Term
	formula *syntax.Formula
}

func (v *evaluator) term(e *element, in scope) syntax.Term {
	x := v.evaluate(e, in)
	if x.formula != nil {
		return v.If(x.formula, expand.Int(1), expand.Int(0))
	}
	return x.term
}

func (v *evaluator) condition(e *element, in scope) *syntax.Formula {
	x := v.evaluate(e, in)
	if x.formula == nil {
		return v.compare(x.term, syntax.NotEqual)
	}
	return x.formula
}

// compare returns a condition within an expression. The atom around that excludes the points where f is undefined.
func (v *evaluator) compare(f syntax.Term, r syntax.Relation) *syntax.Formula {
	c := v.Compare(syntax.Atom{Term: f, At: v.Where, Number: len(v.Atoms) + 1}, r)
	switch {
	case f.Degree() > 0:
		return c
	case c.Relation.Holds(c.Term.Rat().Sign()):
		return syntax.True
	}
	return syntax.False
}

// require removes the points where an expression is evaluated and a condition fails.
func (v *evaluator) require(condition *syntax.Formula, in scope) {
	if in.guard != nil {
		condition = syntax.Or(syntax.Not(in.guard), condition)
	}
	if condition != syntax.True {
		v.Assertions = append(v.Assertions, condition)
	}
}

func (v *evaluator) evaluate(e *element, in scope) value {
	v.Where = e.Place
	if v.depth++; v.depth > source.MaxDepth {
		panic(source.TooDeepScript)
	}
	v.Spend(1)
	x := v.expression(e, in)
	v.depth, v.Where = v.depth-1, e.Place
	return x
}

func (v *evaluator) expression(e *element, in scope) value {
	switch e.Name {
	case "cn":
		return value{term: v.literal(e)}
	case "ci":
		return v.named(e, in)
	case "true", "false":
		return value{formula: map[string]*syntax.Formula{"true": syntax.True, "false": syntax.False}[e.Name]}
	case "pi":
		return value{term: expand.Symbol(syntax.Pi)}
	case "exponentiale":
		return value{term: v.transcendental(e, "exp", expand.Int(1), in)}
	case "piecewise":
		return value{term: v.piecewise(e, in)}
	case "semantics":
		if len(e.Children) > 0 {
			return v.evaluate(e.Children[0], in)
		}
	case "apply":
		if len(e.Children) > 0 {
			return v.apply(e.Children[0], e.Children[1:], in)
		}
	case "csymbol":
		switch name := builtIn(e); {
		case name == "avogadro":
			return value{term: v.number(e, "6.02214179e23")}
		case name == "time" && in.initial:
			return value{term: expand.Int(0)}
		case name == "time":
			in.refuse(e, "depends on time, so the model has no steady state: put a constant in its place")
		}
	case "infinity", "notanumber":
		in.refuse(e, "has %s, which is not a finite number", e.Name)
	}
	in.refuse(e, "has the element %s, which is no expression of SBML", source.Quote(e.Name))
	return value{}
}

// builtIn returns the name of one of SBML's own symbols.
func builtIn(e *element) string { return path.Base(attribute(e, "definitionURL")) }

func (v *evaluator) literal(e *element) syntax.Term {
	kind, base := attribute(e, "type"), attribute(e, "base")
	twoParts := len(e.Children) == 1 && e.Children[0].Name == "sep"
	switch {
	case base != "" && base != "10":
		e.Fail("the base of a number must be 10, and not %s", source.Quote(base))
	case kind == "e-notation" && twoParts:
		return v.number(e, strings.TrimSpace(e.Text)+"e"+strings.TrimSpace(e.Children[0].Tail))
	case kind == "rational" && twoParts:
		return v.quotient(v.number(e, e.Text), v.number(e, e.Children[0].Tail), e)
	case len(e.Children) > 0 || !slices.Contains([]string{"", "real", "integer"}, kind):
		e.Fail("this is no number of the type %s", source.Quote(kind))
	}
	return v.number(e, e.Text)
}

func (v *evaluator) named(e *element, in scope) value {
	id := strings.TrimSpace(e.Text)
	if x, ok := in.arguments[id]; ok {
		return x
	}
	s := in.locals[id]
	if s == nil {
		s = v.byID[id]
	}
	if s == nil {
		in.refuse(e, "uses %s, which the model does not declare", source.Quote(id))
	}
	return value{term: v.valueOf(s, in.initial)}
}

// piecewise takes the first piece whose condition holds.
func (v *evaluator) piecewise(e *element, in scope) syntax.Term {
	var conditions []*syntax.Formula
	var pieces []syntax.Term
	rest, left := expand.Int(0), syntax.True
	for i, c := range e.Children {
		switch {
		case left == syntax.False:
		case c.Name == "piece" && len(c.Children) == 2:
			holds := v.condition(c.Children[1], in.where(left))
			if holds != syntax.False {
				conditions, pieces = append(conditions, holds), append(pieces, v.term(c.Children[0], in.where(syntax.And(left, holds))))
			}
			left = syntax.And(left, syntax.Not(holds))
		case c.Name == "otherwise" && len(c.Children) == 1 && i == len(e.Children)-1:
			rest, left = v.term(c.Children[0], in.where(left)), syntax.False
		default:
			in.refuse(c, "has a piecewise that is not made of pieces, each a value and a condition, and a last otherwise")
		}
	}
	v.require(syntax.Not(left), in)
	for i := range slices.Backward(pieces) {
		rest = v.If(conditions[i], pieces[i], rest)
	}
	return rest
}

// call applies a function of the model.
func (v *evaluator) call(name *element, args []*element, in scope) value {
	definition := v.functions[strings.TrimSpace(name.Text)]
	if definition == nil {
		in.refuse(name, "uses the function %s, which the model does not define", source.Quote(strings.TrimSpace(name.Text)))
	}
	lambda := formulaOf(definition)
	if lambda.Name == "semantics" && len(lambda.Children) > 0 {
		lambda = lambda.Children[0]
	}
	bound := lambda.All("bvar")
	switch {
	case lambda.Name != "lambda" || len(lambda.Children) != len(bound)+1:
		lambda.Fail("%s must be a lambda with one body", describe(definition))
	case len(args) != len(bound):
		in.refuse(name, "gives %d arguments to %s, which takes %d", len(args), describe(definition), len(bound))
	}
	arguments := map[string]value{}
	for i, b := range bound {
		if b.Child("ci") == nil {
			b.Fail("an argument of %s has no name", describe(definition))
		}
		x := v.evaluate(args[i], in)
		arguments[strings.TrimSpace(b.Child("ci").Text)] = value{x.term.Kept(), x.formula}
	}
	if v.busy[definition] {
		definition.Fail("%s is defined in terms of itself", describe(definition))
	}
	v.busy[definition] = true
	defer delete(v.busy, definition)
	in.locals, in.arguments = nil, arguments
	return v.evaluate(lambda.Children[len(bound)], in)
}
