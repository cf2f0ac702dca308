package bounds

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/job"
)

// A Witness returns a box, with sides of at most 2^−bits, that provably holds a point of a set.
// The work is done only if it is called.
type Witness func(ctx context.Context, bits int) ([]job.Interval, error)

// Exactly is the witness of a rational point.
func Exactly(x []*big.Rat) Witness {
	return func(context.Context, int) ([]job.Interval, error) {
		box := make([]job.Interval, len(x))
		for i := range x {
			box[i] = job.Interval{Low: x[i], High: x[i]}
		}
		return box, nil
	}
}

func origin(n int) []*big.Rat { return flint.Rationals(flint.Zeros(n)) }

func algebraic(x solve.RealPoint) Witness {
	return func(_ context.Context, bits int) ([]job.Interval, error) { return boxOf(x.Enclosure(bits)), nil }
}

func boxOf(balls []*flint.Ball) []job.Interval {
	box := make([]job.Interval, len(balls))
	for i, ball := range balls {
		box[i].Low, box[i].High, _ = ball.Bounds()
	}
	return box
}

// Balls encloses a box.
func Balls(box []job.Interval, prec int) []*flint.Ball {
	balls := make([]*flint.Ball, len(box))
	for i, side := range box {
		balls[i] = flint.NewBall(side.Low, side.High, prec+max(0, solve.Log2(side.High)))
	}
	return balls
}

func isNarrow(box []job.Interval, bits int) bool {
	return !slices.ContainsFunc(box, func(side job.Interval) bool {
		return new(big.Rat).Sub(side.High, side.Low).Cmp(flint.Dyadic(big.NewInt(1), -bits)) > 0
	})
}

// Mapped returns the image of the point. A coordinate that depends only on exact ones is exact.
func (w Witness) Mapped(φ flint.Map) Witness {
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		den := new(big.Rat).SetInt(φ.Denominator)
		for finer := bits + 32; ; finer += finer / 2 {
			box, err := w(ctx, finer)
			if err != nil {
				return nil, err
			}
			corner, image := make([]*big.Rat, len(box)), make([]job.Interval, len(φ.Images))
			for j := range box {
				corner[j] = box[j].Low
			}
			balls := Balls(box, finer+32)
			for i, g := range φ.Images {
				var low, high *big.Rat
				if slices.ContainsFunc(g.Support(), func(j int) bool { return box[j].Low.Cmp(box[j].High) != 0 }) {
					low, high, _ = g.Ball(balls, 2*finer).Bounds()
				} else {
					low = g.At(corner)
					high = low
				}
				image[i] = job.Interval{Low: new(big.Rat).Quo(low, den), High: new(big.Rat).Quo(high, den)}
			}
			if isNarrow(image, bits) {
				return image, nil
			}
		}
	}
}

// firstRoot returns the least real root of a squarefree polynomial that has one.
func (V *node) firstRoot(polynomial func() *flint.UPoly) Witness {
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		roots, err := V.RealRoots(ctx, polynomial())
		if err != nil {
			return nil, err
		}
		root := roots[0].Refined(bits)
		return []job.Interval{{Low: root.Low, High: root.High}}, nil
	}
}
