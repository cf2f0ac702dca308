package main

import (
	"fmt"
	"go/token"
	"maps"
	"math/big"
	"regexp"
	"strings"

	"realdim/flint"
)

// A prenex is a question as QEPCAD gets it: a formula in x1, x2, …, of which the first are free.
type prenex struct {
	variables      []string
	free           int
	spare          int // the free variables that the question does not have
	prefix, matrix string
}

// readPrenex reads a conjunction, or a script of SMT-LIB that has only polynomials, connectives and quantifiers.
func readPrenex(in instance) (prenex, error) {
	if in.args == nil && strings.Contains(in.text, "(check-sat") {
		return readScript(in.text)
	}
	C, err := readConjunction(in)
	var conditions []string
	for _, c := range C.conditions {
		conditions = append(conditions, c.g.Format(C.variables)+" "+c.relation+" 0")
	}
	return prenex{C.variables, len(C.variables), 0, "", strings.Join(conditions, ` /\ `)}, err
}

// A form is a word of SMT-LIB, or a list that may begin with one.
type form struct {
	word  string
	parts []form
}

var lexeme = regexp.MustCompile(`;.*|[()]|[^\s();]+`)

// readForms reads up to the end of a list.
func readForms(lexemes []string) (list []form, rest []string) {
	for len(lexemes) > 0 && lexemes[0] != ")" {
		f := form{word: lexemes[0]}
		if lexemes = lexemes[1:]; f.word == "(" {
			f.word = ""
			if f.parts, lexemes = readForms(lexemes); len(f.parts) > 0 && f.parts[0].parts == nil {
				f = form{f.parts[0].word, f.parts[1:]}
			}
		}
		if !strings.HasPrefix(f.word, ";") {
			list = append(list, f)
		}
	}
	return list, lexemes[min(1, len(lexemes)):]
}

// A translation gives each declared or bound name the next variable. It is ok until it meets what it cannot read.
type translation struct {
	prenex
	used int
	ok   bool
}

func readScript(text string) (prenex, error) {
	commands, _ := readForms(lexeme.FindAllString(text, -1))
	// A first variable that does not occur keeps a closed formula from being a case of its own.
	t := translation{prenex{variables: flint.Names("x", 1+strings.Count(text, "Real"))}, 1, true}
	scope, all := map[string]*flint.Poly{}, form{word: "and"}
	for _, c := range commands {
		if strings.HasPrefix(c.word, "declare-") && len(c.parts) > 1 && c.parts[len(c.parts)-1].word == "Real" {
			t.declare(c.parts[0].word, scope)
		} else if c.word == "assert" {
			all.parts = append(all.parts, c.parts...)
		}
	}
	t.free = t.used
	if t.matrix = t.formula(all, scope, false); !t.ok {
		return prenex{}, errUnread
	}
	t.variables, t.spare = t.variables[:t.used], 1
	return t.prenex, nil
}

func (t *translation) declare(name string, scope map[string]*flint.Poly) {
	if t.ok = t.ok && t.used < len(t.variables); t.ok {
		scope[name] = flint.Var(len(t.variables), t.used)
		t.used++
	}
}

// formula writes f without its quantifiers, and adds those to the prefix.
func (t *translation) formula(f form, scope map[string]*flint.Poly, negated bool) string {
	var parts []string
	switch count := len(f.parts); {
	case f.word == "not" && count == 1:
		return "[~" + t.formula(f.parts[0], scope, !negated) + "]"
	case f.word == "=>" && count == 2:
		return t.formula(form{"or", []form{{"not", f.parts[:1]}, f.parts[1]}}, scope, negated)
	case (f.word == "and" || f.word == "or") && count > 0:
		for _, part := range f.parts {
			parts = append(parts, t.formula(part, scope, negated))
		}
		return "[" + strings.Join(parts, map[string]string{"and": ` /\ `, "or": ` \/ `}[f.word]) + "]"
	case (f.word == "exists" || f.word == "forall") && count == 2:
		scope = maps.Clone(scope)
		for _, binding := range f.parts[0].parts {
			t.declare(binding.word, scope)
			t.prefix += fmt.Sprintf("(%s x%d)", map[bool]string{true: "E", false: "A"}[negated != (f.word == "exists")], t.used)
		}
		return t.formula(f.parts[1], scope, negated)
	case count == 2 && (f.word == "distinct" || f.word == relation.FindString(f.word)):
		if g, _ := t.term(form{"-", f.parts}, scope); g != nil {
			return "[" + g.Format(t.variables) + " " + strings.Replace(f.word, "distinct", "!=", 1) + " 0]"
		}
	}
	t.ok = false
	return ""
}

// term returns a polynomial g/d with d > 0, or nil if f is none.
func (t *translation) term(f form, scope map[string]*flint.Poly) (g *flint.Poly, d *big.Int) {
	operator, known := map[string]token.Token{"+": token.ADD, "-": token.SUB, "*": token.MUL, "/": token.QUO}[f.word]
	if c, isNumber := new(big.Rat).SetString(f.word); isNumber {
		return flint.Constant(len(t.variables), c.Num()), c.Denom()
	} else if !known || len(f.parts) == 0 {
		return scope[f.word], big.NewInt(1)
	} else if operator == token.SUB && len(f.parts) == 1 {
		f.parts = []form{{word: "0"}, f.parts[0]}
	}
	g, d = t.term(f.parts[0], scope)
	for _, part := range f.parts[1:] {
		h, c := t.term(part, scope)
		if g == nil || h == nil {
			return nil, nil
		}
		g, d = operate(g, d, operator, h, c)
	}
	return g, d
}
