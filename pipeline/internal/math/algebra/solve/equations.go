package solve

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// TopEquations returns the elements up to a degree of the reduced basis of the radical ideal of the components of I of
// its dimension d. They are interpolated on generic slices, so no basis of I is needed. If they are more than most,
// it returns none.
func (s Solver) TopEquations(ctx context.Context, I Ideal, d, maxDegree, most int) ([]*flint.Poly, error) {
	q := question{Want: wantEquations, Ideal: I, Dimension: d, Degree: maxDegree}
	im, rows, err := s.ask(ctx, "interpolation", q, func(im image) bool { return len(im.Rows) <= most })
	return polynomials(I.N, im.Supports, rows), err
}

// Interpolate is TopEquations for the set from which finite samples were cut. enough means that the last sample told
// nothing new; otherwise there are no equations.
func (s Solver) Interpolate(ctx context.Context, samples []Parametrization, maxDegree int) (equations []*flint.Poly, enough bool, err error) {
	n := len(samples[0].V)
	im, rows, err := s.ask(ctx, "interpolation", question{Want: wantEquations, Ideal: Of(n), Samples: samples, Degree: maxDegree}, ifSound)
	return polynomials(n, im.Supports, rows), im.Sound, err
}

// A sample is a modularSet with the values on it of the monomials seen so far.
type sample struct {
	modularSet
	values map[string][]uint32
}

func (s sample) value(field flint.Field, monomial []int32) []uint32 {
	key := flint.MonomialKey(monomial)
	if _, known := s.values[key]; !known {
		s.values[key] = []uint32{1}
		if i := slices.IndexFunc(monomial, func(e int32) bool { return e > 0 }); i >= 0 {
			s.values[key] = field.MulMod(s.value(field, shifted(monomial, i, -1)), s.coordinates[i], s.w)
		}
	}
	return s.values[key]
}

// conditions returns the linear conditions on a combination of the monomials to vanish on the sample.
func (s sample) conditions(field flint.Field, monomials [][]int32) [][]uint32 {
	rows := make([][]uint32, len(s.w)-1)
	for k := range rows {
		rows[k] = make([]uint32, len(monomials))
	}
	for j, m := range monomials {
		for k, c := range s.value(field, m) {
			rows[k][j] = c
		}
	}
	return rows
}

// appendIndependent reduces a row by the others and appends what is left, if anything is. Each row has a 1 for its first
// nonzero entry, where the later rows have 0.
func appendIndependent(field flint.Field, rows [][]uint32, row []uint32) [][]uint32 {
	nonzero, sum := func(a uint32) bool { return a != 0 }, make([]uint64, len(row))
	field.AddMultiple(sum, 1, row)
	for _, other := range rows {
		pivot := slices.IndexFunc(other, nonzero)
		field.AddMultiple(sum[pivot:], field.Neg(uint32(sum[pivot]%uint64(field))), other[pivot:])
	}
	for j := range row {
		row[j] = uint32(sum[j] % uint64(field))
	}
	pivot := slices.IndexFunc(row, nonzero)
	if pivot < 0 {
		return rows
	}
	scale := field.Inverse(big.NewInt(int64(row[pivot])))
	for j := range row {
		row[j] = field.Times(row[j], scale)
	}
	return append(rows, row)
}

// sample returns the k-th sample modulo the prime, unless there are no more.
func (q question) sample(c *chain, k int) (set modularSet, ok bool, err error) {
	field := flint.Field(c.prime)
	if len(q.Samples) == 0 {
		stream, n := random.For(uint64(c.prime), "slice", k), q.Ideal.N
		slice := q.graph.Slice(flint.EmbedAll(stream.Hyperplanes(q.Dimension, n, random.ModularBits), 0, 1)...)
		set, _, err = c.solve(slice.defining(flint.Linear(stream.Vector(n, random.ModularBits))), n)
		return set, len(set.w) > 1, err
	}
	if k == len(q.Samples) {
		return set, false, nil
	}
	P := q.Samples[k]
	if set.w = field.Reduce(P.W.Coefficients()); set.w[len(set.w)-1] == 0 {
		return set, false, errUnlucky
	}
	inverse := field.InvMod(field.Reduce(P.D.Coefficients()), set.w)
	if len(inverse) == 0 {
		return set, false, errUnlucky
	}
	for _, v := range P.V {
		set.coordinates = append(set.coordinates, field.MulMod(field.Reduce(v.Coefficients()), inverse, set.w))
	}
	return set, true, nil
}

// equations is Buchberger and Möller's algorithm, degree by degree, on samples until one adds no condition.
func (q question) equations(c *chain) (image, error) {
	field, im := flint.Field(c.prime), image{Sound: true}
	var samples []sample
	var leading [][]int32
	level := [][]int32{make([]int32, q.Ideal.N)}
	standard := level
	for range q.Degree {
		monomials := slices.Concat(standard, nextDegree(level, leading))
		var rows [][]uint32
		for k, rank := 0, -1; len(rows) > rank && len(rows) < len(monomials); k++ {
			if k == len(samples) {
				set, ok, err := q.sample(c, k)
				if !ok || err != nil {
					return image{}, err
				}
				samples = append(samples, sample{set, map[string][]uint32{}})
			}
			rank = len(rows)
			if err := c.spend((rank + len(samples[k].w)) * len(monomials) * (50 + rank) / 1000); err != nil {
				return image{}, err
			}
			for _, row := range samples[k].conditions(field, monomials) {
				rows = appendIndependent(field, rows, row)
			}
			c.work += len(rows) * len(monomials) / 16
		}
		rows, pivots := field.Echelon(rows)
		level = nil
		for j := len(standard); j < len(monomials); j++ {
			if slices.Contains(pivots, j) {
				level = append(level, monomials[j])
				continue
			}
			coefficients, support := []uint32{1}, slices.Clone(monomials[j])
			for i, row := range rows {
				if row[j] != 0 {
					coefficients, support = append(coefficients, field.Neg(row[j])), append(support, monomials[pivots[i]]...)
				}
			}
			im.Rows, im.Supports = append(im.Rows, pack(coefficients)), append(im.Supports, support)
			leading = append(leading, monomials[j])
		}
		standard = slices.Concat(standard, level)
	}
	return im, nil
}
