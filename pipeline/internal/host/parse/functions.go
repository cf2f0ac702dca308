package parse

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A function is one that a term may apply.
type function struct {
	arguments int // 0 for any number
	apply     func(t *syntax.Tree, args []syntax.Term) syntax.Term
}

// known has the functions in the spellings of C, Python, SymPy, Sage, Maple, Mathematica and MATLAB.
var known = spellings(map[string]function{
	"sqrt Sqrt": {1, root(2, false)},
	"cbrt":      {1, root(3, false)},
	"CubeRoot":  {1, root(3, true)},
	"root":      {2, root(0, false)},
	"surd Surd real_root real_nth_root nthroot": {2, root(0, true)},
	"pow Pow Power":                 {2, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Raise(args[0], args[1]) }},
	"Rational":                      {2, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Product(args[0], t.Reciprocal(args[1])) }},
	"abs Abs fabs RealAbs":          {1, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Abs(args[0]) }},
	"max Max fmax max_symbolic":     {0, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Extreme(syntax.Max, args) }},
	"min Min fmin min_symbolic":     {0, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Extreme(syntax.Min, args) }},
	"sign sgn Sign RealSign signum": {1, sign},
	"exp Exp":                       {1, func(t *syntax.Tree, args []syntax.Term) syntax.Term { return t.Exp(args[0]) }},
	"log Log ln":                    {1, logarithm(0)},
	"log10 Log10":                   {1, logarithm(10)},
	"log2 Log2":                     {1, logarithm(2)},
	"cos Cos":                       {1, circular(syntax.Cos, none)},
	"sin Sin":                       {1, circular(syntax.Sin, none)},
	"tan Tan":                       {1, circular(syntax.Sin, syntax.Cos)},
	"cot Cot":                       {1, circular(syntax.Cos, syntax.Sin)},
	"sec Sec":                       {1, circular(none, syntax.Cos)},
	"csc Csc":                       {1, circular(none, syntax.Sin)},
})

func isCircular(name string) bool {
	return slices.Contains([]string{"sin", "cos", "tan", "cot", "sec", "csc"}, strings.ToLower(name))
}

func spellings(functions map[string]function) map[string]function {
	all := map[string]function{}
	for names, f := range functions {
		for name := range strings.FieldsSeq(names) {
			all[name] = f
		}
	}
	return all
}

// root takes the root of the given index, or of that in the second argument.
func root(index int64, signed bool) func(*syntax.Tree, []syntax.Term) syntax.Term {
	return func(t *syntax.Tree, args []syntax.Term) syntax.Term {
		k := big.NewRat(index, 1)
		if index == 0 && args[1].Degree() == 0 {
			k = args[1].Rat()
		}
		if !k.IsInt() || k.Sign() <= 0 {
			t.Where.Fail("the index of a root must be a positive whole number")
		}
		return t.Root(args[0], k.Num(), signed)
	}
}

// logarithm takes that to a base, or for 0 the natural one.
func logarithm(base int) func(*syntax.Tree, []syntax.Term) syntax.Term {
	return func(t *syntax.Tree, args []syntax.Term) syntax.Term {
		if base == 0 {
			return t.Log(args[0])
		}
		if f := args[0]; f.Degree() == 0 && f.Rat().Sign() > 0 {
			k := float64(f.Rat().Num().BitLen()-f.Rat().Denom().BitLen()) / math.Log2(float64(base))
			for _, k := range []int{int(math.Floor(k)), int(math.Ceil(k))} {
				if k*k < source.MaxDegree && t.Raise(expand.Int(base), expand.Int(k)).Rat().Cmp(f.Rat()) == 0 {
					return expand.Int(k)
				}
			}
		}
		return t.Product(t.Log(args[0]), t.Reciprocal(t.Log(expand.Int(base))))
	}
}

const none = syntax.Reciprocal

// circular takes a quotient of the sine, the cosine or neither.
func circular(above, below syntax.Function) func(*syntax.Tree, []syntax.Term) syntax.Term {
	return func(t *syntax.Tree, args []syntax.Term) syntax.Term {
		f, angle := expand.Int(1), args[0].Kept()
		t.Drop(args[0])
		if above != none {
			f = t.Circular(above, angle)
		}
		if below != none {
			f = t.Product(f, t.Reciprocal(t.Circular(below, angle)))
		}
		return f
	}
}

// splitIndex splits a name like x[1] or sqrt(2) before its bracket, which it returns too.
func splitIndex(written string) (base string, bracket byte) {
	if i := strings.IndexAny(written, "[("); i > 0 && written[i-1] != '\\' && written[i-1] != '_' {
		return written[:i], written[i]
	}
	return written, 0
}

