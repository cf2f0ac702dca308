package parse

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A writer puts a tree in free form. A root of a polynomial has no notation, and becomes a further variable.
type writer struct {
	*syntax.Tree
	names, lines []string
	parts        map[int]string
	size         int
}

// Write returns a text with the variables and the set of t, or an error if free form cannot say that.
func Write(t *syntax.Tree) (_ string, err error) {
	var nowhere source.Place
	defer source.Catch(&err, &nowhere)
	w := &writer{Tree: t, names: slices.Clone(t.Variables), parts: map[int]string{}}
	for _, f := range t.Assertions {
		line := w.formula(f)
		w.lines = append(w.lines, line)
	}
	text := strings.Join(w.lines, ",\n") + "\n"
	if len(w.names) > 0 {
		text = strings.Join(w.names, ",") + "\n0\n" + text
	}
	if again, _, err := Tree([]Source{{Data: []byte(text)}}, nil); err != nil || !slices.Equal(again.Variables, w.names) {
		nowhere.Fail("free form has no notation for one of the names or conditions")
	}
	return text, nil
}

// counted keeps a shared part, which is written out at each use, from making the text endless.
func (w *writer) counted(text string) string {
	if w.size += len(text); w.size > 8*MaxBytes {
		panic(source.TooLong)
	}
	return text
}

func (w *writer) formula(f *syntax.Formula) string {
	var args []string
	for _, g := range f.Args {
		args = append(args, w.counted("("+w.formula(g)+")"))
	}
	switch {
	case f == syntax.True:
		return "0 = 0"
	case f == syntax.False:
		return "0 = 1"
	case f.Kind == syntax.Conjunction:
		return strings.Join(args, " and ")
	case f.Kind == syntax.Disjunction:
		return strings.Join(args, " or ")
	case f.Kind == syntax.Negation:
		return "not " + args[0]
	case f.Kind != syntax.Comparison:
		w.Where.Fail("free form has no Boolean variables, and quantifiers are not written")
	}
	text := w.term(f.Term)
	for _, symbol := range f.Partial {
		if part := w.symbol(symbol); !strings.Contains(text, part) {
			text += " + 0*" + part
		}
	}
	return text + map[system.Relation]string{system.Zero: " = 0", system.NonNegative: " >= 0", system.Positive: " > 0", system.NonZero: " != 0"}[f.Relation]
}

func (w *writer) term(f syntax.Term) string {
	var text strings.Builder
	for x, c := range f.Terms() {
		var factors []string
		if size := new(big.Rat).Abs(c); size.RatString() != "1" || x == "" {
			factors = append(factors, writtenNumber(size))
		}
		for symbol, e := range x.Factors() {
			if factor := w.symbol(symbol); e == 1 {
				factors = append(factors, factor)
			} else {
				factors = append(factors, fmt.Sprintf("%s^%d", factor, e))
			}
		}
		text.WriteString(w.counted(map[int]string{-1: " - ", 1: " + "}[c.Sign()] + strings.Join(factors, "*")))
	}
	if rest, negative := strings.CutPrefix(text.String(), " - "); negative {
		return "-" + rest
	} else if f.Len() == 0 {
		return "0"
	}
	return strings.TrimPrefix(text.String(), " + ")
}

// writtenNumber takes a decimal if that is exact and no longer than the fraction.
func writtenNumber(c *big.Rat) string {
	if digits, exact := c.FloatPrec(); exact && len(c.FloatString(digits)) <= len(c.RatString()) {
		return c.FloatString(digits)
	}
	return c.RatString()
}

func (w *writer) symbol(symbol int) string {
	if symbol < syntax.FirstPart {
		return w.Name(symbol)
	}
	if w.parts[symbol] == "" {
		w.parts[symbol] = w.part(w.Part(symbol))
	}
	return w.parts[symbol]
}

func (w *writer) part(p *syntax.Part) string {
	var args []string
	for _, f := range p.Args {
		args = append(args, w.term(f))
	}
	switch p.Function {
	case syntax.Reciprocal:
		return "(1/(" + args[0] + "))"
	case syntax.RealRoot, syntax.OddPower:
		if p.Index == 2 {
			return "sqrt(" + args[0] + ")"
		}
		return fmt.Sprintf("surd(%s, %d)", args[0], p.Index)
	case syntax.Max, syntax.Min:
		return map[syntax.Function]string{syntax.Max: "max(", syntax.Min: "min("}[p.Function] + strings.Join(args, ", ") + ")"
	case syntax.Abs, syntax.Cos, syntax.Sin, syntax.Exp, syntax.Log:
		names := map[syntax.Function]string{syntax.Abs: "abs", syntax.Cos: "cos", syntax.Sin: "sin", syntax.Exp: "exp", syntax.Log: "ln"}
		return names[p.Function] + "(" + args[0] + ")"
	case syntax.If:
		return fmt.Sprintf("ite(%s, %s, %s)", w.formula(p.Condition), args[0], args[1])
	case syntax.Algebraic:
		return w.algebraic(p, args[0], args[1])
	}
	p.At.Fail("free form has no notation for %s", p.Name)
	return ""
}

func (w *writer) algebraic(p *syntax.Part, low, high string) string {
	name := "r1"
	for k := 2; slices.Contains(w.names, name); k++ {
		name = fmt.Sprint("r", k)
	}
	var a expand.Arithmetic
	f := expand.Int(0)
	for _, c := range slices.Backward(p.Args[2:]) {
		f = a.Plus(a.Product(f, expand.Symbol(0)), c)
	}
	own := writer{Tree: &syntax.Tree{Variables: []string{name}}}
	w.names, w.lines = append(w.names, name), append(w.lines, own.term(f)+" = 0", low+" < "+name+" < "+high)
	return name
}
