package sbml

import (
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

var relations = map[string]syntax.Relation{
	"eq": syntax.Equal, "neq": syntax.NotEqual, "geq": syntax.GreaterEqual, "leq": syntax.LessEqual, "gt": syntax.Greater, "lt": syntax.Less,
}

// arities has the least and the most arguments of the operators that do not take exactly one.
var arities = map[string][2]int{
	"plus": {0, math.MaxInt}, "times": {0, math.MaxInt}, "and": {0, math.MaxInt}, "or": {0, math.MaxInt}, "xor": {0, math.MaxInt},
	"max": {1, math.MaxInt}, "min": {1, math.MaxInt}, "minus": {1, 2}, "root": {1, 2}, "log": {1, 2},
	"eq": {2, math.MaxInt}, "geq": {2, math.MaxInt}, "leq": {2, math.MaxInt}, "gt": {2, math.MaxInt}, "lt": {2, math.MaxInt},
	"neq": {2, 2}, "divide": {2, 2}, "power": {2, 2}, "implies": {2, 2}, "quotient": {2, 2}, "rem": {2, 2},
}

func (v *evaluator) apply(operator *element, args []*element, in scope) value {
	name := operator.Name
	switch {
	case name == "ci":
		return v.call(operator, args, in)
	case name == "csymbol" && builtIn(operator) == "rateOf" && !in.initial:
		return value{term: expand.Int(0)}
	case name == "csymbol" && builtIn(operator) == "delay":
		in.refuse(operator, "has a delay, which is not supported: in a steady state, put the delayed value itself in its place")
	case name == "csymbol":
		in.refuse(operator, "uses the function %s, which is not supported here", source.Quote(builtIn(operator)))
	}
	arity, listed := arities[name]
	if !listed {
		arity = [2]int{1, 1}
	}
	if len(args) < arity[0] || len(args) > arity[1] {
		in.refuse(operator, "gives %d arguments to %s", len(args), source.Quote(name))
	}
	if slices.Contains([]string{"and", "or", "xor", "not", "implies"}, name) {
		return value{formula: v.connect(name, args, in)}
	}
	if name == "root" && len(args) == 2 || name == "log" && len(args) == 2 {
		qualifier := map[string]string{"root": "degree", "log": "logbase"}[name]
		if args[0].Name != qualifier || len(args[0].Children) != 1 {
			in.refuse(args[0], "must start %s with its %s", name, qualifier)
		}
		args = []*element{args[1], args[0].Children[0]}
	}
	terms := make([]syntax.Term, len(args))
	for i, e := range args {
		terms[i] = v.term(e, in)
	}
	v.Where = operator.Place
	r, compares := relations[name]
	if !compares {
		return value{term: v.arithmetic(operator, terms, in)}
	}
	var links []*syntax.Formula
	for i := range terms[1:] {
		links = append(links, v.compare(v.Difference(terms[i].Kept(), terms[i+1].Kept()), r))
	}
	return value{formula: syntax.And(links...)}
}

// connect evaluates each argument only where those before it leave the outcome open.
func (v *evaluator) connect(name string, args []*element, in scope) *syntax.Formula {
	var formulas []*syntax.Formula
	for _, e := range args {
		f := v.condition(e, in)
		if formulas = append(formulas, f); name == "or" {
			in = in.where(syntax.Not(f))
		} else if name != "xor" {
			in = in.where(f)
		}
	}
	switch name {
	case "and":
		return syntax.And(formulas...)
	case "or":
		return syntax.Or(formulas...)
	case "not":
		return syntax.Not(formulas[0])
	case "implies":
		return syntax.Or(syntax.Not(formulas[0]), formulas[1])
	}
	return syntax.Xor(append(formulas, syntax.False)...)
}

func (v *evaluator) arithmetic(operator *element, args []syntax.Term, in scope) syntax.Term {
	switch operator.Name {
	case "plus":
		sum := expand.NewSum()
		for _, f := range args {
			v.Add(&sum, 1, f)
		}
		return sum.Total()
	case "times":
		product := expand.Int(1)
		for _, f := range args {
			product = v.Product(product, f)
		}
		return product
	case "minus":
		if len(args) == 1 {
			return args[0].Negated()
		}
		return v.Difference(args[0], args[1])
	case "divide":
		return v.Product(args[0], v.Reciprocal(v.guarded(args[1], in)))
	case "power":
		return v.power(operator, args[0], args[1], in)
	case "root":
		index := append(args, expand.Int(2))[1]
		if k := index.Rat(); index.Degree() == 0 && k.IsInt() && k.Sign() > 0 {
			return v.Root(v.guarded(args[0], in), k.Num(), true)
		}
		return v.power(operator, args[0], v.Reciprocal(index), in)
	case "abs":
		return v.Abs(args[0])
	case "max":
		return v.Extreme(syntax.Max, args)
	case "min":
		return v.Extreme(syntax.Min, args)
	case "floor", "ceiling", "quotient", "rem", "factorial":
		return v.integral(operator, args, in)
	case "log":
		return v.quotient(v.transcendental(operator, "ln", args[0], in), v.transcendental(operator, "ln", append(args, expand.Int(10))[1], in), operator)
	}
	return v.transcendental(operator, operator.Name, args[0], in)
}

// guarded returns f where it is evaluated and 1 elsewhere, so that a piece that is not taken leaves nothing undefined.
func (v *evaluator) guarded(f syntax.Term, in scope) syntax.Term {
	if in.guard == nil || f.Degree() == 0 && f.Rat().Sign() > 0 {
		return f
	}
	return v.If(in.guard, f, expand.Int(1))
}

// power is undefined for a negative base, unless the exponent is whole.
func (v *evaluator) power(operator *element, base, exponent syntax.Term, in scope) syntax.Term {
	const finestRoot = 8 // of a constant; a finer one costs less as an exponential
	if e := exponent.Rat(); v.IsConstant(base) && v.IsConstant(exponent) && base.Len() > 0 && (exponent.Degree() > 0 || e.Denom().Cmp(big.NewInt(finestRoot)) > 0) {
		return v.Exp(v.Product(exponent, v.Log(base)))
	} else if exponent.Degree() > 0 {
		in.refuse(operator, "has a power whose exponent is not a rational constant, which is not semialgebraic")
	}
	e := exponent.Rat()
	if e.Sign() < 0 || !e.IsInt() {
		base = v.guarded(base, in).Kept()
	}
	if !e.IsInt() && e.Denom().Bit(0) == 1 {
		v.require(v.compare(base, syntax.GreaterEqual), in)
	}
	return v.Raise(v.Root(base, e.Denom(), true), expand.Rational(new(big.Rat).SetInt(e.Num())))
}

// integral applies a function with whole values to constants.
func (v *evaluator) integral(operator *element, args []syntax.Term, in scope) syntax.Term {
	if slices.ContainsFunc(args, func(f syntax.Term) bool { return f.Degree() > 0 }) {
		in.refuse(operator, "applies %s to what is not a rational constant, which is not semialgebraic", operator.Name)
	}
	x, k := args[0].Rat(), new(big.Int)
	switch operator.Name {
	case "floor":
		k.Div(x.Num(), x.Denom())
	case "ceiling":
		k.Neg(k.Div(k.Neg(x.Num()), x.Denom()))
	case "factorial":
		const largest = 1000
		if !x.IsInt() || x.Sign() < 0 || x.Cmp(big.NewRat(largest, 1)) > 0 {
			in.refuse(operator, "has a factorial that is not of a whole number from 0 to %d", largest)
		}
		k.MulRange(1, x.Num().Int64())
	default:
		x = v.quotient(args[0], args[1], operator).Rat()
		k.Quo(x.Num(), x.Denom())
	}
	whole := expand.Rational(new(big.Rat).SetInt(k))
	if operator.Name == "rem" {
		return v.Difference(args[0], v.Product(whole, args[1]))
	}
	return whole
}

// transcendental applies a function that is not semialgebraic, which it can only do to a constant.
func (v *evaluator) transcendental(at *element, name string, f syntax.Term, in scope) syntax.Term {
	if !slices.Contains([]string{"exp", "ln", "sin", "cos", "tan"}, name) {
		in.refuse(at, "uses %s, which is not supported", source.Quote(at.Name))
	} else if !v.IsConstant(f) {
		in.refuse(at, "applies %s to what is not a constant, which is not semialgebraic", source.Quote(at.Name))
	}
	switch f = f.Kept(); name {
	case "exp":
		return v.Exp(f)
	case "ln":
		return v.Log(f)
	case "sin":
		return v.Circular(syntax.Sin, f)
	case "cos":
		return v.Circular(syntax.Cos, f)
	}
	return v.quotient(v.Circular(syntax.Sin, f), v.Circular(syntax.Cos, f), at)
}
