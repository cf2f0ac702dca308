package sat

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func withVariables(n int) (s *Solver, x []Literal) {
	s = new(Solver)
	for range n {
		x = append(x, s.Variable())
	}
	return s, x
}

func draw(source *rand.Rand, n, length int) (literals []Literal) {
	for range length {
		literals = append(literals, Literal(source.IntN(2*n)))
	}
	return literals
}

// fewest is the least number of true variables in a model, or n + 1, by trying them all.
func fewest(n int, clauses [][]Literal) int {
	best := n + 1
	for model := range uint(1) << n {
		holds := func(l Literal) bool { return model>>(l/2)&1 != uint(l&1) }
		if !slices.ContainsFunc(clauses, func(c []Literal) bool { return !slices.ContainsFunc(c, holds) }) {
			best = min(best, bits.OnesCount(model))
		}
	}
	return best
}

func units(literals []Literal) [][]Literal { return slices.Collect(slices.Chunk(literals, 1)) }

func TestModelsCoresAndMinimaAgreeWithEnumeration(t *testing.T) {
	const n = 9
	source := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		s, x := withVariables(n)
		minimum := s.Minimize(x)
		var clauses [][]Literal
		for range 8 {
			for range 4 {
				clauses = append(clauses, draw(source, n, 2+source.IntN(3)))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumptions := draw(source, n, 3)
			found, core, err := s.Solve(t.Context(), assumptions...)
			require.NoError(t, err)
			all := slices.Concat(clauses, units(assumptions))
			require.Equal(t, fewest(n, all) <= n, found)
			if found {
				require.False(t, slices.ContainsFunc(all, func(c []Literal) bool { return !slices.ContainsFunc(c, s.Holds) }))
			} else {
				require.Subset(t, assumptions, core)
				require.Greater(t, fewest(n, slices.Concat(clauses, units(core))), n)
			}
			found, err = minimum.Solve(t.Context(), n+1)
			require.NoError(t, err)
			require.Equal(t, fewest(n, clauses), minimum.Least)
			if found {
				require.Len(t, slices.DeleteFunc(slices.Clone(x), func(l Literal) bool { return !s.Holds(l) }), minimum.Least)
			}
		}
	}
}

// This takes thousands of conflicts, so clauses are forgotten on the way.
func TestNinePigeonsDoNotFitEightHoles(t *testing.T) {
	const holes = 8
	s, x := withVariables(holes * (holes + 1))
	for i, l := range x {
		if i%holes == 0 {
			s.Add(x[i : i+holes]...)
		}
		for j := i + holes; j < len(x); j += holes {
			s.Add(l.Not(), x[j].Not())
		}
	}
	found, _, err := s.Solve(t.Context())
	require.NoError(t, err)
	require.False(t, found)
}
