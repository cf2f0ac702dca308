// Package critical decides whether a real form takes a negative value, by finding its critical points numerically and
// certifying them. See docs/internals/numerics.md.
package critical

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"realdim/flint"
	"realdim/pipeline/internal/wire/task"
)

// ErrStalled reports that the critical points could not be certified in the given numbers. It proves nothing.
var ErrStalled = errors.New("critical: the numerical sign test stalled")

const (
	maxFlags = 24
	patience = 12      // the budget, in units of the paths that a run needs when nothing goes wrong
	maxTerms = 1 << 17 // of F in general coordinates, where it is dense
)

// Negative returns a point where F < 0, none of whose coordinates is zero, or nil if F ≥ 0 on R^m.
//
// F is a squarefree form of even degree in m variables. For k < m, counts[k] is the number of critical points off
// F = 0 in a generic affine chart of a generic P^k; so counts[0] = 1. The result depends on the arguments alone.
//
// Theorem. Take a flag P^0 ⊂ … ⊂ P^(m−1). If each chart P^k ∖ P^(k−1) has counts[k] simple critical points off F = 0,
// and F > 0 at the real ones, then F ≥ 0. Indeed a small move of the flag makes it generic and keeps these points,
// their reality and their signs, and there are no others. If F ≥ 0 on the generic hyperplane P^(k−1), the closure of
// {F < 0} in P^k misses that hyperplane, so a negative F would have a negative minimum in the chart.
func Negative(ctx context.Context, r task.Runner, seed uint64, F *flint.Poly, counts []int) ([]*big.Rat, error) {
	m, degree := F.N(), F.Degree()
	if F.IsZero() || !F.IsHomogeneous() || degree%2 != 0 || len(counts) != m || m == 0 || counts[0] != 1 {
		panic("critical: not a form of even degree with a count for each chart")
	}
	if degree == 0 {
		return witness(F, flint.Unit(m, 0)), nil
	}
	if flint.Multinomial([]int32{int32(degree), int32(m - 1)}) > maxTerms {
		return nil, ErrStalled
	}
	s := search{runner: r, random: rand.New(rand.NewPCG(seed, 0))}
	for _, n := range counts[:m-1] {
		s.budget += patience * (degree - 1) * n
	}
	for attempt := range maxFlags {
		f, err := flagTask.Run(ctx, r, flagRequest{F, s.random.Uint64(), attempt%2 == 1})
		if err != nil {
			return nil, err
		}
		x, err := s.climb(ctx, f, counts)
		switch {
		case errors.Is(err, errUnluckyFlag):
			continue
		case err != nil || x == nil:
			return nil, err
		}
		if point := witness(F, x); point != nil {
			return point, nil
		}
		panic("critical: a certified negative value is not negative")
	}
	return nil, ErrStalled
}

// witness returns a short point with odd coordinates near the line through x where F < 0, or nil if F(x) ≥ 0.
func witness(F *flint.Poly, x []*big.Int) []*big.Rat {
	point, size := make([]*big.Rat, len(x)), 0
	for i, a := range x {
		point[i], size = new(big.Rat).SetInt(a), max(size, a.BitLen())
	}
	if F.At(point).Sign() >= 0 {
		return nil
	}
	for bits := uint(4); ; bits *= 2 {
		for i, a := range x {
			c := new(big.Int).Lsh(a, bits)
			point[i].SetInt(c.SetBit(c.Rsh(c, uint(size)), 0, 1))
		}
		if F.At(point).Sign() < 0 {
			return point
		}
	}
}
