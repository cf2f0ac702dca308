package questions

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/rules/points"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// narrow returns a short box around a point of S, in the author's variables. Before it is read so, the strict
// inequalities hold on all of it. Each side is a single rational, or fixes the digits asked for.
func (r reading) narrow(ctx context.Context, S semialgebraic.Set, w witness.Point, digits int) ([]job.Interval, error) {
	significant := 4 * (digits + 6)
	for bits := significant; ; bits *= 2 {
		box, err := w.Box(ctx, bits)
		if err != nil {
			return nil, err
		}
		// A coordinate that is not exact is not 0.
		if slices.ContainsFunc(box, func(side job.Interval) bool {
			return !witness.IsExact(side) && (side.Low.Sign() != side.High.Sign() || solve.Log2(side.High) < significant-bits)
		}) {
			continue
		}
		box = shortened(box, bits)
		balls := witness.Balls(box, 2*bits)
		if !S.Satisfied(func(g *flint.Poly, relation system.Relation) bool {
			return relation.Holds(0) || relation.Holds(g.Ball(balls, 2*bits).Sign())
		}) {
			continue
		}
		if box = r.read(box, bits, significant); box != nil {
			return box, nil
		}
	}
}

// shortened rounds the sides that are not exact outwards, to multiples of 2^−bits.
func shortened(box []job.Interval, bits int) []job.Interval {
	round := func(x *big.Rat, up int64) *big.Rat {
		m := new(big.Int).Lsh(x.Num(), uint(bits))
		return flint.Dyadic(m.Add(m.Div(m, x.Denom()), big.NewInt(up)), -bits)
	}
	box = slices.Clone(box)
	for i, side := range box {
		if !witness.IsExact(side) {
			box[i] = job.Interval{Low: round(side.Low, 0), High: round(side.High, 1)}
		}
	}
	return box
}

// withShortValues tries to trade the long random values of a slice for short ones nearby, which are easier to read.
func withShortValues(ctx context.Context, s solve.Solver, S semialgebraic.Set, w witness.Point) (witness.Point, error) {
	const long = 48
	box, err := w.Box(ctx, 16)
	if err != nil {
		return nil, err
	}
	values := make([]*big.Rat, len(box))
	for i, side := range box {
		if witness.IsExact(side) && side.Low.Denom().BitLen() > long {
			values[i] = flint.Simplest(side.Low, new(big.Rat).Add(side.Low, big.NewRat(1, 64)))
		}
	}
	if !slices.ContainsFunc(values, func(v *big.Rat) bool { return v != nil }) {
		return w, nil
	}
	φ, rest := restrict(S, values)
	short, err := solve.Try(ctx, budget.ShortValues, func(ctx context.Context) (witness.Point, error) {
		return pointNear(ctx, s, rest, box, values)
	})
	if short == nil || err != nil {
		return w, err
	}
	return short.Mapped(φ), nil
}

// restrict fixes the coordinates that have a value.
func restrict(S semialgebraic.Set, values []*big.Rat) (flint.Map, semialgebraic.Set) {
	var free []string
	for i, v := range values {
		if v == nil {
			free = append(free, S.Names[i])
		}
	}
	φ := flint.Fix(values)
	return φ, S.Pull(φ, free)
}

// withRationalsExact returns a point of S whose rational coordinates are exact, up to a height far above the input's.
// A narrow side that holds a much simpler rational than it should is tested: those coordinates are fixed, and a point is
// sought in what is left of S. If there is none, a narrower side will tell the difference.
func withRationalsExact(ctx context.Context, s solve.Solver, S semialgebraic.Set, w witness.Point) (witness.Point, error) {
	const spare = 64
	bits := 4096
	if S.N() > budget.DenseVariables {
		bits = 256 // so many coordinates are slow to refine
	}
	for _, f := range S.Polynomials() {
		bits = max(bits, 8*f.Bits())
	}
	for ; ; bits *= 2 {
		box, err := w.Box(ctx, bits)
		if err != nil {
			return nil, err
		}
		values, guessed := make([]*big.Rat, len(box)), false
		for i, side := range box {
			if q := flint.Simplest(side.Low, side.High); witness.IsExact(side) || 2*q.Denom().BitLen() < bits-spare {
				values[i], guessed = q, guessed || !witness.IsExact(side)
			}
		}
		if !guessed {
			return w, nil
		}
		φ, rest := restrict(S, values)
		found, err := pointNear(ctx, s, rest, box, values)
		if err != nil {
			return nil, err
		}
		if found != nil {
			w, err = withRationalsExact(ctx, s, rest, found)
			return w.Mapped(φ), err
		}
	}
}

// pointNear returns a point of the rest of a set, where some coordinates have values, or nil if it is empty.
// It looks first in the box, for a search from scratch may take long to find that place again.
func pointNear(ctx context.Context, s solve.Solver, rest semialgebraic.Set, box []job.Interval, values []*big.Rat) (witness.Point, error) {
	var x []float64
	for i, side := range box {
		if c, _ := side.Low.Float64(); values[i] == nil {
			x = append(x, c)
		}
	}
	if w, err := points.Near(ctx, s, rest, x); w != nil || err != nil {
		return w, err
	}
	found, err := search.Point(ctx, s, rest)
	return found.Point, err
}
