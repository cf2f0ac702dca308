package msolveglue

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

// primes returns the first few from a number on.
func primes(from uint32, count int) (list []uint32) {
	for p := from; len(list) < count; p++ {
		if flint.IsPrime(p) {
			list = append(list, p)
		}
	}
	return list
}

// randomSystem draws polynomials with coefficients below 100, which are the same modulo every prime.
func randomSystem(source *rand.Rand, n, count, degree, terms int) (system []Poly) {
	for range count {
		var f Poly
		for range terms {
			m := make([]int32, n+1)
			for range degree {
				m[source.IntN(n+1)]++
			}
			f.Exponents, f.Coefficients = append(f.Exponents, m[:n]...), append(f.Coefficients, 1+source.Uint32N(99))
		}
		system = append(system, f)
	}
	return system
}

// planned returns a tracer that has seen enough primes to make its plan.
func planned(tb testing.TB, n, eliminate int, system func(p uint32) []Poly) *Tracer {
	tracer := new(Tracer)
	tb.Cleanup(tracer.Close)
	for _, p := range primes(1<<30+1<<20, runsBeforeAPlan) {
		_, err := tracer.Groebner(Ring{Prime: p, N: n, Eliminate: eliminate}, system(p))
		require.NoError(tb, err)
	}
	return tracer
}

func TestAPlanGivesTheSameBasesWithEachKernel(t *testing.T) {
	const systems = 300
	source, plans := rand.New(rand.NewPCG(1, 2)), 0
	for range systems {
		n := 2 + source.IntN(3)
		eliminate, system := source.IntN(2), randomSystem(source, n, n-1+source.IntN(3), 2+source.IntN(2), 2+source.IntN(8))
		tracer := planned(t, n, eliminate, func(uint32) []Poly { return system })
		if tracer.plan == nil {
			continue
		}
		plans++
		for _, p := range []uint32{prime, 1<<31 - 1} {
			ring := Ring{Prime: p, N: n, Eliminate: eliminate}
			want, err := ring.Groebner(system)
			require.NoError(t, err)
			in, err := ring.flatten(system)
			require.NoError(t, err)
			for k := range fastestKernel + 1 {
				got, ok := tracer.plan.replay(in.coefficients, p, k)
				require.True(t, ok, system)
				require.Equal(t, want, got, system)
			}
		}
	}
	require.Greater(t, plans, systems*8/10)
}

func TestAPlanFailsAtAPrimeThatDoesNotFollowIt(t *testing.T) {
	const unlucky = 1073741831
	for name, system := range map[string][]string{
		"another leading monomial": {"x^2+y^2+y-1", "x^2+1073741832*y^2+2*y-2"},
		"a reduction to zero":      {"x^2+y^2-1", "x^2+1073741832*y^2-1"},
		"a unit that is not there": {"x*y-1", "x*y-1073741832"},
	} {
		tracer, ring := planned(t, 2, 0, func(p uint32) []Poly { return reduced(p, "x,y", system...) }), Ring{Prime: unlucky, N: 2}
		require.NotNil(t, tracer.plan, name)
		in, err := ring.flatten(reduced(unlucky, "x,y", system...))
		require.NoError(t, err)
		_, ok := tracer.plan.replay(in.coefficients, unlucky, fastestKernel)
		require.False(t, ok, name)

		want, err := ring.Groebner(in.polys(2))
		require.NoError(t, err)
		got, err := tracer.Groebner(ring, in.polys(2))
		require.NoError(t, err)
		require.Equal(t, want, got, name)
	}
}

func TestAPlanFailsIfItLacksATerm(t *testing.T) {
	// The difference has no term in y at the prime where the plan is made.
	last := primes(1<<30+1<<20, runsBeforeAPlan)[runsBeforeAPlan-1]
	system := func(p uint32) []Poly {
		return reduced(p, "x,y", "x^2+y^2+y-1", fmt.Sprintf("x^2+2*y^2+%d*y-3", last+1))
	}
	tracer := planned(t, 2, 0, system)
	require.NotNil(t, tracer.plan)
	in, err := Ring{Prime: prime, N: 2}.flatten(system(prime))
	require.NoError(t, err)
	_, ok := tracer.plan.replay(in.coefficients, prime, fastestKernel)
	require.False(t, ok)
}

func TestAPlanThatDisagreesWithMsolveIsDropped(t *testing.T) {
	system := reduced(prime, "x,y", "x^2+y^2+3", "x*y+5")
	tracer, ring := planned(t, 2, 0, func(uint32) []Poly { return system }), Ring{Prime: prime, N: 2}
	in, err := ring.flatten(system)
	require.NoError(t, err)
	basis, err := ring.Groebner(system)
	require.NoError(t, err)
	require.NotNil(t, newPlan(ring, in, tracer.recipe(), basis))
	basis[0].Coefficients[1]++
	require.Nil(t, newPlan(ring, in, tracer.recipe(), basis))
}

// BenchmarkReplay times one prime on the same trace: by msolve, and by a plan with each kernel.
func BenchmarkReplay(b *testing.B) {
	for _, c := range []struct{ n, degree int }{{6, 2}, {9, 2}, {5, 3}, {3, 8}} {
		system, ring := randomSystem(rand.New(rand.NewPCG(1, 2)), c.n, c.n, c.degree, 2000), Ring{Prime: prime, N: c.n}
		tracer := planned(b, c.n, 0, func(uint32) []Poly { return system })
		in, err := ring.flatten(system)
		require.NoError(b, err)
		basis, ok := tracer.plan.replay(in.coefficients, prime, scalarKernel)
		require.True(b, ok)
		measure := func(name string, run func() bool) {
			b.Run(fmt.Sprintf("%d of degree %d/%s", c.n, c.degree, name), func(b *testing.B) {
				for b.Loop() {
					require.True(b, run())
				}
			})
		}
		measure("msolve", func() bool {
			tank := ring.Fuel.tank()
			out, ok := tracer.run(ring, in, tank)
			_, err := ring.take(out, tank)
			return ok && err == nil
		})
		for k, name := range slices.All([]string{"scalar", "vector", "wide"}[:fastestKernel+1]) {
			measure(name, func() bool { _, ok := tracer.plan.replay(in.coefficients, prime, kernel(k)); return ok })
		}
		measure("planning", func() bool { return newPlan(ring, in, tracer.recipe(), basis) != nil })
	}
}
