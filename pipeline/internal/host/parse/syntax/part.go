package syntax

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
)

// A Function is what a part does to its arguments.
type Function uint8

// The functions.
const (
	Reciprocal Function = iota // undefined at 0
	RealRoot                   // of an even index, it is not negative, and undefined below 0
	// OddPower is x^(1/k) for an odd k. Programs agree on it only for x ≥ 0.
	OddPower
	Abs // with the arguments x and −x
	Max
	Min
	If // the first argument where Condition holds, and the second elsewhere
	Cos
	Sin
	Quotient  // of the first two arguments, or the third where the second is 0
	Exp       // of a constant
	Log       // of a constant
	Algebraic // the only root between the first two arguments of the polynomial whose coefficients follow, the constant first
)

// A Part is a function of terms.
type Part struct {
	Function  Function
	Args      []Term
	Index     int // of a root
	Condition *Formula
	// Partial, unless nil, has for each argument of an If the parts that must be defined where it is chosen.
	Partial  [][]int
	Name     string
	At       source.Place // of its first use
	Constant bool         // it has no variable
	Scopes   Scopes
	depth    int32
}

// depth is the nesting of parts and their conditions in f.
func (t *Tree) depth(f Term) (depth int32) {
	if len(t.Parts) > 0 {
		for _, symbol := range f.Symbols(FirstPart) {
			depth = max(depth, t.Part(symbol).depth)
		}
	}
	return depth
}

// IsConstant reports whether a term has no variable, in its parts either.
func (t *Tree) IsConstant(f Term) bool {
	return !slices.ContainsFunc(f.Symbols(0), func(symbol int) bool { return symbol < Pi || symbol > Pi && !t.Part(symbol).Constant })
}

// Partial returns the parts, since its last call, that are not defined everywhere.
// They count for an atom even if they cancel in it.
func (t *Tree) Partial() []int {
	partial := t.partial
	t.partial = nil
	slices.Sort(partial)
	return slices.Clip(slices.Compact(partial))
}

// part returns the symbol of p, which is the same for equal parts. Its name has a %s for the arguments.
func (t *Tree) part(p Part) Term {
	key := fmt.Appendf(nil, "%d %d %p %v", p.Function, p.Index, p.Condition, p.Partial)
	for _, f := range p.Args {
		t.Spend(f.Len() / 4)
		key = append(append(key, ' '), f.Key()...)
	}
	symbol, known := t.symbols[string(key)]
	if known {
		for _, f := range p.Args {
			t.Drop(f)
		}
	} else {
		symbol = t.define(p, string(key))
	}
	if p.Function == Reciprocal || p.Function == RealRoot && p.Index%2 == 0 || p.Partial != nil {
		t.partial = append(t.partial, symbol)
	}
	return expand.Symbol(symbol)
}

func (t *Tree) define(p Part, key string) (symbol int) {
	if len(t.Parts) == source.MaxParts {
		panic(source.TooManyParts)
	}
	var shown []string
	p.Constant = p.Condition == nil && !slices.ContainsFunc(p.Args, func(f Term) bool { return !t.IsConstant(f) })
	for i, f := range p.Args {
		p.depth, p.Scopes = max(p.depth, t.depth(f)+1), p.Scopes.union(t.Scopes(f))
		if p.Args[i] = f.Kept(); i == 0 || p.Function != Abs {
			shown = append(shown, f.Format(t.Name))
		}
	}
	p.Name, p.At = fmt.Sprintf(p.Name, source.Shorten(strings.Join(shown, ", "))), t.Where
	if t.symbols == nil {
		t.symbols = map[string]int{}
	}
	symbol = FirstPart + len(t.Parts)
	t.symbols[key], t.Parts = symbol, append(t.Parts, p)
	return symbol
}

// Reciprocal returns 1/f.
func (t *Tree) Reciprocal(f Term) Term {
	switch {
	case f.Len() == 0:
		t.Where.Fail("division by zero")
	case f.Degree() == 0:
		return t.Inverse(f)
	}
	return t.part(Part{Function: Reciprocal, Args: []Term{f}, Name: "1/(%s)"})
}

