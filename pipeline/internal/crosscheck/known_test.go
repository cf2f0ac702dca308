package crosscheck

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline"
)

// A known is a set whose dimension follows from the way it was built.
type known struct {
	set
	dimension int
}

func atom(dimension, n int, constraints ...string) known {
	return known{setOf(n, constraints...), dimension}
}

// The atoms are mostly singular, empty or non-reduced.
var algebraicAtoms = []known{
	atom(1, 1, "0"),
	atom(0, 1, "x"),
	atom(0, 1, "x^2"),
	atom(0, 1, "x^2-2"),
	atom(0, 1, "x^3-x-1"),
	atom(0, 1, "1000000000000*x^2-2"),
	atom(-1, 1, "x^2+1"),
	atom(-1, 1, "1000000000000*x^2+1"),

	atom(1, 2, "x^2+y^2-3"), // no rational point
	atom(1, 2, "(x^2+y^2-1)^2"),
	atom(1, 2, "1000000000000*((x-1000)^2+y^2)-1"),
	atom(1, 2, "x*y"),
	atom(1, 2, "x*y-1"),
	atom(1, 2, "x^2-2*y^2"),
	atom(1, 2, "y^2-x^3"),
	atom(1, 2, "y^2-x^2*(x-1)"), // with an isolated point
	atom(1, 2, "(x^2+y^2)^2-x^2+y^2"),
	atom(1, 2, "x^2", "x*y"), // with an embedded point
	atom(0, 2, "x^2+y^2"),
	atom(0, 2, "x^4+y^2"),
	atom(0, 2, "(x^2-2)^2+y^2"),
	atom(0, 2, "(y-x^2)^2+x^4"),
	atom(0, 2, "y^2+x^2*(x^2+1)"),
	atom(0, 2, "x^4+y^4-4*x*y+2"),             // ±(1, 1), by AM–GM
	atom(0, 2, "x^4*y^2+x^2*y^4-3*x^2*y^2+1"), // Motzkin's, which is no sum of squares
	atom(0, 2, "x^2+y^2-1", "(x-2)^2+y^2-1"),
	atom(0, 2, "y-x^2", "y"),
	atom(0, 2, "x^2-2", "y^2-2"),
	atom(-1, 2, "1000000000000*(x^2+y^2)+1"),
	atom(-1, 2, "(x*y-1)^2+x^2"), // with infimum 0
	atom(-1, 2, "x^2+y^2-1", "(x-3)^2+y^2-1"),

	atom(2, 3, "x^2+y^2+z^2-7"),
	atom(2, 3, "x^2+y^2-3*z^2"),
	atom(2, 3, "x^2-y^2*z"),       // Whitney's umbrella
	atom(2, 3, "z*(x^2+y^2)-x^3"), // Cartan's
	atom(2, 3, "x*z", "y*z"),
	atom(1, 3, "x^2+y^2*z^2"),
	atom(1, 3, "x^2+y^2*(z^2+1)"),
	atom(1, 3, "x^2*y^2+y^2*z^2+z^2*x^2"),
	atom(1, 3, "x*y", "y*z", "z*x"),
	atom(1, 3, "y-x^2", "z-x*y", "x*z-y^2"),
	atom(1, 3, "x^2+y^2+z^2-3", "x^2+y^2-3"),
	atom(1, 3, "z-x*y", "z"),
	atom(0, 3, "z-x^2-y^2", "z"),
	atom(0, 3, "x^2+y^2+z^2-1", "(x-2)^2+y^2+z^2-1"),
	atom(0, 3, "x^2+y^2-z^2", "x^2+y^2+(z-1)^2-1", "x-2*z"),
	atom(0, 3, "x^4+y^4+z^4-4*x*y*z+1"), // four points, by AM–GM
	atom(-1, 3, "x^2+y^2+z^2-1", "x*y-1"),
}

