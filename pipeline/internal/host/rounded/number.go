package rounded

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/job"
)

// A number is a formula for an exact real number, which may refer to decimals.
type number struct {
	op      operation
	args    []*number
	rat     *big.Rat // the value, the index of a root, or the multiple of π under a cosine
	decimal *decimal
	cut     job.Cut
	x       float64 // about its value, with each decimal as written
}

type operation uint8

// The operations, from the one that binds least.
const (
	opSum operation = iota
	opDifference
	opProduct
	opQuotient
	opRational
	opSquare
	opRoot
	opCosine
	opPi
	opCut
	opDecimal
)

func rational(c *big.Rat) *number {
	x, _ := c.Float64()
	return &number{op: opRational, rat: c, x: x}
}

func fraction(p, q int64) *number { return rational(big.NewRat(p, q)) }
func refer(d *decimal) *number    { return &number{op: opDecimal, decimal: d, x: d.x} }
func pi() *number                 { return &number{op: opPi, x: math.Pi} }
func square(a *number) *number    { return &number{op: opSquare, args: []*number{a}, x: a.x * a.x} }
func plus(a, b *number) *number   { return &number{op: opSum, args: []*number{a, b}, x: a.x + b.x} }
func minus(a, b *number) *number {
	return &number{op: opDifference, args: []*number{a, b}, x: a.x - b.x}
}
func times(a, b *number) *number { return &number{op: opProduct, args: []*number{a, b}, x: a.x * b.x} }
func over(a, b *number) *number  { return &number{op: opQuotient, args: []*number{a, b}, x: a.x / b.x} }

func root(a *number, index int64) *number {
	return &number{op: opRoot, args: []*number{a}, rat: big.NewRat(index, 1), x: math.Pow(a.x, 1/float64(index))}
}

// cosine returns cos(πp/q).
func cosine(p, q int64) *number {
	return &number{op: opCosine, rat: big.NewRat(p, q), x: math.Cos(math.Pi * float64(p) / float64(q))}
}

// scaled returns c·a, written as a person would.
func scaled(c *big.Rat, a *number) *number {
	switch {
	case a.op == opRational:
		return rational(new(big.Rat).Mul(c, a.rat))
	case !c.IsInt():
		return over(scaled(new(big.Rat).SetInt(c.Num()), a), rational(new(big.Rat).SetInt(c.Denom())))
	case c.Cmp(big.NewRat(1, 1)) == 0:
		return a
	}
	return times(rational(c), a)
}

// shifted returns c + sign·a.
func shifted(c *big.Rat, sign int, a *number) *number {
	switch {
	case sign < 0:
		return minus(rational(c), a)
	case c.Sign() < 0:
		return minus(a, rational(new(big.Rat).Neg(c)))
	case c.Sign() == 0:
		return a
	}
	return plus(rational(c), a)
}

// ofCut returns the root that a cut stands for, in radicals if it is quadratic.
func ofCut(cut job.Cut) *number {
	if cut.Low.Cmp(cut.High) == 0 {
		return rational(cut.Low)
	} else if len(cut.Polynomial) != 3 {
		return &number{op: opCut, cut: cut, x: rational(cut.Low).x}
	}
	c := cut.Polynomial
	centre := new(big.Rat).SetFrac(new(big.Int).Neg(c[1]), new(big.Int).Lsh(c[2], 1))
	radicand := new(big.Rat).Mul(centre, centre)
	radicand.Sub(radicand, new(big.Rat).SetFrac(c[0], c[2]))
	// Between its two roots the monic polynomial is negative, so it is positive at High only past the larger one.
	offset := new(big.Rat).Sub(cut.High, centre)
	return shifted(centre, offset.Mul(offset, offset).Cmp(radicand), root(rational(radicand), 2))
}

func (n *number) term(t *syntax.Tree) syntax.Term {
	t.Spend(1)
	var args []syntax.Term
	for _, a := range n.args {
		args = append(args, a.term(t))
	}
	switch n.op {
	case opSum:
		return t.Plus(args[0], args[1])
	case opDifference:
		return t.Difference(args[0], args[1])
	case opProduct:
		return t.Product(args[0], args[1])
	case opQuotient:
		return t.Product(args[0], t.Reciprocal(args[1]))
	case opRational:
		return expand.Rational(n.rat)
	case opSquare:
		return t.Power(args[0], 2)
	case opRoot:
		return t.Root(args[0], n.rat.Num(), true)
	case opCosine:
		return t.Circular(syntax.Cos, t.Product(expand.Rational(n.rat), expand.Symbol(syntax.Pi)))
	case opPi:
		return expand.Symbol(syntax.Pi)
	case opCut:
		return t.Algebraic(n.cut.Polynomial, n.cut.Low, n.cut.High)
	}
	if n.decimal.variable >= 0 {
		return expand.Symbol(n.decimal.variable)
	}
	return n.decimal.number().term(t)
}

// String writes n in the notation of the input, which has none for a cut.
func (n *number) String() string {
	switch n.op {
	case opSum, opDifference:
		return n.args[0].String() + map[operation]string{opSum: " + ", opDifference: " - "}[n.op] + n.args[1].operand(opProduct)
	case opProduct:
		return n.args[0].operand(opProduct) + "*" + n.args[1].operand(opProduct)
	case opQuotient:
		return n.args[0].operand(opProduct) + "/" + n.args[1].operand(opRational)
	case opRational:
		if digits, exact := n.rat.FloatPrec(); exact && n.rat.Denom().BitLen() > 6 {
			return n.rat.FloatString(digits)
		}
		return n.rat.RatString()
	case opSquare:
		return n.args[0].operand(opRoot) + "^2"
	case opRoot:
		if index := n.rat.RatString(); index != "2" {
			return fmt.Sprintf("surd(%s, %s)", n.args[0], index)
		}
		return fmt.Sprintf("sqrt(%s)", n.args[0])
	case opCosine:
		return fmt.Sprintf("cos(%s)", scaled(n.rat, pi()))
	case opPi:
		return "pi"
	case opCut:
		return fmt.Sprintf("the root of %s near %.12g", polynomial(n.cut.Polynomial), n.x)
	}
	if n.decimal.taken == nil {
		return n.decimal.written
	}
	return n.decimal.taken.String()
}

// operand writes n, in parentheses if it binds less than op.
func (n *number) operand(op operation) string {
	for n.op == opDecimal && n.decimal.taken != nil {
		n = n.decimal.taken
	}
	text := n.String()
	if n.op < op && n.op != opRational || n.op == opCut || n.op == opRational && op >= opRational && strings.ContainsAny(text, "/-") {
		return "(" + text + ")"
	}
	return text
}

// polynomial writes one in t, from its coefficients with the constant first.
func polynomial(coefficients []*big.Int) string {
	text := ""
	for k, c := range slices.Backward(coefficients) {
		term := rational(new(big.Rat).SetInt(new(big.Int).Abs(c))).String()
		if k > 0 {
			term = strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%s*t^%d", term, k), "1*"), "^1")
		}
		if c.Sign() != 0 {
			text += map[int]string{-1: " - ", 1: " + "}[c.Sign()] + term
		}
	}
	return strings.TrimSpace(strings.TrimPrefix(text, " + "))
}
