// Package logic holds sets that are given by formulas with quantifiers, and simplifies those.
package logic

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// A Kind is the outermost operation of a formula.
type Kind uint8

// The kinds. Each but the first is next to its dual.
const (
	IsAtom Kind = iota
	IsAnd
	IsOr
	IsExists
	IsForAll
)

func (k Kind) dual() Kind { return [...]Kind{IsAtom, IsOr, IsAnd, IsForAll, IsExists}[k] }

// A Formula is immutable, and has no negation. No variable is bound twice on a path from the top, and one that is bound
// somewhere occurs only inside quantifiers that bind it.
type Formula struct {
	Kind Kind
	// An atom says that G has one of the Signs. G is primitive and not constant, with a positive leading coefficient.
	G     *flint.Poly
	Signs Signs
	// Parts are the operands. A quantifier has one, in which all its Bound variables occur.
	Parts []*Formula
	Bound []int
	// Free lists the variables that occur and are not bound, in increasing order.
	Free []int
}

// The constants are the conjunction and the disjunction of nothing.
var (
	True  = &Formula{Kind: IsAnd}
	False = &Formula{Kind: IsOr}
)

// Atom says that g has one of some signs.
func Atom(g *flint.Poly, signs Signs) *Formula {
	possible := Any
	if g.Degree() <= 0 {
		possible = signOf(g.LeadingSign())
	}
	switch {
	case signs&possible == 0:
		return False
	case signs&possible == possible:
		return True
	case g.LeadingSign() < 0:
		signs = signs.times(Negative)
	}
	return &Formula{G: g.Normal(), Signs: signs, Free: g.Support()}
}

// Condition returns an atom as a comparison with zero.
func (φ *Formula) Condition() (*flint.Poly, system.Relation) {
	if relation := slices.Index(signsOfRelation[:], φ.Signs); relation >= 0 {
		return φ.G, system.Relation(relation)
	}
	return φ.G.Neg(), system.Relation(slices.Index(signsOfRelation[:], φ.Signs.times(Negative)))
}

// And is the conjunction.
func And(parts ...*Formula) *Formula { return join(IsAnd, parts) }

// Or is the disjunction.
func Or(parts ...*Formula) *Formula { return join(IsOr, parts) }

func join(kind Kind, parts []*Formula) *Formula {
	φ := &Formula{Kind: kind}
	for _, part := range parts {
		if part.Kind == kind.dual() && len(part.Parts) == 0 {
			return part
		}
		φ.Parts, φ.Free = append(φ.Parts, part.operands(kind)...), append(φ.Free, part.Free...)
	}
	switch {
	case len(φ.Parts) == 1:
		return φ.Parts[0]
	case len(φ.Parts) > 1:
		slices.Sort(φ.Free)
		φ.Free = slices.Clone(slices.Compact(φ.Free))
		return φ
	case kind == IsAnd:
		return True
	}
	return False
}

func (φ *Formula) operands(kind Kind) []*Formula {
	if φ.Kind == kind {
		return slices.Clip(φ.Parts)
	}
	return []*Formula{φ}
}

// Conjuncts returns the formulas of which φ is the conjunction.
func (φ *Formula) Conjuncts() []*Formula { return φ.operands(IsAnd) }

// Exists says that the body holds for some values of the variables.
func Exists(variables []int, body *Formula) *Formula { return bind(IsExists, variables, body) }

// ForAll says that the body holds for all values of the variables.
func ForAll(variables []int, body *Formula) *Formula { return bind(IsForAll, variables, body) }

func bind(kind Kind, variables []int, body *Formula) *Formula {
	φ, sorted := &Formula{Kind: kind, Parts: []*Formula{body}}, slices.Sorted(slices.Values(variables))
	for _, x := range body.Free {
		if _, bound := slices.BinarySearch(sorted, x); bound {
			φ.Bound = append(φ.Bound, x)
		} else {
			φ.Free = append(φ.Free, x)
		}
	}
	if len(φ.Bound) == 0 {
		return body
	}
	return φ
}

// IsQuantifier reports whether φ begins with one.
func (φ *Formula) IsQuantifier() bool { return φ.Kind >= IsExists }

// IsQuantified reports whether φ has a quantifier anywhere.
func (φ *Formula) IsQuantified() bool {
	return φ.IsQuantifier() || slices.ContainsFunc(φ.Parts, (*Formula).IsQuantified)
}

// Has reports whether x is free in φ.
func (φ *Formula) Has(x int) bool {
	_, found := slices.BinarySearch(φ.Free, x)
	return found
}

// rebuilt returns φ, which is no atom, with another kind and other parts.
func (φ *Formula) rebuilt(kind Kind, change func(*Formula) *Formula) *Formula {
	parts := make([]*Formula, len(φ.Parts))
	for k, part := range φ.Parts {
		parts[k] = change(part)
	}
	if φ.IsQuantifier() {
		return bind(kind, φ.Bound, parts[0])
	}
	return join(kind, parts)
}