var semialgebraicAtoms = []known{
	atom(1, 1, "x > 0"),
	atom(1, 1, "x != 0"),
	atom(1, 1, "1 >= 1000000000000*x^2"),
	atom(0, 1, "0 >= x^2"),
	atom(0, 1, "x >= 0", "0 >= x"),
	atom(0, 1, "x^2-2", "x > 0"),
	atom(-1, 1, "x^2", "x != 0"),
	atom(2, 2, "1 >= x^2+y^2"),
	atom(2, 2, "y > 0", "x^3 > y"),
	atom(1, 2, "x*y", "x != 0"),
	atom(1, 2, "x^2+y^2-3", "x > y"),
	atom(1, 2, "0 >= (x-y)^2"),
	atom(0, 2, "0 >= x^2+y^2"),
	atom(0, 2, "1 >= x^2+y^2", "x >= 1"),
	atom(0, 2, "y^2-x^3", "0 >= x"),
	atom(0, 2, "y^2-x^2*(x-1)", "1 > x"),
	atom(-1, 2, "0 > x^2+y^2"),
	atom(-1, 2, "x^2+y^2-1", "x > 1"),
	atom(1, 3, "x^2-y^2*z", "0 > z"),
}

// knownSets draws sets of limited weight, which are algebraic unless mixed.
func knownSets(weight int, mixed bool) *rapid.Generator[known] {
	return rapid.Custom(func(t *rapid.T) known {
		K := build(t, between(t, 1, 5), weight, mixed)
		if moved := K.preimage(affine(t, K.n)); moved.weight() <= weight {
			K.set = moved
		}
		return K
	})
}

// build applies constructions to an atom, and passes over those that would make it too heavy.
func build(t *rapid.T, steps, weight int, mixed bool) known {
	atoms := algebraicAtoms
	if mixed && between(t, 0, 3) == 0 {
		atoms = semialgebraicAtoms
	}
	K := oneOf(t, slices.DeleteFunc(slices.Clone(atoms), func(K known) bool { return K.weight() > weight })...)
	for range steps {
		other := func(mixed bool) known { return build(t, between(t, 0, steps/2), weight, mixed) }
		if next := construct(t, K, other, mixed); next.weight() <= weight {
			K = next
		}
	}
	return K
}

// construct returns a set made from K, and perhaps from another.
func construct(t *rapid.T, K known, other func(mixed bool) known, mixed bool) known {
	S, d := K.set, K.dimension
	S.equations = slices.Clone(S.equations)
	switch F, kind := S.equations, between(t, 0, 10); {
	case kind <= 1:
		L := other(mixed)
		return known{product(S, L.set), productDimension(d, L.dimension)}
	case kind <= 4 && len(S.inequalities) == 0:
		L := other(false)
		n := max(S.n, L.n)
		return known{union(raise(t, S, n), raise(t, L.set, n).preimage(affine(t, n))), max(d, L.dimension)}
	case kind == 5:
		S = S.graph(sparse(t, S.n, 0, 2))
	case kind <= 7 && len(F) > 1:
		S = S.squares()
	case kind == 8 && len(F) > 0: // a double component, or a complex one
		i, h := between(t, 0, len(F)-1), sparse(t, S.n, 0, 1)
		F[i] = F[i].Mul(oneOf(t, F[i], h.Mul(h).Add(flint.Int(S.n, 1))))
	case kind == 9 && len(F) > 1: // other generators
		F[0], F[1] = F[1].Add(F[0].Mul(sparse(t, S.n, 0, 1))), F[0]
	default:
		S = S.preimage(affine(t, S.n))
	}
	return known{S, d}
}

// raise embeds S in R^n, by graphs of affine functions.
func raise(t *rapid.T, S set, n int) set {
	for S.n < n {
		S = S.graph(sparse(t, S.n, 0, 1))
	}
	return S
}

func productDimension(a, b int) int {
	if a < 0 || b < 0 {
		return -1
	}
	return a + b
}

func TestKnownDimension(t *testing.T) {
	c := newTally(t, long)
	for seed, K := range firstExamples(knownSets(fibersWeight, true), size(100, 5000)) {
		c.check(t, K.set, K.dimension, pipeline.Auto, seed)
		c.check(t, K.set, K.dimension, pipeline.Fibers, seed)
		if K.weight() <= lasVegasWeight {
			c.check(t, K.set, K.dimension, pipeline.LasVegas, seed)
		}
	}
}

func TestKnownDimensionOfLargerSets(t *testing.T) {
	c := newTally(t, long)

	for seed, K := range firstExamples(knownSets(autoWeight, true), size(40, 1000)) {
		c.check(t, K.set, K.dimension, pipeline.Auto, seed)
	}
}
