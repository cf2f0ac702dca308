package lower

import (
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// What stands for a root, an angle or a shared formula belongs to the innermost binder whose variables it depends on,
// and joins them. Its definition D allows it exactly one value, or for an angle covers the angle's line. So
// ∃x φ becomes ∃x ∃y (D and φ), ∀x φ becomes ∀x ∀y (not D or φ), and no alternation is added.

// A block is what the system has of a binder.
type block struct {
	symbols []int // of the variables that were added to the binder's
	guards  []*condition
}

// within lowers what belongs to a binder, or for 0 to none, until the result is called.
func (l *lowerer) within(binder int) (leave func()) {
	outer := l.binder
	l.binder = binder
	return func() { l.binder = outer }
}

// require adds a condition on the variables of the binder in hand, or else appends it to those on the free variables.
func (l *lowerer) require(free *[]*condition, c *condition) {
	if l.binder > 0 {
		free = &l.blocks[l.binder-1].guards
	}
	*free = append(*free, c)
}

// given returns conjuncts that may be taken for granted of a binder's variables: where one fails, so does the body.
func (l *lowerer) given(binder int) (given []literal) {
	for _, f := range conjuncts([]*syntax.Formula{l.Binders[binder-1].Body}) {
		if f.Scopes.Innermost() == binder {
			given = append(given, f)
		}
	}
	return given
}

func (l *lowerer) quantifier(f literal) *condition {
	return quantify(map[bool]joint{false: forSome, true: forAll}[f.negated], f.Binder, l.formula(literal{f.Args[0], f.negated}))
}

func quantify(j joint, binder int, body *condition) *condition {
	if j == forSome && body == never || j == forAll && body == always {
		return body
	}
	return &condition{joint: j, binder: binder, members: []*condition{body}, size: body.size + 1, depth: body.depth + 2}
}

// negation holds exactly where c does not.
func (l *lowerer) negation(c *condition) *condition {
	if c.opposite != nil {
		return c.opposite
	}
	members := make([]*condition, len(c.members))
	for i, m := range c.members {
		members[i] = l.negation(m)
	}
	var not *condition
	switch c.joint {
	case single:
		f, r := opposite(c.f, c.relation)
		not = &condition{f: f, relation: r, label: c.label}
	case allOf:
		not = or(members...)
	case anyOf:
		not = and(members...)
	default:
		not = quantify(forSome+forAll-c.joint, c.binder, members[0])
	}
	if c != always && c != never {
		c.opposite = not
	}
	return not
}

// quantifier puts one in a clause.
func (w *writer) quantifier(clause *system.Clause, c *condition) {
	if w.nesting++; w.nesting > source.MaxQuantifiers {
		panic(source.TooDeepQuantifiers)
	}
	b, q := w.blocks[c.binder-1], system.Quantifier{Universal: c.joint == forAll}
	for _, symbol := range w.boundSymbols(c.binder) {
		q.Variables = append(q.Variables, w.index[symbol])
	}
	if guard := and(b.guards...); q.Universal {
		q.Body = w.clause(or(w.negation(guard), c.members[0]))
	} else {
		q.Body = w.clause(and(guard, c.members[0]))
	}
	if w.nesting--; len(q.Variables) == 0 { // each was an angle that follows others
		clause.Constraints, clause.Choices = append(clause.Constraints, q.Body.Constraints...), append(clause.Choices, q.Body.Choices...)
		clause.Quantifiers = append(clause.Quantifiers, q.Body.Quantifiers...)
		return
	}
	clause.Quantifiers, w.quantified = append(clause.Quantifiers, q), true
}

// boundSymbols lists the variables of the system that a binder has.
func (l *lowerer) boundSymbols(binder int) (symbols []int) {
	for _, symbol := range l.Binders[binder-1].Variables {
		if l.angles[symbol] == nil {
			symbols = append(symbols, symbol)
		}
	}
	return append(symbols, l.blocks[binder-1].symbols...)
}
