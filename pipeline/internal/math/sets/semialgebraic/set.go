// Package semialgebraic holds the one kind of set that all methods work on.
package semialgebraic

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// A Set is the set of real points, in the named variables, where a clause holds.
// It is immutable: nobody writes to its slices, and every method returns a new set.
type Set struct {
	Names []string
	Clause
	// Germ means that only the part in an arbitrarily small ball around the origin counts, with or without the origin.
	Germ bool
}

// Slack is the name of a variable that no output shows. No input can use it.
const Slack = ""

// Polynomial converts plain data in n variables.
func Polynomial(n int, f system.Polynomial) *flint.Poly {
	terms := make([]flint.SparseTerm, len(f))
	for t, term := range f {
		terms[t].Coefficient = term.Coefficient
		for _, p := range term.Powers {
			terms[t].Monomial = append(terms[t].Monomial, flint.VarPower{Variable: int(p.Variable), Exponent: int(p.Exponent)})
		}
	}
	return flint.NewSparse(n, terms).Primitive()
}

// Of converts a system.
func Of(sys system.System) Set {
	return Set{Names: sys.Variables, Clause: ClauseOf(len(sys.Variables), sys.Clause())}
}

// ClauseOf converts a clause in n variables, which has no quantifier. Package logic reads those that have.
func ClauseOf(n int, plain system.Clause) (C Clause) {
	if len(plain.Quantifiers) > 0 {
		panic("semialgebraic: a clause has a quantifier")
	}
	for _, c := range plain.Constraints {
		if f := Polynomial(n, c.Polynomial); c.Relation == system.Zero {
			C.Equations = append(C.Equations, f)
		} else {
			C.Inequalities = append(C.Inequalities, Inequality{f, c.Relation})
		}
	}
	for _, alternatives := range plain.Choices {
		choice := make(Choice, len(alternatives))
		for k, alternative := range alternatives {
			choice[k] = ClauseOf(n, alternative)
		}
		C.Choices = append(C.Choices, choice)
	}
	return C
}

// N is the dimension of the ambient space.
func (S Set) N() int { return len(S.Names) }

// Where returns the set of another clause in the same space.
func (S Set) Where(C Clause) Set { return Set{S.Names, C, S.Germ} }

// Zeros returns the set of the real zeros of F in the same space.
func (S Set) Zeros(F ...*flint.Poly) Set { return S.Where(Clause{Equations: F}) }

// And returns the part of S where C holds.
func (S Set) And(C Clause) Set { return S.Where(S.Clause.And(C)) }

// Adjoin returns the part of S where more polynomials vanish.
func (S Set) Adjoin(F ...*flint.Poly) Set { return S.And(Clause{Equations: F}) }

// WithEquations returns S with F in place of its equations.
func (S Set) WithEquations(F []*flint.Poly) Set { return S.Where(Clause{F, S.Inequalities, S.Choices}) }

// WithInequalities returns S with G in place of its inequalities.
func (S Set) WithInequalities(G []Inequality) Set { return S.Where(Clause{S.Equations, G, S.Choices}) }

// Pull returns the preimage of S, in the named variables. For a germ, φ fixes the origin.
func (S Set) Pull(φ flint.Map, names []string) Set { return Set{names, S.Map(φ.Pull), S.Germ} }

// Select returns S in the listed variables, which include all that occur.
func (S Set) Select(variables []int) Set {
	names := make([]string, len(variables))
	for k, i := range variables {
		names[k] = S.Names[i]
	}
	return Set{names, S.Map(func(f *flint.Poly) *flint.Poly { return f.Select(variables) }), S.Germ}
}

// Extended returns S × R^k, with k slack variables last.
func (S Set) Extended(k int) Set {
	names := slices.Concat(S.Names, slices.Repeat([]string{Slack}, k))
	return Set{names, S.Map(func(f *flint.Poly) *flint.Poly { return f.Embed(0, k) }), S.Germ}
}