// Quotient returns f/g, or otherwise where g is 0.
func (t *Tree) Quotient(f, g, otherwise Term) Term {
	return t.part(Part{Function: Quotient, Args: []Term{f, g, otherwise}, Name: "quotient(%s)"})
}

// Needs counts partial parts once more, for a term that is used again.
func (t *Tree) Needs(partial []int) {
	t.Spend(len(partial) / 8)
	t.partial = append(t.partial, partial...)
}

// Raise returns f^exponent.
func (t *Tree) Raise(f, exponent Term) Term {
	if t.IsConstant(exponent) && t.IsConstant(f) {
		fine := exponent.Degree() == 0 && exponent.Rat().Denom().Cmp(big.NewInt(8)) > 0
		if t.FinePowers = t.FinePowers || fine; exponent.Degree() > 0 || fine && t.Exponentials {
			return t.Exp(t.Product(exponent, t.Log(f)))
		}
	} else if exponent.Degree() > 0 {
		t.Where.Fail("an exponent must be a rational number, unless the whole power is a constant: other powers are not semialgebraic")
	}
	t.Drop(exponent)
	e := exponent.Rat()
	if e.Num().CmpAbs(big.NewInt(source.MaxBits)) > 0 {
		if f.Degree() > 0 || !e.IsInt() {
			panic(source.TooHighDegree)
		}
		panic(source.TooManyDigits)
	}
	if f = t.Root(f, e.Denom(), false); e.Sign() < 0 {
		f = t.Reciprocal(f)
	}
	k := int(e.Num().Int64())
	return t.Power(f, max(k, -k))
}

// Root returns the root of f of a positive index. Unless signed, an odd root is one that programs agree on only for f ≥ 0.
func (t *Tree) Root(f Term, index *big.Int, signed bool) Term {
	if index.Cmp(big.NewInt(source.MaxDegree)) > 0 {
		panic(source.TooHighDegree)
	}
	k := int(index.Int64())
	if k == 1 {
		return f
	}
	p := Part{Function: RealRoot, Args: []Term{f}, Index: k, Name: fmt.Sprintf("surd(%%s, %d)", k)}
	if k == 2 {
		p.Name = "sqrt(%s)"
	} else if k%2 == 1 && !signed {
		p.Function = OddPower
	}
	if f.Degree() > 0 {
		return t.part(p)
	}
	switch c := f.Rat(); {
	case c.Sign() >= 0:
		t.Spend((c.Num().BitLen() + c.Denom().BitLen()) / 2)
		root := new(big.Rat).SetFrac(expand.Root(c.Num(), k), expand.Root(c.Denom(), k))
		if t.Power(expand.Rational(root), k).Rat().Cmp(c) == 0 {
			t.Drop(f)
			return expand.Rational(root)
		}
	case k%2 == 0:
		t.Where.Fail("this root of a negative number is not real, and complex coefficients are not supported")
	case signed:
		return t.Root(f.Negated(), index, true).Negated()
	}
	return t.part(p)
}

// Abs returns |f|.
func (t *Tree) Abs(f Term) Term {
	if f.Len() > 0 && f.Lead().Sign() < 0 {
		f = f.Negated()
	}
	if f.Degree() == 0 {
		return f
	}
	return t.part(Part{Function: Abs, Args: []Term{f, t.Copy(f).Negated()}, Name: "abs(%s)"})
}

// Extreme returns the Max or the Min of one term or more.
func (t *Tree) Extreme(function Function, args []Term) Term {
	name, pick := "max(%s)", slices.MaxFunc[[]Term]
	if function == Min {
		name, pick = "min(%s)", slices.MinFunc[[]Term]
	}
	if len(args) == 1 || !slices.ContainsFunc(args, func(f Term) bool { return f.Degree() > 0 }) {
		return pick(args, func(f, g Term) int { return f.Rat().Cmp(g.Rat()) })
	}
	return t.part(Part{Function: function, Args: args, Name: name})
}

