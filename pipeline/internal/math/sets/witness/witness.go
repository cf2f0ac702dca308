// Package witness holds points that can be enclosed as tightly as anyone asks.
package witness

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/wire/job"
)

// A Point returns a box, with sides of at most 2^−bits, that provably holds a point of a set.
// The work is done only if it is called.
type Point func(ctx context.Context, bits int) ([]job.Interval, error)

// Exactly is a rational point.
func Exactly(x []*big.Rat) Point {
	return func(context.Context, int) ([]job.Interval, error) {
		box := make([]job.Interval, len(x))
		for i := range x {
			box[i] = job.Interval{Low: x[i], High: x[i]}
		}
		return box, nil
	}
}

// Origin is the origin of R^n.
func Origin(n int) []*big.Rat { return flint.Rationals(flint.Zeros(n)) }

// Algebraic is a point of a parametrization.
func Algebraic(x solve.RealPoint) Point {
	return func(_ context.Context, bits int) ([]job.Interval, error) { return Box(x.Enclosure(bits)), nil }
}

// Box returns the ends of finite balls.
func Box(balls []*flint.Ball) []job.Interval {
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

// IsNarrow reports whether no side is longer than 2^−bits.
func IsNarrow(box []job.Interval, bits int) bool {
	return !slices.ContainsFunc(box, func(side job.Interval) bool {
		return new(big.Rat).Sub(side.High, side.Low).Cmp(flint.Dyadic(big.NewInt(1), -bits)) > 0
	})
}

// Mapped returns the image of the point. A coordinate that depends only on exact ones is exact.
func (w Point) Mapped(φ flint.Map) Point {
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
			if IsNarrow(image, bits) {
				return image, nil
			}
		}
	}
}

// First returns the first n coordinates.
func (w Point) First(n int) Point {
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		box, err := w(ctx, bits)
		return box[:min(len(box), n)], err
	}
}

// WithQuotient returns the point with a(w)/b(w) inserted as its coordinate k. b is not zero at w.
func (w Point) WithQuotient(k int, a, b *flint.Poly) Point {
	extended := w.Mapped(flint.Map{M: a.N(), Images: append(flint.Vars(a.N()), a, b), Denominator: big.NewInt(1)})
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		for finer := bits + 32; ; finer += finer / 2 {
			box, err := extended(ctx, finer)
			if err != nil {
				return nil, err
			}
			box, top, bottom := box[:a.N()], box[a.N()], box[a.N()+1]
			if bottom.Low.Sign()*bottom.High.Sign() <= 0 {
				continue
			}
			var corners []*big.Rat
			for _, x := range []*big.Rat{top.Low, top.High} {
				corners = append(corners, new(big.Rat).Quo(x, bottom.Low), new(big.Rat).Quo(x, bottom.High))
			}
			box = slices.Insert(box, k, job.Interval{Low: slices.MinFunc(corners, (*big.Rat).Cmp), High: slices.MaxFunc(corners, (*big.Rat).Cmp)})
			if IsNarrow(box, bits) {
				return box, nil
			}
		}
	}
}

// Product returns the point of R^n that has the coordinates of points[k] at the places variables[k].
func Product(n int, points []Point, variables [][]int) Point {
	return func(ctx context.Context, bits int) ([]job.Interval, error) {
		box := make([]job.Interval, n)
		for k, point := range points {
			sides, err := point(ctx, bits)
			if err != nil {
				return nil, err
			}
			for j, i := range variables[k] {
				box[i] = sides[j]
			}
		}
		return box, nil
	}
}
