package msolveglue

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

const prime = 1073741827

func reduced(p uint32, variables string, texts ...string) []Poly {
	var polys []Poly
	for _, f := range flint.MustParse(variables, texts...) {
		exponents, residues := f.Mod(p)
		polys = append(polys, Poly{exponents, residues})
	}
	return polys
}

func TestBasisAndElimination(t *testing.T) {
	basis, err := Ring{Prime: prime, N: 2}.Groebner(reduced(prime, "x,y", "x^2+y^2-2", "x-y"))
	require.NoError(t, err)
	require.Equal(t, reduced(prime, "x,y", "x-y", "y^2-1"), basis)

	basis, err = Ring{Prime: prime, N: 3, Eliminate: 1}.Groebner(reduced(prime, "t,x,y", "x-t^2", "y-t^3"))
	require.NoError(t, err)
	require.Equal(t, reduced(prime, "t,x,y", "x^3-y^2")[0], basis[0])
}

func TestInputThatMsolveMisreadsIsRepaired(t *testing.T) {
	x := reduced(prime, "x,y", "x")
	for name, c := range map[string]struct{ in, want []Poly }{
		"a zero coefficient":      {reduced(prime, "x,y", "1073741827*y^2+x"), x},
		"an unreduced one":        {[]Poly{{[]int32{0, 1, 1, 0}, []uint32{prime, prime + 1}}}, x},
		"an empty polynomial":     {append([]Poly{{}}, x...), x},
		"only empty polynomials":  {[]Poly{{}}, nil},
		"no polynomial":           {nil, nil},
		"a repeated monomial":     {[]Poly{{[]int32{0, 1, 1, 0, 0, 1}, []uint32{1, 1, prime - 1}}}, x},
		"the same, in order":      {[]Poly{{[]int32{1, 0, 0, 1, 0, 1}, []uint32{1, 1, prime - 1}}}, x},
		"a zero, in order":        {[]Poly{{[]int32{0, 2, 1, 0}, []uint32{0, 1}}}, x},
		"unreduced, in order":     {[]Poly{{[]int32{0, 2, 1, 0}, []uint32{prime, 1}}}, x},
		"a constant among others": {reduced(prime, "x,y", "x*y-1", "5"), reduced(prime, "x,y", "1")},
	} {
		var tracer Tracer
		plain, err := Ring{Prime: prime, N: 2}.Groebner(c.in)
		require.NoError(t, err, name)
		require.Equal(t, c.want, plain, name)
		for range 2 {
			traced, err := tracer.Groebner(Ring{Prime: prime, N: 2}, c.in)
			require.NoError(t, err, name)
			require.Equal(t, c.want, traced, name)
		}
		tracer.Close()
	}
}

func TestInputThatMsolveCannotTakeIsRefused(t *testing.T) {
	x := reduced(prime, "x,y", "x")
	for name, c := range map[string]struct {
		ring Ring
		in   []Poly
	}{
		"eliminating everything": {Ring{Prime: prime, N: 2, Eliminate: 2}, x},
		"no variable":            {Ring{Prime: prime, N: 0}, nil},
		"a prime over 2^31":      {Ring{Prime: 2147483659, N: 2}, x},
		"a small prime":          {Ring{Prime: 251, N: 2}, x},
		"a composite":            {Ring{Prime: prime + 2, N: 2}, x},
		"an exponent over 65535": {Ring{Prime: prime, N: 2}, reduced(prime, "x,y", "x^65536")},
		"a degree over 65535":    {Ring{Prime: prime, N: 2}, reduced(prime, "x,y", "x^40000*y^40000")},
		"no room for products":   {Ring{Prime: prime, N: 2}, reduced(prime, "x,y", "x^40000-y")},
		"a negative exponent":    {Ring{Prime: prime, N: 2}, []Poly{{[]int32{-1, 0}, []uint32{1}}}},
		"missing exponents":      {Ring{Prime: prime, N: 2}, []Poly{{[]int32{1}, []uint32{1}}}},
		"too many exponents":     {Ring{Prime: prime, N: math.MaxInt32}, reduced(prime, "x,y", "x+y")},
	} {
		_, err := c.ring.Groebner(c.in)
		require.ErrorIs(t, err, ErrPrecondition, name)
		_, err = new(Tracer).Groebner(c.ring, c.in)
		require.ErrorIs(t, err, ErrPrecondition, name)
	}
	require.ErrorContains(t, Ring{Prime: prime, N: 1 << 16, Eliminate: 0}.checkSize(1<<15), "terms")
}

