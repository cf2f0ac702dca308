package sparse

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// An equation is a polynomial in its own variables, which are these of the set.
type equation struct {
	*flint.Poly
	variables []int
}

// compact returns f, whose variables are those listed, without the ones that do not occur.
func compact(f *flint.Poly, variables []int) *equation {
	support := f.Support()
	return &equation{f.Select(support), rule.Pick(variables, support)}
}

// in returns the polynomial in the listed variables, which are sorted and include its own.
func (e *equation) in(variables []int) *flint.Poly {
	to := make([]int, len(e.variables))
	for k, v := range e.variables {
		to[k], _ = slices.BinarySearch(variables, v)
	}
	return e.Rename(len(variables), to)
}

// An incidence is a system from which variables are removed, with the equations that each of those left occurs in.
type incidence struct {
	equations []*equation
	of        [][]*equation
	removed   []bool
}

func newIncidence(S semialgebraic.Set) *incidence {
	g := &incidence{of: make([][]*equation, S.N()), removed: make([]bool, S.N())}
	all := g.variables()
	for _, f := range S.Equations {
		g.add(compact(f, all))
	}
	return g
}

func (g *incidence) add(e *equation) {
	g.equations = append(g.equations, e)
	for _, v := range e.variables {
		g.of[v] = append(g.of[v], e)
	}
}

// variables lists those that are left.
func (g *incidence) variables() (left []int) {
	for v, removed := range g.removed {
		if !removed {
			left = append(left, v)
		}
	}
	return left
}

// A block is the equations of one variable, with all their variables. y indexes those that occur nowhere else.
type block struct {
	equations []*equation
	variables []int
	y         []int
}

func (g *incidence) block(v int) block {
	b := block{equations: slices.Clone(g.of[v]), variables: []int{v}}
	for _, e := range b.equations {
		b.variables = append(b.variables, e.variables...)
	}
	slices.Sort(b.variables)
	b.variables = slices.Compact(b.variables)
	for k, u := range b.variables {
		if !slices.ContainsFunc(g.of[u], func(e *equation) bool { return !b.has(e) }) {
			b.y = append(b.y, k)
		}
	}
	return b
}

func (b block) has(e *equation) bool { return slices.Contains(b.equations, e) }

// remove takes out a block's equations and its own variables. The old list of equations stays as it was.
func (g *incidence) remove(b block) {
	g.equations = slices.DeleteFunc(slices.Clone(g.equations), b.has)
	for _, v := range b.variables {
		g.of[v] = slices.DeleteFunc(g.of[v], b.has)
	}
	for _, k := range b.y {
		g.removed[b.variables[k]] = true
	}
}

// among returns the equations outside a block that have only its variables, as polynomials in those.
func (g *incidence) among(b block) (inside []*flint.Poly) {
	for _, v := range b.variables {
		for _, e := range g.of[v] {
			if e.variables[0] == v && !b.has(e) && isSubset(e.variables, b.variables) {
				inside = append(inside, e.in(b.variables))
			}
		}
	}
	return inside
}

func isSubset(part, sorted []int) bool {
	return !slices.ContainsFunc(part, func(v int) bool {
		_, found := slices.BinarySearch(sorted, v)
		return !found
	})
}

// relaxation returns a set that holds the projection of S to the variables left, where some further equations hold.
func (g *incidence) relaxation(S semialgebraic.Set, further []*equation) semialgebraic.Set {
	left := g.variables()
	T := semialgebraic.Set{Names: S.Names}
	for _, c := range S.Inequalities {
		if isSubset(c.G.Support(), left) {
			T.Inequalities = append(T.Inequalities, c)
		}
	}
	T = T.Select(left)
	for _, e := range slices.Concat(g.equations, further) {
		T.Equations = append(T.Equations, e.in(left))
	}
	return T
}
