package logic

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Set is the set of points of R^N at which a formula holds. Its first N variables are free, and the others are bound.
type Set struct {
	Names []string // of all variables
	N     int
	*Formula
}

// Of converts a set that is no germ.
func Of(S semialgebraic.Set) Set { return Set{S.Names, S.N(), FormulaOf(S.Clause)} }

// FormulaOf converts a clause.
func FormulaOf(C semialgebraic.Clause) *Formula {
	var parts []*Formula
	for _, f := range C.Equations {
		parts = append(parts, Atom(f, Zero))
	}
	for _, c := range C.Inequalities {
		parts = append(parts, Atom(c.G, signsOfRelation[c.Relation]))
	}
	for _, choice := range C.Choices {
		alternatives := make([]*Formula, len(choice))
		for k, alternative := range choice {
			alternatives[k] = FormulaOf(alternative)
		}
		parts = append(parts, Or(alternatives...))
	}
	return And(parts...)
}

// Read converts a system.
func Read(sys system.System) Set {
	names := slices.Concat(sys.Variables, sys.Bound)
	return Set{names, len(sys.Variables), read(len(names), sys.Clause())}
}

func read(width int, C system.Clause) *Formula {
	var parts []*Formula
	for _, c := range C.Constraints {
		parts = append(parts, Atom(semialgebraic.Polynomial(width, c.Polynomial), signsOfRelation[c.Relation]))
	}
	for _, choice := range C.Choices {
		alternatives := make([]*Formula, len(choice))
		for k, alternative := range choice {
			alternatives[k] = read(width, alternative)
		}
		parts = append(parts, Or(alternatives...))
	}
	for _, q := range C.Quantifiers {
		if body := read(width, q.Body); q.Universal {
			parts = append(parts, ForAll(q.Variables, body))
		} else {
			parts = append(parts, Exists(q.Variables, body))
		}
	}
	return And(parts...)
}

// Width is the number of all variables.
func (S Set) Width() int { return len(S.Names) }

// Where returns the set of another formula in the same variables.
func (S Set) Where(φ *Formula) Set { return Set{S.Names, S.N, φ} }

// And returns the part of S where a clause in its free variables holds.
func (S Set) And(C semialgebraic.Clause) Set {
	C = C.Map(func(f *flint.Poly) *flint.Poly { return f.Embed(0, S.Width()-f.N()) })
	return S.Where(And(S.Formula, FormulaOf(C)))
}

// Extended returns S × R, whose last free variable is the new one.
func (S Set) Extended(name string) Set {
	to := make([]int, S.Width())
	for i := range to {
		if to[i] = i; i >= S.N {
			to[i]++
		}
	}
	return Set{slices.Insert(slices.Clone(S.Names), S.N, name), S.N + 1, S.renamed(S.Width()+1, to)}
}

// Onto returns the projection on some of the free variables, in that order. It drops the variables that do not occur.
func (S Set) Onto(kept []int) Set {
	used := make([]bool, S.Width())
	for atom := range S.Atoms {
		for _, x := range atom.Free {
			used[x] = true
		}
	}
	T, to := Set{N: len(kept)}, slices.Repeat([]int{-1}, S.Width())
	for _, x := range kept {
		to[x], T.Names = len(T.Names), append(T.Names, S.Names[x])
	}
	var dropped []int
	for x := range to {
		if to[x] < 0 && used[x] {
			if to[x], T.Names = len(T.Names), append(T.Names, S.Names[x]); x < S.N {
				dropped = append(dropped, to[x])
			}
		}
	}
	return T.Where(Exists(dropped, S.renamed(T.Width(), to)))
}

// Matrix returns a set without quantifiers, whose first variables are the free ones of S, and whose projection on those
// contains S. It is exact, so that the projection is S, unless a condition had to be left out: one that is universal, or
// that shares its bound variables with its neighbour.
func (S Set) Matrix() (M semialgebraic.Set, exact bool) {
	exact = true
	var open func(φ *Formula) *Formula
	open = func(φ *Formula) *Formula {
		switch φ.Kind {
		case IsAtom:
			return φ
		case IsExists:
			return open(φ.Parts[0])
		case IsForAll:
			exact = false
			return True
		case IsOr:
			return φ.rebuilt(IsOr, open)
		}
		taken := map[int]bool{}
		return φ.rebuilt(IsAnd, func(part *Formula) *Formula {
			bound := part.allBound()
			if slices.ContainsFunc(bound, func(x int) bool { return taken[x] }) {
				exact = false
				return True
			}
			for _, x := range bound {
				taken[x] = true
			}
			return open(part)
		})
	}
	φ := open(S.Formula)
	M = semialgebraic.Set{Names: S.Names, Clause: φ.clause()}
	variables := make([]int, S.N)
	for i := range variables {
		variables[i] = i
	}
	first, _ := slices.BinarySearch(φ.Free, S.N)
	if variables = append(variables, φ.Free[first:]...); len(variables) < S.Width() {
		M = M.Select(variables)
	}
	return M, exact
}

// allBound lists the variables of all quantifiers.
func (φ *Formula) allBound() []int {
	bound := slices.Clip(φ.Bound)
	for _, part := range φ.Parts {
		bound = append(bound, part.allBound()...)
	}
	return bound
}

// clause converts a formula without quantifiers.
func (φ *Formula) clause() (C semialgebraic.Clause) {
	for _, part := range φ.Conjuncts() {
		if part.Kind == IsOr {
			choice := make(semialgebraic.Choice, len(part.Parts))
			for k, alternative := range part.Parts {
				choice[k] = alternative.clause()
			}
			C.Choices = append(C.Choices, choice)
		} else if g, relation := part.Condition(); relation == system.Zero {
			C.Equations = append(C.Equations, g)
		} else {
			C.Inequalities = append(C.Inequalities, semialgebraic.Inequality{G: g, Relation: relation})
		}
	}
	return C
}
