package semialgebraic

import (
	"iter"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// An Inequality compares G with zero. Its relation is not system.Zero.
type Inequality struct {
	G        *flint.Poly
	Relation system.Relation
}

// Strict reports whether the inequality fails where G = 0.
func (c Inequality) Strict() bool { return c.Relation != system.NonNegative }

// A Clause holds where all of its equations, inequalities and choices do. The zero clause holds everywhere.
type Clause struct {
	Equations    []*flint.Poly
	Inequalities []Inequality
	Choices      []Choice
}

// A Choice holds where at least one of its clauses does. With none it holds nowhere.
type Choice []Clause

// Condition returns the clause that compares g with zero.
func Condition(g *flint.Poly, relation system.Relation) Clause {
	if relation == system.Zero {
		return Clause{Equations: []*flint.Poly{g}}
	}
	return Clause{Inequalities: []Inequality{{g, relation}}}
}

// And returns the conjunction.
func (C Clause) And(D Clause) Clause {
	return Clause{slices.Concat(C.Equations, D.Equations), slices.Concat(C.Inequalities, D.Inequalities), slices.Concat(C.Choices, D.Choices)}
}

// Conjunction returns the clause that holds where all of the parts do.
func Conjunction(parts []Clause) (C Clause) {
	for _, D := range parts {
		C = Clause{append(C.Equations, D.Equations...), append(C.Inequalities, D.Inequalities...), append(C.Choices, D.Choices...)}
	}
	return C
}

// IsAlgebraic reports whether there are only equations.
func (C Clause) IsAlgebraic() bool { return len(C.Inequalities)+len(C.Choices) == 0 }

// IsEverything reports whether there is no condition at all.
func (C Clause) IsEverything() bool { return C.IsAlgebraic() && len(C.Equations) == 0 }

// Map applies φ to every polynomial.
func (C Clause) Map(φ func(*flint.Poly) *flint.Poly) (D Clause) {
	for _, f := range C.Equations {
		D.Equations = append(D.Equations, φ(f))
	}
	for _, c := range C.Inequalities {
		D.Inequalities = append(D.Inequalities, Inequality{φ(c.G), c.Relation})
	}
	for _, choice := range C.Choices {
		mapped := make(Choice, len(choice))
		for k, alternative := range choice {
			mapped[k] = alternative.Map(φ)
		}
		D.Choices = append(D.Choices, mapped)
	}
	return D
}

// Atoms yields every polynomial with its relation, those inside choices too.
func (C Clause) Atoms() iter.Seq2[*flint.Poly, system.Relation] {
	return func(yield func(*flint.Poly, system.Relation) bool) { C.atoms(yield) }
}

func (C Clause) atoms(yield func(*flint.Poly, system.Relation) bool) bool {
	for _, f := range C.Equations {
		if !yield(f, system.Zero) {
			return false
		}
	}
	for _, c := range C.Inequalities {
		if !yield(c.G, c.Relation) {
			return false
		}
	}
	for _, choice := range C.Choices {
		for _, alternative := range choice {
			if !alternative.atoms(yield) {
				return false
			}
		}
	}
	return true
}

// Polynomials lists the polynomials of the atoms.
func (C Clause) Polynomials() (all []*flint.Poly) {
	for f := range C.Atoms() {
		all = append(all, f)
	}
	return all
}

// Support lists the variables that occur, in increasing order.
func (C Clause) Support() (used []int) {
	for f := range C.Atoms() {
		used = append(used, f.Support()...)
	}
	slices.Sort(used)
	return slices.Compact(used)
}

// Degree is the largest degree of a polynomial, and at least 0.
func (C Clause) Degree() (d int) {
	for f := range C.Atoms() {
		d = max(d, f.Degree())
	}
	return d
}

// Satisfied reports whether the clause follows from the atoms that pass a test. No atom is negated, so a test that
// passes only true atoms gives only true answers, even if it cannot decide them all.
func (C Clause) Satisfied(test func(*flint.Poly, system.Relation) bool) bool {
	return !slices.ContainsFunc(C.Equations, func(f *flint.Poly) bool { return !test(f, system.Zero) }) &&
		!slices.ContainsFunc(C.Inequalities, func(c Inequality) bool { return !test(c.G, c.Relation) }) &&
		!slices.ContainsFunc(C.Choices, func(choice Choice) bool {
			return !slices.ContainsFunc(choice, func(D Clause) bool { return D.Satisfied(test) })
		})
}

// Holds reports whether the clause holds where the polynomials have these exact signs.
func (C Clause) Holds(sign func(*flint.Poly) int) bool {
	return C.Satisfied(func(f *flint.Poly, r system.Relation) bool { return r.Holds(sign(f)) })
}

// Contains reports whether the clause holds at x.
func (C Clause) Contains(x []*big.Rat) bool {
	return C.Holds(func(f *flint.Poly) int { return f.At(x).Sign() })
}

// Conjuncts returns each equation, inequality and choice as a clause of its own.
func (C Clause) Conjuncts() (parts []Clause) {
	for i := range C.Equations {
		parts = append(parts, Clause{Equations: C.Equations[i : i+1 : i+1]})
	}
	for i := range C.Inequalities {
		parts = append(parts, Clause{Inequalities: C.Inequalities[i : i+1 : i+1]})
	}
	for i := range C.Choices {
		parts = append(parts, Clause{Choices: C.Choices[i : i+1 : i+1]})
	}
	return parts
}
