package gram

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// spanOfProducts returns the dimension of the space spanned by the products of two polynomials of one block, if that
// space holds f and is not too large, and otherwise 0. Two random primes must agree.
func spanOfProducts(ctx context.Context, stream random.Stream, f *flint.Poly, blocks []block) (int, error) {
	most := 0
	for _, b := range blocks {
		most += len(b.Basis) * (len(b.Basis) + 1) / 2
	}
	m, err := spanTask.Do(ctx, claim{f, blocks, min(most, budget.GramConditions), stream.Uint64()})
	if m == 0 || err != nil {
		return 0, err
	}
	if again, err := spanTask.Do(ctx, claim{f, blocks, m, stream.Uint64()}); again != m || err != nil {
		return 0, err
	}
	return m, nil
}

// A claim is that F lies in the span of the products of the Blocks, which has at most some Dimension.
type claim struct {
	F         *flint.Poly
	Blocks    []block
	Dimension int
	Seed      uint64
}

var spanTask = budget.Define("gram/span", func(ctx context.Context, c claim) (int, error) {
	return sampledSpan(ctx, random.For(c.Seed), single(c.F), c.Blocks, c.Dimension)
})

// sampledSpan is that dimension modulo one prime, or 0 if it is above most or the space does not hold f. It evaluates
// random elements of the space, and f, at random points, until some of those add nothing.
func sampledSpan(ctx context.Context, stream random.Stream, f block, blocks []block, most int) (rank int, _ error) {
	const spare = 3
	field, size := flint.Field(stream.Prime()), most+spare
	draw := func(n int) []uint32 {
		v := make([]uint32, n)
		for i := range v {
			v[i] = stream.Uint32N(uint32(field))
		}
		return v
	}
	// Element l is the sum over the blocks of the square of combination l.
	var combinations [][]uint32
	var q []func([]uint32) []uint32
	for _, b := range blocks {
		combinations, q = append(combinations, draw(size*len(b.Basis))), append(q, b.modulo(field))
	}
	e, target, combined := newEchelon(field, size+1), f.modulo(field), make([]uint32, size)
	for idle := 0; idle < spare; {
		if err := budget.Spend(ctx, 1+len(f.Monomials)/50+rank*size/4000); err != nil {
			return 0, err
		}
		x := draw(len(f.Monomials[0]))
		row := append(make([]uint32, size), target(x)...)
		for b := range blocks {
			field.Apply(combined, combinations[b], q[b](x))
			for l, c := range combined {
				row[l] = uint32((uint64(row[l]) + uint64(c)*uint64(c)) % uint64(field))
			}
		}
		if !e.add(row) {
			idle++
		} else if rank++; rank > most || e.rows[size] != nil {
			return 0, nil
		}
	}
	return rank, nil
}

// modulo returns the function that evaluates the block's polynomials at a point.
func (b block) modulo(field flint.Field) func(x []uint32) []uint32 {
	coefficients, monomials := field.Reduce(slices.Concat(b.Basis...)), make([]uint32, len(b.Monomials))
	degree := int(slices.Max(slices.Concat(b.Monomials...)))
	return func(x []uint32) []uint32 {
		powers := slices.Repeat([]uint32{1}, len(x))
		for k := range degree * len(x) {
			powers = append(powers, field.Times(powers[k], x[k%len(x)]))
		}
		for j, e := range b.Monomials {
			monomials[j] = 1
			for i, d := range e {
				if d > 0 {
					monomials[j] = field.Times(monomials[j], powers[int(d)*len(x)+i])
				}
			}
		}
		values := make([]uint32, len(b.Basis))
		field.Apply(values, coefficients, monomials)
		return values
	}
}