// Not is the negation.
func (φ *Formula) Not() *Formula {
	if φ.Kind == IsAtom {
		return &Formula{G: φ.G, Signs: Any &^ φ.Signs, Free: φ.Free}
	}
	return φ.rebuilt(φ.Kind.dual(), (*Formula).Not)
}

// replace changes the atoms that have x.
func (φ *Formula) replace(x int, change func(atom *Formula) *Formula) *Formula {
	switch {
	case !φ.Has(x):
		return φ
	case φ.Kind == IsAtom:
		return change(φ)
	}
	return φ.rebuilt(φ.Kind, func(part *Formula) *Formula { return part.replace(x, change) })
}

// renamed returns φ in a ring of some width, in which x_i is x_to[i].
func (φ *Formula) renamed(width int, to []int) *Formula {
	switch {
	case φ.Kind == IsAtom:
		return Atom(φ.G.Rename(width, to), φ.Signs)
	case φ.IsQuantifier():
		bound := make([]int, len(φ.Bound))
		for k, x := range φ.Bound {
			bound[k] = to[x]
		}
		return bind(φ.Kind, bound, φ.Parts[0].renamed(width, to))
	}
	return φ.rebuilt(φ.Kind, func(part *Formula) *Formula { return part.renamed(width, to) })
}

// Atoms yields them all.
func (φ *Formula) Atoms(yield func(*Formula) bool) { φ.atoms(yield) }

func (φ *Formula) atoms(yield func(*Formula) bool) bool {
	if φ.Kind == IsAtom {
		return yield(φ)
	}
	return !slices.ContainsFunc(φ.Parts, func(part *Formula) bool { return !part.atoms(yield) })
}

// Equal reports whether two formulas are written alike.
func (φ *Formula) Equal(ψ *Formula) bool {
	switch {
	case φ.Kind != ψ.Kind || !slices.Equal(φ.Free, ψ.Free):
		return false
	case φ.Kind == IsAtom:
		return φ.Signs == ψ.Signs && φ.G.Equal(ψ.G)
	}
	return slices.EqualFunc(φ.Parts, ψ.Parts, (*Formula).Equal)
}

// Nested returns φ with one variable to a quantifier, and each quantifier as far inside as it can go. order sorts the
// variables of a quantifier, the outermost first.
func (φ *Formula) Nested(order func(quantifier *Formula) []int) *Formula {
	switch {
	case φ.Kind == IsAtom:
		return φ
	case !φ.IsQuantifier():
		return φ.rebuilt(φ.Kind, func(part *Formula) *Formula { return part.Nested(order) })
	}
	body := φ.Parts[0].Nested(order)
	for _, x := range slices.Backward(order(φ)) {
		body = body.inward(φ.Kind, x)
	}
	return body
}

// inward binds x in the parts that have it.
func (φ *Formula) inward(kind Kind, x int) *Formula {
	switch {
	case φ.Kind == IsAtom || φ.IsQuantifier() || !φ.Has(x):
		return bind(kind, []int{x}, φ)
	case (φ.Kind == IsOr) == (kind == IsExists):
		return φ.rebuilt(φ.Kind, func(part *Formula) *Formula { return part.inward(kind, x) })
	}
	with, without := partition(φ.Parts, func(part *Formula) bool { return part.Has(x) })
	if len(with) == 1 {
		return join(φ.Kind, append(without, with[0].inward(kind, x)))
	}
	return join(φ.Kind, append(without, bind(kind, []int{x}, join(φ.Kind, with))))
}

func partition(parts []*Formula, test func(*Formula) bool) (yes, no []*Formula) {
	for _, part := range parts {
		if test(part) {
			yes = append(yes, part)
		} else {
			no = append(no, part)
		}
	}
	return yes, no
}

// Blocks joins the formulas that are linked by the variables that pass a test.
func Blocks(parts []*Formula, links func(x int) bool) (blocks []*Formula) {
	users := map[int][]int{}
	for k, part := range parts {
		for _, x := range part.Free {
			if links(x) {
				users[x] = append(users[x], k)
			}
		}
	}
	taken := make([]bool, len(parts))
	for first := range parts {
		var block []int
		for todo := []int{first}; len(todo) > 0; todo = todo[1:] {
			if k := todo[0]; !taken[k] {
				taken[k], block = true, append(block, k)
				for _, x := range parts[k].Free {
					todo, users[x] = append(todo, users[x]...), nil
				}
			}
		}
		var members []*Formula
		for _, k := range slices.Sorted(slices.Values(block)) {
			members = append(members, parts[k])
		}
		if members != nil {
			blocks = append(blocks, And(members...))
		}
	}
	return blocks
}
