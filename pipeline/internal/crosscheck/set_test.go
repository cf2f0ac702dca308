package crosscheck

import (
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// A set is the part of R^n where the equations and the inequalities hold.
type set struct {
	n            int
	equations    []*flint.Poly
	inequalities []inequality
}

type inequality struct {
	g        *flint.Poly
	relation system.Relation
}

var symbols = map[system.Relation]string{system.NonNegative: " >= ", system.Positive: " > ", system.NonZero: " != "}

// setOf reads constraints such as "x^2 - 2" and "x > y", in the first n of x, y, z, w.
func setOf(n int, constraints ...string) set {
	S, variables := set{n: n}, "x,y,z,w"[:2*n-1]
next:
	for _, text := range constraints {
		for relation, symbol := range symbols {
			if sides := strings.Split(text, symbol); len(sides) == 2 {
				p := flint.MustParse(variables, sides...)
				S.inequalities = append(S.inequalities, inequality{p[0].Sub(p[1]), relation})
				continue next
			}
		}
		S.equations = append(S.equations, flint.MustParse(variables, text)...)
	}
	return S
}

func (S set) names() []string { return flint.Names("x", S.n) }

// String returns S as an input file.
func (S set) String() string {
	var lines []string
	for _, f := range S.equations {
		lines = append(lines, f.Format(S.names()))
	}
	for _, c := range S.inequalities {
		lines = append(lines, c.g.Format(S.names())+symbols[c.relation]+"0")
	}
	return strings.Join(S.names(), ",") + "\n0\n" + strings.Join(lines, ",\n") + "\n"
}

// GoString is how rapid prints a counterexample.
func (S set) GoString() string { return "\n" + S.String() }

// rewrite returns the set in R^n with φ applied to each polynomial.
func (S set) rewrite(n int, φ func(*flint.Poly) *flint.Poly) set {
	T := set{n: n}
	for _, f := range S.equations {
		T.equations = append(T.equations, φ(f))
	}
	for _, c := range S.inequalities {
		T.inequalities = append(T.inequalities, inequality{φ(c.g), c.relation})
	}
	return T
}

// cylinder returns R^before × S × R^after.
func (S set) cylinder(before, after int) set {
	return S.rewrite(before+S.n+after, func(f *flint.Poly) *flint.Poly { return f.Embed(before, after) })
}

// preimage returns φ⁻¹(S).
func (S set) preimage(φ flint.Map) set { return S.rewrite(φ.M, φ.Pull) }

// where returns the part of S on which more equations hold.
func (S set) where(equations ...*flint.Poly) set {
	S.equations = slices.Concat(S.equations, equations)
	return S
}

// graph returns the graph of h over S.
func (S set) graph(h *flint.Poly) set {
	return S.cylinder(0, 1).where(flint.Var(S.n+1, S.n).Sub(h.Embed(0, 1)))
}

// squares returns S with the sum of the squares of its equations in their place.
func (S set) squares() set {
	sum := flint.Int(S.n, 0)
	for _, f := range S.equations {
		sum = sum.Add(f.Mul(f))
	}
	S.equations = []*flint.Poly{sum}
	return S
}

func product(S, T set) set {
	S, T = S.cylinder(0, T.n), T.cylinder(S.n, 0)
	return set{S.n, slices.Concat(S.equations, T.equations), slices.Concat(S.inequalities, T.inequalities)}
}

// union takes algebraic sets of one space.
func union(S, T set) set {
	U := set{n: S.n}
	for _, f := range S.equations {
		for _, g := range T.equations {
			U.equations = append(U.equations, f.Mul(g))
		}
	}
	return U
}

// weight guesses the cost of the paper's recursion on S, from a Bézout number, the strata and the height.
// An inequality costs a variable and an equation.
func (S set) weight() int {
	n, strata, degree, bits := S.n, 1<<len(S.equations), 2, 0
	for _, f := range S.equations {
		degree, bits = max(degree, f.Degree()), max(bits, f.Bits())
	}
	for _, c := range S.inequalities {
		n, strata, degree, bits = n+1, 2*strata, max(degree, c.g.Degree()+1), max(bits, c.g.Bits())
	}
	weight := strata * (1 + bits/48)
	for range n {
		weight = min(weight*degree, 1<<40)
	}
	return weight
}

// The greatest weights that the tests give to each method.
const (
	lasVegasWeight = 96
	fibersWeight   = 192
	autoWeight     = 5000
)