// If returns f where the condition is true and g where it is false. It must be one or the other everywhere.
func (t *Tree) If(condition *Formula, f, g Term) Term {
	if condition == True || condition == False {
		return map[*Formula]Term{True: f, False: g}[condition]
	}
	return t.part(t.branching(condition, f, g))
}

func (t *Tree) branching(condition *Formula, f, g Term) Part {
	condition.use()
	condition.use()
	return Part{Function: If, Args: []Term{f, g}, Condition: condition, Scopes: condition.Scopes, depth: condition.depth + 1, Name: "ite(…, %s)"}
}

// A Branch is a term with its partial parts.
type Branch struct {
	Term    Term
	Partial []int
}

// Conditional is If for a condition and terms that may be undefined. Only the branch that is chosen must be defined.
func (t *Tree) Conditional(condition *Formula, b [2]Branch) Term {
	if condition == True || condition == False {
		t.Needs(b[map[*Formula]int{True: 0, False: 1}[condition]].Partial)
	}
	if condition == True || condition == False || condition.Total && len(b[0].Partial)+len(b[1].Partial) == 0 {
		return t.If(condition, b[0].Term, b[1].Term)
	}
	p := t.branching(condition, b[0].Term, b[1].Term)
	p.Partial = [][]int{b[0].Partial, b[1].Partial}
	for _, symbol := range slices.Concat(p.Partial...) {
		p.Scopes, p.depth = p.Scopes.union(t.Part(symbol).Scopes), max(p.depth, t.Part(symbol).depth+1)
	}
	return t.part(p)
}

// Exp returns the exponential of a constant.
func (t *Tree) Exp(f Term) Term {
	if t.needConstant("exp", f); f.Len() == 0 {
		return expand.Int(1)
	} else if f.Lead().Sign() < 0 { // so that exp(2) and exp(−2) are one number
		return t.Reciprocal(t.Exp(f.Negated()))
	}
	return t.part(Part{Function: Exp, Args: []Term{f}, Name: "exp(%s)"})
}

// Log returns the natural logarithm of a constant.
func (t *Tree) Log(f Term) Term {
	switch t.needConstant("log", f); {
	case f.Degree() > 0:
	case f.Rat().Sign() <= 0:
		t.Where.Fail("a logarithm, or a power with this exponent, needs a positive number")
	case f.Rat().Cmp(big.NewRat(1, 1)) == 0:
		return expand.Int(0)
	}
	return t.part(Part{Function: Log, Args: []Term{f}, Name: "log(%s)"})
}

func (t *Tree) needConstant(function string, f Term) {
	if !t.IsConstant(f) {
		t.Where.Fail("%s of a variable is not supported, as it does not give a semialgebraic set: its argument must be a constant", function)
	}
}

// Circular returns the Cos or the Sin of a constant, or of a rational combination of variables, π and 1.
func (t *Tree) Circular(function Function, f Term) Term {
	if (f.Degree() > 1 || len(f.Symbols(FirstPart)) > 0) && !t.IsConstant(f) {
		t.Where.Fail("an angle must be a constant, or a rational combination of variables, pi and 1, such as 2*a - b + pi/3 + 0.3")
	}
	return t.part(Part{Function: function, Args: []Term{f}, Name: map[Function]string{Cos: "cos(%s)", Sin: "sin(%s)"}[function]})
}

// Algebraic returns the only root of a polynomial, whose constant coefficient comes first, between low and high.
func (t *Tree) Algebraic(coefficients []*big.Int, low, high *big.Rat) Term {
	args := []Term{expand.Rational(low), expand.Rational(high)}
	for _, c := range coefficients {
		args = append(args, expand.Rational(new(big.Rat).SetInt(c)))
	}
	return t.part(Part{Function: Algebraic, Args: args, Name: "the root near " + low.FloatString(8) + "%.0s"})
}
