// Package enclose evaluates a syntax tree on a box, in interval arithmetic.
package enclose

import "realdim/pipeline/internal/host/parse/syntax"

// A Box gives each free variable of a tree an interval. A bound one has the whole line.
type Box struct {
	tree     *syntax.Tree
	sides    []Interval
	parts    map[int]Interval
	formulas map[*syntax.Formula]Outcomes
	sharp    bool // roots of high index have all their bits
}

// NewBox returns the box with the given sides.
func NewBox(t *syntax.Tree, sides []Interval) *Box {
	return &Box{t, sides, map[int]Interval{}, map[*syntax.Formula]Outcomes{}, false}
}

// Numbers returns a box for the constant terms of a tree.
func Numbers(t *syntax.Tree) *Box {
	b := NewBox(t, nil)
	b.sharp = true
	return b
}

// Term encloses the values of f. It takes an even root of a negative number for 0.
func (b *Box) Term(f syntax.Term) Interval {
	sum := integer(0)
	for x, c := range f.Terms() {
		product := Number(c)
		for symbol, e := range x.Factors() {
			product = product.Mul(b.symbol(symbol).power(e))
		}
		sum = sum.Add(product)
	}
	return sum
}

func (b *Box) symbol(symbol int) Interval {
	if symbol < len(b.sides) {
		return b.sides[symbol]
	} else if symbol < syntax.Pi {
		return Interval{}
	} else if symbol == syntax.Pi {
		return Pi()
	}
	v, known := b.parts[symbol]
	if !known {
		v = b.Part(b.tree.Part(symbol))
		b.parts[symbol] = v
	}
	return v
}

// Part encloses the values of p.
func (b *Box) Part(p *syntax.Part) Interval {
	v := b.Term(p.Args[0])
	switch p.Function {
	case syntax.Reciprocal:
		return integer(1).Div(v)
	case syntax.RealRoot, syntax.OddPower:
		if b.sharp && !v.Has(0) && !v.Has(-1) {
			return v.Log().Div(integer(p.Index)).Exp()
		}
		return v.root(p.Index)
	case syntax.Exp:
		return v.Exp()
	case syntax.Log:
		return v.Log()
	case syntax.Cos:
		return v.Cos()
	case syntax.Sin:
		return v.Sin()
	case syntax.Quotient:
		return v.Div(b.Term(p.Args[1]))
	case syntax.Algebraic:
		return v.Hull(b.Term(p.Args[1]))
	case syntax.Abs:
		return v.Abs()
	case syntax.If:
		if o := b.Formula(p.Condition); !o.True {
			return b.Term(p.Args[1])
		} else if o.False {
			return v.Hull(b.Term(p.Args[1]))
		}
		return v
	}
	for _, g := range p.Args[1:] {
		if p.Function == syntax.Max {
			v = v.Max(b.Term(g))
		} else {
			v = v.min(b.Term(g))
		}
	}
	return v
}

// Defined reports whether a part is certainly defined on all of the box, if those in its arguments are.
func (b *Box) Defined(p *syntax.Part) bool {
	if p.Partial != nil {
		return false
	} else if p.Function == syntax.Reciprocal {
		return !b.Term(p.Args[0]).Has(0)
	}
	return p.Function != syntax.OddPower && (p.Function != syntax.RealRoot || p.Index%2 == 1) || !b.Term(p.Args[0]).Has(-1)
}

// Outcomes are the truth values that a formula may take somewhere in a box. It certainly takes no other.
type Outcomes struct{ True, False bool }

// Formula returns the outcomes of f.
func (b *Box) Formula(f *syntax.Formula) Outcomes {
	o, known := b.formulas[f]
	if known {
		return o
	}
	switch f.Kind {
	case syntax.Unknown:
		o = Outcomes{true, true}
	case syntax.Comparison:
		o = b.atom(f.Atom)
	case syntax.Existence:
		o = b.Formula(f.Args[0])
	case syntax.Negation:
		arg := b.Formula(f.Args[0])
		o = Outcomes{arg.False, arg.True}
	default:
		all := f.Kind == syntax.Conjunction
		o = Outcomes{all, !all}
		for _, g := range f.Args {
			if arg := b.Formula(g); all {
				o = Outcomes{o.True && arg.True, o.False || arg.False}
			} else {
				o = Outcomes{o.True || arg.True, o.False && arg.False}
			}
		}
	}
	b.formulas[f] = o
	return o
}

func (b *Box) atom(a *syntax.Atom) (o Outcomes) {
	for _, symbol := range a.Partial {
		p := b.tree.Part(symbol)
		if v := b.Term(p.Args[0]); p.Function != syntax.If && !v.Has(1) && !v.Has(map[bool]int{true: -1, false: 0}[p.Function == syntax.Reciprocal]) {
			return o
		}
	}
	v := b.Term(a.Term)
	for sign := -1; sign <= 1; sign++ {
		if v.Has(sign) {
			o = Outcomes{o.True || a.Relation.Holds(sign), o.False || !a.Relation.Holds(sign)}
		}
	}
	return o
}

// Failed returns an assertion of the tree that is true nowhere in the box, or nil if it finds none.
func (b *Box) Failed() *syntax.Formula {
	for _, f := range b.tree.Assertions {
		if !b.Formula(f).True {
			return f
		}
	}
	return nil
}
