package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
)

// A formula is a Boolean combination of conditions in R^n. Unlike the solver's sets it may hold negations, and the
// peers get it as it stands.
type formula struct {
	n int
	// operator is "and", "or" or "not", applied to the parts, or a relation such as "<=" between g and zero.
	operator string
	parts    []formula
	g        *flint.Poly
}

func condition(g *flint.Poly, relation string) formula { return formula{g.N(), relation, nil, g} }

func join(operator string, parts ...formula) formula {
	return formula{parts[0].n, operator, parts, nil}
}

func (S set) formula() formula {
	var parts []formula
	for _, f := range S.equations {
		parts = append(parts, condition(f, "="))
	}
	for _, c := range S.inequalities {
		parts = append(parts, condition(c.g, strings.TrimSpace(symbols[c.relation])))
	}
	return join("and", parts...)
}

func (F formula) conditions() []formula {
	if F.g != nil {
		return []formula{F}
	}
	var all []formula
	for _, part := range F.parts {
		all = append(all, part.conditions()...)
	}
	return all
}

func (F formula) isConjunction() bool {
	return F.g != nil || F.operator == "and" && !slices.ContainsFunc(F.parts, func(G formula) bool { return !G.isConjunction() })
}

func (F formula) preimage(φ flint.Map) formula {
	if F.g != nil {
		return condition(φ.Pull(F.g), F.operator)
	}
	parts := make([]formula, len(F.parts))
	for k, part := range F.parts {
		parts[k] = part.preimage(φ)
	}
	return join(F.operator, parts...)
}

// generic returns the part of F where no polynomial but zero vanishes. It is open, and dense in the interior of F.
func (F formula) generic() formula {
	parts := []formula{F}
	for _, c := range F.conditions() {
		if !c.g.IsZero() {
			parts = append(parts, condition(c.g, "!="))
		}
	}
	return join("and", parts...)
}

// nearOrigin returns the part of F in a box that is tiny beside the coefficients that the tests draw.
func (F formula) nearOrigin() formula {
	parts, one := []formula{F}, flint.Int(F.n, 1)
	for _, x := range flint.Vars(F.n) {
		x = x.Scale(big.NewInt(1 << 16))
		parts = append(parts, condition(x.Sub(one), "<"), condition(x.Add(one), ">"))
	}
	return join("and", parts...)
}

// weight is that of the conjunction of all conditions.
func (F formula) weight() int {
	S := set{n: F.n}
	for _, c := range F.conditions() {
		if c.operator == "=" {
			S.equations = append(S.equations, c.g)
		} else {
			S.inequalities = append(S.inequalities, inequality{g: c.g})
		}
	}
	return S.weight()
}

// infix writes F with a format for each group.
func (F formula) infix(group string) string {
	if F.g != nil {
		return F.g.Format(namesOf(F.n)) + " " + F.operator + " 0"
	}
	var parts []string
	for _, part := range F.parts {
		text := part.infix(group)
		if part.g == nil || F.operator == "not" {
			text = fmt.Sprintf(group, text)
		}
		parts = append(parts, text)
	}
	if F.operator == "not" {
		return "not " + parts[0]
	}
	return strings.Join(parts, " "+F.operator+" ")
}

// String returns F as an input file.
func (F formula) String() string {
	return strings.Join(namesOf(F.n), ",") + "\n0\n" + F.infix("(%s)") + "\n"
}

// smt writes F in SMT-LIB.
func (F formula) smt() string {
	var parts []string
	if F.g == nil {
		for _, part := range F.parts {
			parts = append(parts, part.smt())
		}
		return fmt.Sprintf("(%s %s)", F.operator, strings.Join(parts, " "))
	}
	for _, term := range F.g.Terms() {
		text := term.Coefficient.String()
		if term.Coefficient.Sign() < 0 {
			text = "(- " + text[1:] + ")"
		}
		for i, e := range term.Exponents {
			text += strings.Repeat(fmt.Sprintf(" x%d", i+1), int(e))
		}
		parts = append(parts, "(* 1 "+text+")")
	}
	return fmt.Sprintf("(%s (+ 0 0 %s) 0)", strings.Replace(F.operator, "!=", "distinct", 1), strings.Join(parts, " "))
}
