package solve

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
)

// A RealPoint is the point of a parametrization at one of its real roots.
type RealPoint struct {
	set  Parametrization
	root Root
}

// RealPoints returns the real zeros of I, whose complex zeros are finitely many, or ErrInfinite.
func (s Solver) RealPoints(ctx context.Context, I Ideal) ([]RealPoint, error) {
	P, err := s.Points(ctx, I)
	if err != nil {
		return nil, err
	}
	return s.RealPointsOf(ctx, P)
}

// RealPointsOf returns the real points of P.
func (s Solver) RealPointsOf(ctx context.Context, P Parametrization) ([]RealPoint, error) {
	roots, err := s.RealRoots(ctx, P.W)
	points := make([]RealPoint, len(roots))
	for i, root := range roots {
		points[i] = RealPoint{P, root}
	}
	return points, err
}

// Enclosure returns balls around the coordinates, each no wider than 2^−bits.
func (x RealPoint) Enclosure(bits int) []*flint.Ball {
	root := x.root
	for accuracy := bits + 32; ; accuracy *= 2 {
		root = root.Refined(accuracy)
		prec := accuracy + 64 + root.High.Num().BitLen()
		T := flint.NewBall(root.Low, root.High, prec)
		balls, D := make([]*flint.Ball, len(x.set.V)), x.set.D.Ball(T, prec)
		for i, v := range x.set.V {
			balls[i] = v.Ball(T, prec).Div(D, prec)
		}
		if !slices.ContainsFunc(balls, func(b *flint.Ball) bool { return !isNarrow(b, bits) }) {
			return balls
		}
	}
}

func isNarrow(b *flint.Ball, bits int) bool {
	low, high, finite := b.Bounds()
	return finite && sub(high, low).Cmp(flint.Dyadic(big.NewInt(1), -bits)) <= 0
}

// Sign returns the exact sign of g at x. Balls prove a sign, and a gcd proves a zero.
func (x RealPoint) Sign(g *flint.Poly) int {
	for bits, nonzero := 64, false; ; bits *= 4 {
		if sign := g.Ball(x.Enclosure(bits), 2*bits+g.Bits()).Sign(); sign != 0 {
			return sign
		}
		// The gcd costs far more than balls of this size.
		if !nonzero && bits >= 1024+g.Bits() {
			if nonzero = !x.isZeroOf(g); !nonzero {
				return 0
			}
		}
	}
}

func (x RealPoint) isZeroOf(g *flint.Poly) bool {
	common := g.Homogenize().ComposeUnivariate(append(slices.Clip(x.set.V), x.set.D)).GCD(x.set.W)
	return common.SignAt(x.root.Low)*common.SignAt(x.root.High) <= 0
}