// Two tracers with different orders take turns, though msolve keeps the order in global state.
func TestReplayGivesTheSameBases(t *testing.T) {
	system := []string{"3*x^2*y-5*z^2+7*x-1", "x*y*z+11*y^2-2*z+13", "y^3+z^3-17*x*z+x"}
	tracers := make([]Tracer, 2)
	for p := uint32(prime); p < prime+200; p++ {
		for eliminate := 0; flint.IsPrime(p) && eliminate < 2; eliminate++ {
			ring, in := Ring{Prime: p, N: 3, Eliminate: eliminate}, reduced(p, "x,y,z", system...)
			flat, err := ring.flatten(in)
			require.NoError(t, err)
			tank := ring.Fuel.tank()
			out, followed := tracers[eliminate].run(ring, flat, tank)
			require.True(t, followed)
			traced, err := ring.take(out, tank)
			require.NoError(t, err)
			plain, err := ring.Groebner(in)
			require.NoError(t, err)
			require.Equal(t, plain, traced)
		}
	}
	tracers[0].Close()
	tracers[1].Close()
}

func TestAPrimeThatLeavesTheTraceIsComputedInFull(t *testing.T) {
	const other = 1073741831
	system := []string{"x^2+y^2-1", "x^2+1073741832*y^2-2"} // inconsistent modulo the other prime
	var tracer Tracer
	defer tracer.Close()
	_, err := tracer.Groebner(Ring{Prime: prime, N: 2}, reduced(prime, "x,y", system...))
	require.NoError(t, err)
	basis, err := tracer.Groebner(Ring{Prime: other, N: 2}, reduced(other, "x,y", system...))
	require.NoError(t, err)
	require.Equal(t, reduced(other, "x,y", "1"), basis)
}

// The other way round matters more: a replay is taken as evidence that 1 lies in the ideal.
func TestAReplayDoesNotRepeatAnUnluckyUnit(t *testing.T) {
	const other = 1073741831
	for _, system := range [][]string{
		{"x^2+y^2-1", "x^2+1073741832*y^2-2"},
		{"x*y-1", "x^3*y+y^2*x+1073741832*x*y-x^2-1073741832*y-2"},
	} {
		var tracer Tracer
		basis, err := tracer.Groebner(Ring{Prime: other, N: 2}, reduced(other, "x,y", system...))
		require.NoError(t, err)
		require.Equal(t, reduced(other, "x,y", "1"), basis)
		basis, err = tracer.Groebner(Ring{Prime: prime, N: 2}, reduced(prime, "x,y", system...))
		require.NoError(t, err)
		plain, err := Ring{Prime: prime, N: 2}.Groebner(reduced(prime, "x,y", system...))
		require.NoError(t, err)
		require.Equal(t, plain, basis)
		tracer.Close()
	}
}

func TestADegreeThatGrowsTooHighIsRefused(t *testing.T) {
	// Eliminating x gives y^72000 − z, which 16 bits would turn into y^6464 − z.
	ring, generators := Ring{Prime: prime, N: 3, Eliminate: 1}, reduced(prime, "x,y,z", "x-y^9000", "x^8-z")
	_, err := ring.Groebner(generators)
	require.ErrorIs(t, err, ErrDegree)
	var tracer Tracer
	defer tracer.Close()
	_, err = tracer.Groebner(ring, generators)
	require.ErrorIs(t, err, ErrDegree)

	basis, err := tracer.Groebner(ring, reduced(prime, "x,y,z", "x-y^9000", "x^3-z"))
	require.NoError(t, err)
	require.Equal(t, reduced(prime, "x,y,z", "y^27000-z"), basis[:1])
}
