package witness

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/wire/job"
)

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

// IsExact reports whether a side is a single rational.
func IsExact(side job.Interval) bool { return side.Low.Cmp(side.High) == 0 }

func meet(a, b []job.Interval) bool {
	return slices.EqualFunc(a, b, func(s, t job.Interval) bool { return s.Low.Cmp(t.High) <= 0 && t.Low.Cmp(s.High) <= 0 })
}

// Middle is the midpoint of a side.
func Middle(side job.Interval) *big.Rat {
	sum := new(big.Rat).Add(side.Low, side.High)
	return sum.Mul(sum, big.NewRat(1, 2))
}
