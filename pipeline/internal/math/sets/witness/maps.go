package witness

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/wire/job"
)

// Mapped returns the image of the point. A coordinate that depends only on exact ones is exact.
func (w *Value) Mapped(φ flint.Map) Point {
	den := new(big.Rat).SetInt(φ.Denominator)
	enclose := func(ctx context.Context, bits int) ([]job.Interval, error) {
		for finer := bits + 32; ; finer += finer / 2 {
			box, err := w.Box(ctx, finer)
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
				if slices.ContainsFunc(g.Support(), func(j int) bool { return !IsExact(box[j]) }) {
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
	return &Value{enclose, func(ctx context.Context, g *flint.Poly) (*flint.Algebraic, error) {
		if g.IsZero() {
			return flint.NewAlgebraic(new(big.Rat)), nil
		}
		top, err := w.at(ctx, g.Homogenize().Compose(φ.M, append(slices.Clip(φ.Images), flint.Constant(φ.M, φ.Denominator))))
		if err != nil {
			return nil, err
		}
		bottom := new(big.Int).Exp(φ.Denominator, big.NewInt(int64(g.Degree())), nil)
		return top.Div(flint.NewAlgebraic(new(big.Rat).SetInt(bottom))), nil
	}}
}

// First returns the first n coordinates.
func (w *Value) First(n int) Point {
	return Later(func(ctx context.Context) (Point, error) {
		box, err := w.Box(ctx, 0)
		if err != nil {
			return nil, err
		}
		return w.Mapped(flint.Map{M: len(box), Images: flint.Vars(len(box))[:min(n, len(box))], Denominator: big.NewInt(1)}), nil
	})
}

// WithQuotient returns the point with a(w)/b(w) inserted as its coordinate k. b is not zero at w.
func (w *Value) WithQuotient(k int, a, b *flint.Poly) Point {
	parts := w.Mapped(flint.Map{M: a.N(), Images: append(flint.Vars(a.N()), a, b), Denominator: big.NewInt(1)})
	enclose := func(ctx context.Context, bits int) ([]job.Interval, error) {
		for finer := bits + 32; ; finer += finer / 2 {
			box, err := parts.Box(ctx, finer)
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
	return byCoordinates(enclose, func(ctx context.Context, i int) (*flint.Algebraic, error) {
		if i != k {
			return w.at(ctx, slices.Insert(flint.Vars(a.N()), k, nil)[i])
		}
		top, err := w.at(ctx, a)
		if err != nil {
			return nil, err
		}
		bottom, err := w.at(ctx, b)
		if err != nil {
			return nil, err
		}
		return top.Div(bottom), nil
	})
}

// Product returns the point of R^n that has the coordinates of points[k] at the places variables[k].
func Product(n int, points []Point, variables [][]int) Point {
	enclose := func(ctx context.Context, bits int) ([]job.Interval, error) {
		box := make([]job.Interval, n)
		for k, point := range points {
			sides, err := point.Box(ctx, bits)
			if err != nil {
				return nil, err
			}
			for j, i := range variables[k] {
				box[i] = sides[j]
			}
		}
		return box, nil
	}
	return byCoordinates(enclose, func(ctx context.Context, i int) (*flint.Algebraic, error) {
		k := slices.IndexFunc(variables, func(block []int) bool { return slices.Contains(block, i) })
		return points[k].at(ctx, flint.Var(len(variables[k]), slices.Index(variables[k], i)))
	})
}

// byCoordinates is a point whose coordinates need not lie in one small field.
func byCoordinates(enclose Enclosure, coordinate func(ctx context.Context, i int) (*flint.Algebraic, error)) Point {
	return &Value{enclose, func(ctx context.Context, g *flint.Poly) (_ *flint.Algebraic, err error) {
		x := make([]*flint.Algebraic, g.N())
		for _, i := range g.Support() {
			if x[i], err = coordinate(ctx, i); err != nil {
				return nil, err
			}
		}
		return g.AtAlgebraic(x), nil
	}}
}
