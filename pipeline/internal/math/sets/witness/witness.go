// Package witness holds points with real algebraic coordinates. They are exact: they can be enclosed as tightly as
// anyone asks, and compared. Nothing is computed before it is asked for.
package witness

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/wire/job"
)

// A Point is a point of a set, or nil for none.
type Point = *Value

// A Value is a point of R^n with algebraic coordinates.
type Value struct {
	enclose Enclosure
	// at returns the value of a polynomial at the point. It costs far more than a box.
	at func(ctx context.Context, g *flint.Poly) (*flint.Algebraic, error)
}

// An Enclosure returns a box, with sides of at most 2^−bits, around a point that does not depend on bits.
type Enclosure func(ctx context.Context, bits int) ([]job.Interval, error)

// Box returns a box around the point, with sides of at most 2^−bits.
func (w *Value) Box(ctx context.Context, bits int) ([]job.Interval, error) {
	return w.enclose(ctx, bits)
}

// At returns the value of g at the point.
func (w *Value) At(ctx context.Context, g *flint.Poly) (*flint.Algebraic, error) { return w.at(ctx, g) }

// Sign returns the sign of g at the point. Balls prove most signs, and the exact value the others.
func (w *Value) Sign(ctx context.Context, g *flint.Poly) (int, error) {
	for _, bits := range []int{64, 512} {
		box, err := w.Box(ctx, bits)
		if err != nil {
			return 0, err
		}
		if sign := g.Ball(Balls(box, 2*bits), 2*bits+g.Bits()).Sign(); sign != 0 {
			return sign, nil
		}
	}
	value, err := w.at(ctx, g)
	if err != nil {
		return 0, err
	}
	return value.Sign(), nil
}

// Compare orders two points of one space by their first coordinate that differs. It is 0 only if they are equal.
// Boxes prove a difference, and minimal polynomials a tie.
func Compare(ctx context.Context, v, w Point) (int, error) {
	const bits = 128
	a, err := v.Box(ctx, bits)
	if err != nil || v == w {
		return 0, err
	}
	b, err := w.Box(ctx, bits)
	if err != nil {
		return 0, err
	}
	for i := range a {
		switch {
		case a[i].High.Cmp(b[i].Low) < 0:
			return -1, nil
		case b[i].High.Cmp(a[i].Low) < 0:
			return 1, nil
		case IsExact(a[i]) && IsExact(b[i]):
			continue
		}
		x, err := v.at(ctx, flint.Var(len(a), i))
		if err != nil {
			return 0, err
		}
		y, err := w.at(ctx, flint.Var(len(a), i))
		if err != nil {
			return 0, err
		}
		if sign := x.Cmp(y); sign != 0 {
			return sign, nil
		}
	}
	return 0, nil
}

// Origin is the origin of R^n.
func Origin(n int) []*big.Rat { return flint.Rationals(flint.Zeros(n)) }

// Exactly is a rational point.
func Exactly(x []*big.Rat) Point {
	return &Value{
		func(context.Context, int) ([]job.Interval, error) {
			box := make([]job.Interval, len(x))
			for i := range x {
				box[i] = job.Interval{Low: x[i], High: x[i]}
			}
			return box, nil
		},
		func(_ context.Context, g *flint.Poly) (*flint.Algebraic, error) {
			return flint.NewAlgebraic(g.At(x)), nil
		},
	}
}

// Numbers is the point with these coordinates.
func Numbers(x []*flint.Algebraic) Point {
	return &Value{
		func(_ context.Context, bits int) ([]job.Interval, error) {
			box := make([]job.Interval, len(x))
			for i, a := range x {
				box[i] = job.Interval{Low: a.Rat(), High: a.Rat()}
				for prec := bits + 32; box[i].Low == nil || !IsNarrow(box[i:i+1], bits); prec *= 2 {
					box[i].Low, box[i].High, _ = a.Ball(prec).Bounds()
				}
			}
			return box, nil
		},
		func(_ context.Context, g *flint.Poly) (*flint.Algebraic, error) { return g.AtAlgebraic(x), nil },
	}
}

// Root is a point of the line.
func Root(r solve.Root) Point {
	return &Value{
		func(_ context.Context, bits int) ([]job.Interval, error) {
			narrow := r.Refined(bits)
			return []job.Interval{{Low: narrow.Low, High: narrow.High}}, nil
		},
		func(_ context.Context, g *flint.Poly) (*flint.Algebraic, error) {
			return g.AtAlgebraic([]*flint.Algebraic{r.Exact()}), nil
		},
	}
}

// Algebraic is a point of a parametrization.
func Algebraic(x solve.RealPoint) Point {
	return &Value{
		func(_ context.Context, bits int) ([]job.Interval, error) { return Box(x.Enclosure(bits)), nil },
		func(_ context.Context, g *flint.Poly) (*flint.Algebraic, error) { return x.At(g), nil },
	}
}

// Later is the point that find returns. That is called when the point is first needed, and again only after an error.
func Later(find func(context.Context) (Point, error)) Point {
	var found Point
	once := func(ctx context.Context) (err error) {
		if found == nil {
			found, err = find(ctx)
		}
		return err
	}
	return &Value{
		func(ctx context.Context, bits int) ([]job.Interval, error) {
			if err := once(ctx); err != nil {
				return nil, err
			}
			return found.Box(ctx, bits)
		},
		func(ctx context.Context, g *flint.Poly) (*flint.Algebraic, error) {
			if err := once(ctx); err != nil {
				return nil, err
			}
			return found.at(ctx, g)
		},
	}
}

// Regular is an enclosed zero of some equations, whose Jacobian by the coordinates that are not exact has full rank
// there. Such zeros are finitely many, so the system is solved if an exact value is ever needed.
func Regular(s solve.Solver, equations []*flint.Poly, enclose Enclosure) Point {
	return &Value{enclose, Later(func(ctx context.Context) (Point, error) {
		box, err := enclose(ctx, 0)
		if err != nil {
			return nil, err
		}
		values := make([]*big.Rat, len(box))
		for i, side := range box {
			if IsExact(side) {
				values[i] = side.Low
			}
		}
		slice := flint.Fix(values)
		if slice.M == 0 {
			return Exactly(values), nil
		}
		zeros, err := s.RealPoints(ctx, regularZeros(slice.M, slice.PullAll(equations)))
		// The boxes shrink until they meet only at the point itself.
		for bits := 32; len(zeros) > 1 && err == nil; bits *= 2 {
			box, err = enclose(ctx, bits)
			zeros = slices.DeleteFunc(zeros, func(x solve.RealPoint) bool {
				other, _ := Algebraic(x).Mapped(slice).Box(ctx, bits)
				return err == nil && !meet(box, other)
			})
		}
		if err != nil {
			return nil, err
		}
		return Algebraic(zeros[0]).Mapped(slice), nil
	}).at}
}

// regularZeros is an ideal of finitely many zeros of F, among them the real ones where the Jacobian has rank n.
func regularZeros(n int, F []*flint.Poly) solve.Ideal {
	jacobian, squares := make([][]*flint.Poly, len(F)), flint.Int(n, 0)
	for i, f := range F {
		jacobian[i] = f.Gradient()
	}
	for _, minor := range flint.Minors(nil, jacobian, n) {
		squares = squares.Add(minor.Mul(minor))
	}
	return solve.Of(n, F...).Saturate(squares.Squarefree())
}
