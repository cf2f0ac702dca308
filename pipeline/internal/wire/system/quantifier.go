package system

import "slices"

// A Quantifier holds where its body does for some real values of its variables, or if Universal for all.
//
// The variables are bound ones: System.Bound[i] has the number len(System.Variables) + i. Each is bound once on every
// path from the top of the system, and occurs only inside a quantifier that binds it.
type Quantifier struct {
	Universal bool `cbor:",omitempty"`
	Variables []int
	Body      Clause
}

// Quantified reports whether the system has a quantifier. Whoever cannot read one must refuse such a system.
func (s System) Quantified() bool { return len(s.Bound) > 0 && s.Clause().Quantified() }

// Quantified reports whether the clause has a quantifier, in its choices too.
func (c Clause) Quantified() bool {
	return len(c.Quantifiers) > 0 || slices.ContainsFunc(c.Choices, func(choice Choice) bool { return slices.ContainsFunc(choice, Clause.Quantified) })
}
