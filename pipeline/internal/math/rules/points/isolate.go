package points

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// certify returns the point of S near x that is a regular zero of the equations and has these values, or nil.
func certify(ctx context.Context, s solve.Solver, S semialgebraic.Set, equations []*flint.Poly, pivots []flint.Pivot, values []*big.Rat, x []float64) (witness.Point, error) {
	start := isolation{Equations: equations, Pivots: pivots, Centre: slices.Clone(values)}
	for _, pivot := range pivots {
		start.Centre[pivot.Variable] = new(big.Rat).SetFloat64(x[pivot.Variable])
	}
	if len(pivots) == 0 {
		if !holdsStrictly(S, nil, func(g *flint.Poly) int { return g.At(values).Sign() }) {
			return nil, nil
		}
		return witness.Exactly(values), nil
	}
	for start.Bits = 64; start.Bits <= budget.CertifiedBits; start.Bits *= 4 {
		first, err := isolateTask.Do(ctx, start)
		if err != nil || !first.Converged {
			return nil, err
		}
		if len(first.Box) > 0 {
			balls := witness.Balls(first.Box, 2*start.Bits)
			if !holdsStrictly(S, equations, func(g *flint.Poly) int { return g.Ball(balls, 2*start.Bits).Sign() }) {
				break
			}
			return witness.Regular(s, equations, start.refined(first.Box)), nil
		}
	}
	return nil, nil
}

// holdsStrictly reports whether S follows from some equations and the nonzero signs of other polynomials.
func holdsStrictly(S semialgebraic.Set, equations []*flint.Poly, sign func(*flint.Poly) int) bool {
	vanishes := map[string]bool{}
	for _, f := range equations {
		vanishes[f.Key()] = true
	}
	return S.Satisfied(func(g *flint.Poly, r system.Relation) bool {
		if g.IsZero() {
			return r.Holds(0)
		} else if r == system.Zero {
			return vanishes[g.Key()]
		}
		s := sign(g)
		return s != 0 && r.Holds(s)
	})
}

// An isolation asks for the interval Newton test, from a Centre at which the variables with no pivot stay.
type isolation struct {
	Equations []*flint.Poly
	Pivots    []flint.Pivot
	Centre    []*big.Rat
	Bits      int
}

// An isolated Box holds exactly one zero. If there is none but the method Converged, more bits may give one.
type isolated struct {
	Box       []job.Interval
	Converged bool
}

var isolateTask = budget.Define("points/isolate", func(ctx context.Context, in isolation) (out isolated, _ error) {
	square := flint.NewSquare(in.Equations, in.Pivots)
	if err := budget.Spend(ctx, square.Operations*in.Bits/200); err != nil {
		return out, err
	}
	box, _ := witness.Exactly(in.Centre).Box(ctx, 0)
	balls, converged, ok := square.Isolate(witness.Balls(box, 2*in.Bits), in.Bits)
	if !ok {
		return isolated{Converged: converged}, nil
	}
	for _, pivot := range in.Pivots {
		box[pivot.Variable].Low, box[pivot.Variable].High, _ = balls[pivot.Variable].Bounds()
	}
	return isolated{box, true}, nil
})

// refined encloses the only zero in the first box that the isolation gave. A finer box that lies in it holds the same.
// Newton's method starts again from the middle of the first, where it converges at its full speed.
func (in isolation) refined(first []job.Interval) witness.Enclosure {
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		if witness.IsNarrow(first, bits) {
			return slices.Clone(first), nil
		}
		finer := isolation{Equations: in.Equations, Pivots: in.Pivots}
		for _, side := range first {
			finer.Centre = append(finer.Centre, witness.Middle(side))
		}
		for finer.Bits = bits + 2*in.Bits; finer.Bits < 64*(bits+in.Bits); finer.Bits *= 2 {
			if out, err := isolateTask.Do(ctx, finer); err != nil || slices.EqualFunc(first, out.Box, contains) && witness.IsNarrow(out.Box, bits) {
				return out.Box, err
			}
		}
		return nil, errors.New("a certified point could not be refined")
	}
}

func contains(outer, inner job.Interval) bool {
	return outer.Low.Cmp(inner.Low) <= 0 && inner.High.Cmp(outer.High) <= 0
}
