package cases

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/sat"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// An atom is a condition of the formula, with the literal that stands for it.
type atom struct {
	g        *flint.Poly
	relation system.Relation
	literal  sat.Literal
	form     *form
	// own is g in the variables that are not truth values, or nil if it is about one.
	own *flint.Poly
}

// A form is a polynomial h with no constant term, and the values c with which atoms compare it.
type form struct {
	h       *flint.Poly
	values  map[string]*value
	ordered bool // some atom is an inequality
	pinned  bool // some choice gives it a value in each alternative
}

// A value has the literals h = c and, in an ordered form, h ≤ c and h ≥ c.
type value struct {
	c                      *big.Rat
	equal, atMost, atLeast sat.Literal
}

// A term is a clause of the formula. It holds if its literal does.
type term struct {
	literal sat.Literal
	atoms   []*atom
	choices [][]*term
}

// A formula is a set's clause as a propositional one, which knows how the values of each form are ordered.
type formula struct {
	sat.Solver
	root  *term
	atoms []*atom
	forms []*form
	// real lists the variables that are not truth values. Those occur only in equations with a constant, and are pinned.
	real []int
}

func newFormula(S semialgebraic.Set) *formula {
	F, forms, places := new(formula), map[string]*form{}, map[*atom]func() sat.Literal{}
	var read func(C semialgebraic.Clause) *term
	read = func(C semialgebraic.Clause) *term {
		t := new(term)
		for g, relation := range (semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}).Atoms() {
			a := &atom{g: g, relation: relation}
			t.atoms, F.atoms, places[a] = append(t.atoms, a), append(F.atoms, a), F.place(a, forms)
		}
		for _, choice := range C.Choices {
			var alternatives []*term
			for _, D := range choice {
				alternatives = append(alternatives, read(D))
			}
			t.choices = append(t.choices, alternatives)
		}
		return t
	}
	F.root = read(S.Clause)
	for _, f := range F.forms {
		F.order(f)
	}
	for _, a := range F.atoms {
		a.literal = places[a]()
	}
	F.Add(F.encode(F.root))
	F.separate(S.N())
	return F
}

// place files an atom under its form and value. The result gives its literal, once the form is ordered.
func (F *formula) place(a *atom, forms map[string]*form) func() sat.Literal {
	constant := a.g.ConstantTerm()
	if a.g.Degree() < 1 {
		l := F.Variable()
		if a.form = new(form); a.relation.Holds(constant.Sign()) {
			F.Add(l)
		} else {
			F.Add(l.Not())
		}
		return func() sat.Literal { return l }
	}
	// g is k·(h − c).
	rest := a.g.Sub(a.g.Part(0))
	h := rest.Normal()
	k := new(big.Int).Quo(rest.LeadingCoefficient(), h.LeadingCoefficient())
	c := new(big.Rat).SetFrac(constant.Neg(constant), k)
	key := h.Key()
	if forms[key] == nil {
		forms[key] = &form{h: h, values: map[string]*value{}}
		F.forms = append(F.forms, forms[key])
	}
	f := forms[key]
	if f.values[c.String()] == nil {
		f.values[c.String()] = &value{c: c}
	}
	v := f.values[c.String()]
	a.form, f.ordered = f, f.ordered || a.relation == system.Positive || a.relation == system.NonNegative
	return func() sat.Literal {
		above, below := v.atLeast, v.atMost
		if k.Sign() < 0 {
			above, below = below, above
		}
		return [...]sat.Literal{system.Zero: v.equal, system.NonZero: v.equal.Not(), system.NonNegative: above, system.Positive: below.Not()}[a.relation]
	}
}

