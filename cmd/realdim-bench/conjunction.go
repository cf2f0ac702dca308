package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"realdim/flint"
)

// A conjunction is a system as the peers get it, in the variables x1, x2, …. It is read without realdim's parser.
type conjunction struct {
	variables  []string
	conditions []condition
}

// A condition compares a polynomial with zero.
type condition struct {
	g        *flint.Poly
	relation string
}

var (
	identifier = regexp.MustCompile(`\b[A-Za-z_]\w*`)
	exponent   = regexp.MustCompile(`\^\s*(\d+)`)
	relation   = regexp.MustCompile(`[<>!=]=|[<>=]`)

	errUnread = errors.New("the peers get only polynomial conditions in msolve's format, with no args")
)

func readConjunction(in instance) (C conjunction, _ error) {
	lines := strings.SplitN(in.text, "\n", 3)
	if len(lines) < 3 || strings.TrimSpace(lines[1]) != "0" || in.args != nil {
		return C, errUnread
	}
	declared := strings.Split(lines[0], ",")
	C.variables = flint.Names("x", len(declared))
	values := map[string]*flint.Poly{}
	for i, name := range declared {
		values[strings.TrimSpace(name)] = flint.Var(len(declared), i)
	}
	for text := range strings.SplitSeq(strings.TrimRight(lines[2], ", \r\n"), ",") {
		c := condition{relation: "="}
		if sides := relation.Split(text, -1); len(sides) == 2 {
			text, c.relation = "("+sides[0]+")-("+sides[1]+")", strings.Replace(relation.FindString(text), "==", "=", 1)
		}
		// In Go's syntax, an index binds as a power should.
		tree, err := parser.ParseExpr(exponent.ReplaceAllString(strings.Join(strings.Fields(text), " "), "[$1]"))
		if err != nil {
			return C, errUnread
		}
		if c.g, _ = evaluate(tree, len(declared), values); c.g == nil {
			return C, errUnread
		}
		C.conditions = append(C.conditions, c)
	}
	return C, nil
}

// evaluate returns a polynomial f/d with d > 0, or nil if the tree is none.
func evaluate(tree ast.Expr, n int, values map[string]*flint.Poly) (f *flint.Poly, d *big.Int) {
	switch e := tree.(type) {
	case *ast.Ident:
		return values[e.Name], big.NewInt(1)
	case *ast.BasicLit:
		if c, ok := new(big.Rat).SetString(e.Value); ok {
			return flint.Constant(n, c.Num()), c.Denom()
		}
	case *ast.ParenExpr:
		return evaluate(e.X, n, values)
	case *ast.UnaryExpr:
		return evaluate(&ast.BinaryExpr{X: &ast.BasicLit{Value: "0"}, Op: e.Op, Y: e.X}, n, values)
	case *ast.IndexExpr:
		if literal, ok := e.Index.(*ast.BasicLit); ok {
			k, err := strconv.ParseUint(literal.Value, 10, 16)
			if f, d = evaluate(e.X, n, values); f != nil && err == nil {
				return f.ToThe(int(k)), new(big.Int).Exp(d, big.NewInt(int64(k)), nil)
			}
		}
	case *ast.BinaryExpr:
		f, d = evaluate(e.X, n, values)
		if g, c := evaluate(e.Y, n, values); f != nil && g != nil {
			return operate(f, d, e.Op, g, c)
		}
	}
	return nil, nil
}

// operate combines f/d with g/c.
func operate(f *flint.Poly, d *big.Int, operator token.Token, g *flint.Poly, c *big.Int) (*flint.Poly, *big.Int) {
	switch {
	case operator == token.SUB:
		return operate(f, d, token.ADD, g.Neg(), c)
	case operator == token.ADD:
		common := new(big.Int).GCD(nil, nil, c, d)
		u, v := new(big.Int).Quo(c, common), new(big.Int).Quo(d, common)
		return f.Scale(u).Add(g.Scale(v)), u.Mul(u, d)
	case operator == token.MUL:
		return f.Mul(g), new(big.Int).Mul(d, c)
	case operator == token.QUO && g.Degree() == 0:
		inverse := new(big.Rat).SetFrac(c, g.ConstantTerm())
		return f.Scale(inverse.Num()), new(big.Int).Mul(d, inverse.Denom())
	}
	return nil, nil
}

// smt asks in SMT-LIB whether there is a solution.
func (C conjunction) smt() string {
	var b strings.Builder
	b.WriteString("(set-logic QF_NRA)\n")
	for _, x := range C.variables {
		fmt.Fprintf(&b, "(declare-const %s Real)\n", x)
	}
	for _, c := range C.conditions {
		fmt.Fprintf(&b, "(assert (%s (+ 0 0", strings.Replace(c.relation, "!=", "distinct", 1))
		for _, term := range c.g.Terms() {
			if term.Coefficient.Sign() < 0 {
				fmt.Fprintf(&b, " (* 1 (- %v)", new(big.Int).Neg(term.Coefficient))
			} else {
				fmt.Fprintf(&b, " (* 1 %v", term.Coefficient)
			}
			for i, e := range term.Exponents {
				b.WriteString(strings.Repeat(" "+C.variables[i], int(e)))
			}
			b.WriteString(")")
		}
		b.WriteString(") 0))\n")
	}
	return b.String() + "(check-sat)\n"
}
