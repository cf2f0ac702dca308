package syntax

import (
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
)

// A Binder is a quantifier's list of variables. Binders count from 1, and an inner one comes after those around it.
type Binder struct {
	Variables []int // their symbols, which count down from Pi
	Body      *Formula
}

// Scopes lists, in increasing order, the binders whose variables occur free in something.
type Scopes []int

// Innermost returns the last of them, or 0 if there is none.
func (s Scopes) Innermost() int {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1]
}

func (s Scopes) union(other Scopes) Scopes {
	if len(s) == 0 {
		return other
	} else if len(other) == 0 || slices.Equal(s, other) {
		return s
	}
	all := slices.Concat(s, other)
	slices.Sort(all)
	return slices.Compact(all)
}

type boundVariable struct {
	name   string
	binder int
}

// NewBinder opens a quantifier, and returns its number.
func (t *Tree) NewBinder() int {
	t.Binders = append(t.Binders, Binder{})
	return len(t.Binders)
}

// Bind gives a binder one more variable, and returns its symbol.
func (t *Tree) Bind(binder int, name string) int {
	t.Room()
	t.bound = append(t.bound, boundVariable{name, binder})
	b, symbol := &t.Binders[binder-1], Pi-len(t.bound)
	b.Variables = append(b.Variables, symbol)
	return symbol
}

// Room refuses one more variable, free or bound, if that is past the limit.
func (t *Tree) Room() {
	if len(t.Variables)+len(t.bound) >= source.MaxVariables {
		panic(source.TooManyNames)
	}
}

// Binder returns the number of the one that binds a variable, or 0 if it is free.
func (t *Tree) Binder(variable int) int {
	if variable < Pi-len(t.bound) {
		return 0
	}
	return t.bound[Pi-1-variable].binder
}

// Scopes returns those of a term.
func (t *Tree) Scopes(f Term) (s Scopes) {
	if len(t.bound) == 0 {
		return nil
	}
	for _, symbol := range f.Symbols(Pi - len(t.bound)) {
		if symbol < Pi {
			s = s.union(Scopes{t.Binder(symbol)})
		} else if symbol > Pi {
			s = s.union(t.Part(symbol).Scopes)
		}
		t.Spend(len(s) / 16)
	}
	return s
}

// Exists closes a binder. The formula is true where the body is true for some values of the binder's variables, and
// false where it is false for all.
func (t *Tree) Exists(binder int, body *Formula) *Formula {
	if t.Binders[binder-1].Body = body; body.Scopes.Innermost() != binder {
		return body
	}
	f := connect(Existence, []*Formula{body}, nil, nil)
	f.Binder, f.Scopes, f.Quantified = binder, body.Scopes[:len(body.Scopes)-1], true
	return f
}

// ForAll closes a binder. The formula is true where the body is true for all values, and false where it is false for some.
func (t *Tree) ForAll(binder int, body *Formula) *Formula { return Not(t.Exists(binder, Not(body))) }

// BindTruth gives a binder a truth value: the sign of one more variable.
func (t *Tree) BindTruth(binder int, name string) *Formula {
	return t.Compare(Atom{Term: expand.Symbol(t.Bind(binder, name)), At: t.Where, Number: len(t.Atoms) + 1}, Greater)
}
