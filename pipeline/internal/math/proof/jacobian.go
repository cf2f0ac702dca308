package proof

import (
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/random"
)

// A place is a point that is known to about 2^−bits.
type place struct {
	x    []*big.Rat
	bits int
}

// box has a radius far above the error of the point, and a little above that of the certificate's box.
func (p place) box() []*flint.Ball {
	balls, r := make([]*flint.Ball, len(p.x)), flint.Dyadic(big.NewInt(1), 16-p.radiusBits())
	for i, x := range p.x {
		balls[i] = flint.NewBall(new(big.Rat).Sub(x, r), new(big.Rat).Add(x, r), 2*p.bits+x.Num().BitLen())
	}
	return balls
}

func (p place) radiusBits() int { return 3 * p.bits / 4 }

// signs returns a function that gives the sign of a polynomial around the point, or 0 if it seems to vanish there.
func (p place) signs() func(*flint.Poly) int {
	box := p.box()
	return func(f *flint.Poly) int { return f.Ball(box, 2*p.bits).Sign() }
}

// rounded returns x with a denominator of 2^bits, unless its own is smaller.
func rounded(x *big.Rat, bits int) *big.Rat {
	if x.Denom().BitLen() <= bits {
		return x
	}
	m := new(big.Int).Lsh(x.Num(), uint(bits))
	return flint.Dyadic(m.Quo(m, x.Denom()), -bits)
}

// A row is a sparse vector of floats.
type row map[int]*big.Float

func (r row) subtract(c *big.Float, other row) {
	for j, a := range other {
		product := new(big.Float).Mul(c, a)
		if r[j] == nil {
			r[j] = product.Neg(product)
		} else {
			r[j] = product.Sub(r[j], product)
		}
	}
}

// A jacobian holds equations whose gradients at a place are independent, with an echelon form of those.
type jacobian struct {
	place
	box       []*flint.Ball
	equations []*flint.Poly
	pivots    []flint.Pivot
	rows      []row
}

func newJacobian(p place) *jacobian { return &jacobian{place: p, box: p.box()} }

// add takes in an equation if its gradient seems independent of the others.
func (J *jacobian) add(f *flint.Poly) bool {
	r, scale := row{}, new(big.Float)
	for _, j := range f.Support() {
		if ball := f.Derivative(j).Ball(J.box, 2*J.bits); ball.Sign() != 0 {
			low, _, _ := ball.Bounds()
			r[j] = new(big.Float).SetPrec(uint(J.bits)).SetRat(low)
			if size := new(big.Float).Abs(r[j]); size.Cmp(scale) > 0 {
				scale = size
			}
		}
	}
	for k, pivot := range J.pivots {
		if c := r[pivot.Variable]; c != nil {
			r.subtract(c.Quo(c, J.rows[k][pivot.Variable]), J.rows[k])
			delete(r, pivot.Variable)
		}
	}
	pivot, largest := -1, scale.SetMantExp(scale, -J.bits/3)
	for _, j := range slices.Sorted(maps.Keys(r)) {
		if size := new(big.Float).Abs(r[j]); size.Cmp(largest) > 0 {
			pivot, largest = j, size
		}
	}
	if pivot >= 0 {
		J.pivots, J.rows, J.equations = append(J.pivots, flint.Pivot{Equation: len(J.rows), Variable: pivot}), append(J.rows, r), append(J.equations, f)
	}
	return pivot >= 0
}

// variables lists those of the pivots, and the others.
func (J *jacobian) variables() (unknowns, free []int) {
	for _, pivot := range J.pivots {
		unknowns = append(unknowns, pivot.Variable)
	}
	return unknowns, draft.Without(draft.UpTo(len(J.x)), unknowns...)
}

// preconditioner returns about the inverse of the pivots' columns.
func (J *jacobian) preconditioner() (texts [][]string) {
	if len(J.rows) == 0 {
		return nil
	}
	for _, entries := range flint.NewSquare(J.equations, J.pivots).Preconditioner(J.box, J.bits) {
		texts = append(texts, written(entries))
	}
	return texts
}

func written(x []*big.Rat) (texts []string) {
	for _, a := range x {
		texts = append(texts, a.RatString())
	}
	return texts
}

// move goes to the zero at which the free variables are a little larger, if Newton's method finds it.
func (J *jacobian) move(stream random.Stream) {
	x, balls := slices.Clone(J.x), slices.Clone(J.box)
	unknowns, free := J.variables()
	for _, j := range free {
		x[j] = new(big.Rat).Add(x[j], flint.Dyadic(stream.Natural(12), -12-J.bits/12))
		balls[j] = flint.NewBall(x[j], x[j], 4*J.bits)
	}
	if len(unknowns) > 0 {
		if balls, _, _ = flint.NewSquare(J.equations, J.pivots).Isolate(balls, J.bits+32); balls == nil {
			return
		}
	}
	for _, j := range unknowns {
		low, _, _ := balls[j].Bounds()
		x[j] = rounded(low, J.bits)
	}
	J.x = x
	J.box = J.place.box()
}