// order gives the values of a form their literals, and the clauses of the order on the line.
func (F *formula) order(f *form) {
	var values []*value
	for _, v := range f.values {
		values = append(values, v)
	}
	slices.SortFunc(values, func(u, v *value) int { return u.c.Cmp(v.c) })
	f.ordered = f.ordered || len(values) > 2
	for i, v := range values {
		if v.equal = F.Variable(); f.ordered {
			v.atMost, v.atLeast = F.Variable(), F.Variable()
			F.Add(v.atMost, v.atLeast)
			F.Add(v.equal, v.atMost.Not(), v.atLeast.Not())
			F.Add(v.equal.Not(), v.atMost)
			F.Add(v.equal.Not(), v.atLeast)
		}
		if i > 0 && f.ordered {
			F.Add(values[i-1].atMost.Not(), v.atLeast.Not())
		} else if i > 0 {
			F.Add(values[i-1].equal.Not(), v.equal.Not())
		}
	}
}

// encode sets the literal of a term, and returns it.
func (F *formula) encode(t *term) sat.Literal {
	if len(t.atoms) == 1 && len(t.choices) == 0 {
		t.literal = t.atoms[0].literal
		return t.literal
	}
	t.literal = F.Variable()
	for _, a := range t.atoms {
		F.Add(t.literal.Not(), a.literal)
	}
	for _, choice := range t.choices {
		clause := []sat.Literal{t.literal.Not()}
		for _, alternative := range choice {
			clause = append(clause, F.encode(alternative))
		}
		F.Add(clause...)
	}
	return t.literal
}

// separate finds the truth values. The clauses decide all there is to know of them, and they add no dimension.
func (F *formula) separate(n int) {
	for _, choice := range F.root.choices {
		if len(choice) == 0 {
			continue
		}
		for _, a := range choice[0].atoms {
			a.form.pinned = a.form.pinned || !slices.ContainsFunc(choice, func(t *term) bool {
				return !slices.ContainsFunc(t.atoms, func(b *atom) bool { return b.form == a.form && b.relation == system.Zero })
			})
		}
	}
	uses, boolean := make([]int, n), make([]bool, n)
	for _, f := range F.forms {
		for _, v := range f.h.Support() {
			uses[v]++
			boolean[v] = uses[v] == 1 && f.pinned && f.h.Len() == 1 && f.h.Degree() == 1
		}
	}
	for v := range n {
		if !boolean[v] {
			F.real = append(F.real, v)
		}
	}
	own := map[sat.Literal]*flint.Poly{}
	for _, a := range F.atoms {
		if h := a.form.h; h != nil && own[a.literal] == nil && !boolean[h.Support()[0]] {
			own[a.literal] = a.g.Select(F.real)
		}
		a.own = own[a.literal]
	}
}

// cube returns atoms that hold in the model, and that imply the formula. Of the alternatives that hold, it takes one that
// adds the fewest equations, and then the fewest other atoms.
func (F *formula) cube() (cube []*atom) {
	taken := map[sat.Literal]bool{}
	var price func(t *term) int
	cheapest := func(choice []*term) (best *term, least int) {
		for _, t := range choice {
			if F.Holds(t.literal) {
				if p := price(t); best == nil || p < least {
					best, least = t, p
				}
			}
		}
		return best, least
	}
	price = func(t *term) (sum int) {
		const equation = 1000
		for _, a := range t.atoms {
			if a.own != nil && !taken[a.literal] {
				if sum++; a.relation == system.Zero {
					sum += equation
				}
			}
		}
		for _, choice := range t.choices {
			_, least := cheapest(choice)
			sum += least
		}
		return sum
	}
	for todo := []*term{F.root}; len(todo) > 0; todo = todo[1:] {
		for _, a := range todo[0].atoms {
			if !taken[a.literal] {
				taken[a.literal], cube = true, append(cube, a)
			}
		}
		for _, choice := range todo[0].choices {
			best, _ := cheapest(choice)
			todo = append(todo, best)
		}
	}
	return cube
}

// exclude learns that the atoms do not all hold, unless one of some literals does.
func (F *formula) exclude(atoms []*atom, unless ...sat.Literal) {
	clause := slices.Clone(unless)
	for _, a := range atoms {
		clause = append(clause, a.literal.Not())
	}
	F.Add(clause...)
}