// atCall reports whether the current token names a known function, and no variable, before a bracket.
func (p *parser) atCall() bool {
	if p.kind != name || p.byName[p.text] != nil && !p.is("Rational") {
		return false
	}
	base, bracket := splitIndex(p.text)
	if _, ok := known[base]; !ok || p.byName[base] != nil && base != "Rational" {
		return false
	}
	if after := p.peek(); bracket == 0 && after.gap != lineBreak && after.kind.opens() {
		return after.kind == openRound || base != "Rational"
	}
	return bracket == '(' || bracket == '[' && unicode.IsUpper(rune(base[0]))
}

// call reads a function with its arguments. Those of max and min may be in a list.
func (p *parser) call() syntax.Term {
	name, bracket := splitIndex(p.text)
	if bracket != 0 { // the lexer took the arguments for an index
		p.at = p.start + strings.IndexAny(p.content[p.start:], "[(")
	}
	f, at := known[name], p.here()
	p.noteFunction(name)
	p.advance()
	args := p.arguments(f.arguments == 0)
	if f.arguments > 0 && len(args) != f.arguments {
		at.Fail("%s takes %s here, not %d", name, [...]string{1: "one argument", 2: "two arguments"}[f.arguments], len(args))
	}
	p.Where = at
	return f.apply(p.Tree, args)
}

// atRaisedCall reports whether the current token starts sin^2(a), sin^{2}(a) or sin²(a), where sin is no variable.
func (p *parser) atRaisedCall() bool {
	if _, function := known[p.text]; !function || !isCircular(p.text) || p.byName[p.text] != nil {
		return false
	}
	l := p.lexer
	if l.next(); l.kind == caret {
		if l.next(); l.kind == openCurly && l.peek().kind == number {
			l.next()
			if exponent := l.text; !isInteger(exponent) || l.peek().kind != closeCurly {
				return false
			}
			l.next()
			return l.peek().kind == openRound
		}
	} else if l.kind != superscript {
		return false
	}
	return isInteger(l.text) && l.peek().kind == openRound && l.peek().gap != lineBreak
}

func (p *parser) raisedCall() syntax.Term {
	name, at := p.text, p.here()
	p.noteFunction(name)
	p.advance()
	exponent, _ := p.exponent()
	angle := p.group()
	p.Where = at
	return p.Raise(known[name].apply(p.Tree, []syntax.Term{angle}), exponent)
}

// noteFunction keeps a name from being a variable too.
func (p *parser) noteFunction(name string) {
	if name == "Rational" {
		return
	}
	if p.called == nil {
		p.called = map[string]bool{}
	}
	p.called[name], p.singular.operators = true, true
}

func (p *parser) arguments(listed bool) (args []syntax.Term) {
	opener := p.token
	p.enter()
	p.groups++
	p.advance()
	for more := true; more; more = p.accept(comma) {
		if listed && (p.kind == openSquare || p.kind == openCurly) {
			args = append(args, p.arguments(true)...)
		} else {
			args = append(args, p.sum())
		}
	}
	p.close(opener, "an operator")
	p.groups--
	return args
}

// atBar reports whether the current token is a bar. It splits two that stand together.
func (p *parser) atBar() bool {
	if p.kind == or && p.text == "||" {
		p.kind, p.text, p.at, p.end = bar, "|", p.start+1, p.start+1
	}
	return p.kind == bar
}

// bars reads |f|. Macaulay2 has spaces inside the bars of a matrix.
func (p *parser) bars() syntax.Term {
	at := p.here()
	p.enter()
	p.groups++
	if p.advance(); p.gap != noGap {
		at.Fail("write an absolute value as |x| or abs(x); for a Macaulay2 matrix, paste its toString")
	}
	f := p.sum()
	if !p.atBar() {
		p.unexpected(`an operator or the "|" that ends an absolute value`)
	}
	p.advance()
	p.groups--
	p.depth--
	p.singular.operators = true
	return p.Abs(f)
}

// radical reads √x or √(x + 1).
func (p *parser) radical() syntax.Term {
	at, index := p.here(), map[string]int64{"√": 2, "∛": 3, "∜": 4}[p.text]
	p.enter()
	p.advance()
	f, s := p.atom()
	p.depth--
	if s.first.kind != openRound && p.gap == noGap && (p.kind == name || p.kind == openRound || p.kind == caret || p.kind == superscript) {
		at.Fail("the root could end before or after %s: write sqrt(…)", source.Quote(p.text))
	}
	p.Where, p.singular.operators = at, true
	return p.Root(f, big.NewInt(index), true)
}
